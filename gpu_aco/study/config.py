"""Reads a study's grid of parameters from a TOML file."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gpu_aco.formats.text import read_text
from gpu_aco.methods.settings import Settings, grid
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError


@dataclass(frozen=True)
class Config:
    settings: list[Settings]
    instances: list[Path] = field(default_factory=list)
    repeats: int = 10


def read_config(path: Path | None, overrides: dict[str, Any], method: str = "hantco") -> Config:
    """Top-level parameters hold for every [[grid]] table, and `overrides` beat both.

    `method` serves where none of them names one.
    """
    flagged = grid(**{"method": method} | overrides)
    if path is None:
        return Config(flagged)
    import tomllib

    text = read_text(path)
    try:
        top = _tidy(tomllib.loads(text))
        top.setdefault("method", method)
        tables, instances = top.pop("grid", [{}]), top.pop("instances", [])
        repeats = top.pop("repeats", Config.repeats)
        limits.require("repeats", repeats, 1, limits.REPEATS, whole=True)
        tables, instances = (
            part if isinstance(part, list) else [part] for part in (tables, instances)
        )
        if not tables or not all(isinstance(table, dict) for table in tables):
            raise InputError("grid must be a list of tables, each under [[grid]]")
        if not all(isinstance(name, str) for name in instances):
            raise InputError("instances must be a list of paths")
        settings = [
            s for table in tables for s in grid(**_over(_over(top, _tidy(table)), overrides))
        ]
    except InputError as error:
        raise InputError(f"{path}{_line(text, str(error))}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not TOML: {error}") from None
    return Config(settings, [path.parent / name for name in instances], repeats)


def _tidy(table: dict[str, Any]) -> dict[str, Any]:
    tidy: dict[str, Any] = {}
    for key, value in table.items():
        if (name := key.lower().replace("-", "_")) in tidy:
            raise InputError(f"{name} is set twice")
        tidy[name] = value
    return tidy


def _over(base: dict[str, Any], above: dict[str, Any]) -> dict[str, Any]:
    """A mode replaces a weight, and a weight a mode."""
    goals = {"mode", "weight"}
    return {k: v for k, v in base.items() if k not in goals or not goals & above.keys()} | above


def _line(text: str, message: str) -> str:
    """The line that sets the key which the message names. TOML's parser does not tell it."""
    key, *quotes = re.findall(r"^(?!unknown)\w+|(?<=')[^']+(?=')", message) or [""]
    lines = text.lower().split("\n")
    setting = [
        i
        for i, line in enumerate(lines)
        if re.match(rf"\W*{re.escape(key)}\W*=", line.replace("-", "_"))
    ]
    exact = [i for i in setting if any(value.lower() in lines[i] for value in quotes[-1:])]
    return f", line {(exact or setting)[0] + 1}" if setting else ""
