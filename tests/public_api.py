"""Describes the public API of the installed gpu-aco as JSON: python tests/public_api.py

Each fixtures/api_*.json is what this printed for that release.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from pathlib import Path

from typer.main import get_command

import gpu_aco
from gpu_aco.cli import app


def parameters(function):
    """Each one's name, kind and default."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, "" if p.default is p.empty else repr(p.default)] for p in found]


def names():
    described = {}
    for name in gpu_aco.__all__:
        thing = getattr(gpu_aco, name)
        described[name] = parameters(thing)
        if inspect.isclass(thing) and not issubclass(thing, Exception):
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else []
            for member in {*vars(thing), *(field.name for field in fields)}:
                if not member.startswith("_") or member in ("__call__", "__iter__"):
                    method = getattr(thing, member, None)
                    described[f"{name}.{member}"] = parameters(method) if callable(method) else []
    return described


def flags():
    commands = get_command(app).commands
    return {name: sorted(o for p in c.params for o in p.opts) for name, c in commands.items()}


def keys(value, path=""):
    """The path of every key in a JSON document."""
    if isinstance(value, dict):
        return {p for k, v in value.items() for p in {f"{path}/{k}", *keys(v, f"{path}/{k}")}}
    return {p for item in value for p in keys(item, path)} if isinstance(value, list) else set()


def json_keys(folder):
    def printed(*words):
        with contextlib.redirect_stdout(io.StringIO()) as text:
            app([*map(str, words), "--json"], standalone_mode=False)
        return sorted(keys(json.loads(text.getvalue())))

    one, two, plan, study = (folder / name for name in ("1.json", "2.json", "plan.json", "study"))
    gpu_aco.write(gpu_aco.generate(6, 3), one)
    gpu_aco.write(gpu_aco.generate(7, 3), two)
    methods = "--method", "aco,hantco", "--max-iterations", 2
    return {
        "solve": printed("solve", one, "--out", plan, "--time-limit", 0.1),
        "front": printed("front", one, "--time-limit", 0.1),
        "validate": printed("validate", one, plan),
        "run": printed("run", "--instances", one, two, *methods, "--out", study),
        "compare": printed("compare", study),
        "project file": sorted(keys(json.loads(one.read_text()))),
        "schedule file": sorted(keys(json.loads(plan.read_text()))),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        parts = {"names": names(), "flags": flags(), "keys": json_keys(Path(temporary))}
    lines = (
        f'"{part}": {{\n' + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in sorted(found.items()))
        for part, found in parts.items()
    )
    print("{" + "\n},\n".join(lines) + "\n}}")
