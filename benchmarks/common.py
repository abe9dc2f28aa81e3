"""What the benchmarks share: instances, timing of whole processes, and Markdown."""

import csv
import platform
import re
import subprocess
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from gpu_aco import BackendError, InputError, Project, read
from gpu_aco.backends.choice import choose, cores
from gpu_aco.backends.cuda.device import device_names

# Run from a small process, since a child's peak memory starts at its parent's.
_MEASURE = """
import resource, subprocess, sys, time
began = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, text=True, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
print(time.perf_counter() - began, used.ru_utime + used.ru_stime, megabytes, done.stdout)
"""
_TEAM_FORMATS = (".dzn", ".msrcp", ".sm", ".rcp", ".fjs")


@dataclass(frozen=True)
class Setup:
    sets: dict[str, list[Path]]
    d36: list[Path]
    teams: dict[str, list[Path]]
    published: dict[str, float]  # by file name
    quick: bool

    @classmethod
    def of(cls, folder: Path, teams: Path | None, published: Path | None, quick: bool) -> "Setup":
        sets = _families(folder, (".def",), quick)
        rows = csv.DictReader(published.read_text("utf-8-sig").splitlines()) if published else ()
        return cls(
            sets=sets,
            d36=sets.get("d36") or next(iter(sets.values())),
            teams=_families(teams, _TEAM_FORMATS, quick) if teams else {},
            published={
                row["instance"]: float(row["published"]) for row in rows if row["published"]
            },
            quick=quick,
        )

    def gaps(self, paths: Sequence[Path], durations: Iterable[float]) -> list[float]:
        """To the reference values, of those instances that have one."""
        return [
            duration / self.published[path.name] - 1
            for path, duration in zip(paths, durations, strict=True)
            if path.name in self.published
        ]

    def amount(self, full: Any, quick: Any) -> Any:
        return quick if self.quick else full


def _families(folder: Path, extensions: tuple[str, ...], quick: bool) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = {}
    for path in sorted(path for path in folder.rglob("*") if path.suffix in extensions):
        found.setdefault(path.parent.name, []).append(path)
    if not found:
        raise InputError(f"{folder}: no {' or '.join(extensions)} files there")
    return {
        name: own[:: max(len(own) // 2, 1)][:2] if quick else own for name, own in found.items()
    }


class Process(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


load = cache(read)


def projects(paths: Iterable[Path]) -> list[Project]:
    return list(map(load, paths))


def python(*words: object) -> Process:
    command = [sys.executable, "-c", _MEASURE, sys.executable, *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
    seconds, cpu_seconds, megabytes, output = done.stdout.split(" ", 3)
    return Process(float(seconds), float(cpu_seconds), float(megabytes), output)


def command(*words: object, tries: int = 1) -> Process:
    """The quickest of some runs of gpu-aco as a whole process."""
    return min(python("-m", "gpu_aco", *words) for _ in range(tries))


def timed(call: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    began = time.perf_counter()
    return call(*arguments, **options), time.perf_counter() - began


@cache
def has_gpu() -> bool:
    try:
        return bool(choose("cuda"))
    except BackendError:
        return False


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    gpu = device_names()[0] if has_gpu() else "no GPU"
    return f"{cores()} cores of {named[1] if named else platform.machine()}, {gpu}"


def prose(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), 100, break_on_hyphens=False)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
