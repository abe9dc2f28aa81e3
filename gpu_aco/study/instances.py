"""Finds and reads the instances of a study."""

import glob
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from gpu_aco.formats.catalogue import FORMATS
from gpu_aco.formats.files import AnyPath, as_path, read
from gpu_aco.model.errors import InputError
from gpu_aco.project.project import Project, with_staffed_milestones

Instances = Project | AnyPath | Iterable[Project | AnyPath]
_EXTENSIONS = [extension for each in FORMATS if each.in_folders for extension in each.extensions]


def load(instances: Instances, encoding: str | None = None) -> list[Project]:
    """Projects from files, folders and patterns. All faults are reported together."""
    is_one = isinstance(instances, str) or not isinstance(instances, Iterable)
    given: list[Any] = [instances] if is_one else list(instances)  # type: ignore[arg-type]
    projects, faults, seen = [], [], set()
    for item in given:
        if isinstance(item, Project):
            projects.append(item)
            continue
        if not (paths := _expand(as_path(item, "a Project or "))):
            faults.append(f"{item}: no instances found there")
        for path in paths:
            if path.absolute() not in seen:
                seen.add(path.absolute())
                try:
                    projects.append(with_staffed_milestones(read(path, encoding=encoding)))
                except InputError as error:
                    faults.append(str(error))
    if faults or not projects:
        raise InputError("\n".join(faults) or "no instances were given")
    return projects


def _expand(path: Path) -> list[Path]:
    try:
        if path.is_dir():
            inside = _in_order(p for p in path.iterdir() if not p.name.startswith((".", "~$")))
            if _holds_tables(path):
                return [path]
            return [p for p in inside if p.suffix.lower() in _EXTENSIONS or _holds_tables(p)]
        if path.exists() or not re.search(r"[*?\[]", str(path)):
            return [path]
    except OSError:
        return [path]  # reading it gives the cause
    matches = _in_order(map(Path, glob.glob(str(path), recursive=True)))  # noqa: PTH207
    return [found for match in matches for found in _expand(match)]


def _holds_tables(path: Path) -> bool:
    return path.is_dir() and any(p.name.lower() == "tasks.csv" for p in path.iterdir())


def _in_order(paths: Iterable[Path]) -> list[Path]:
    """Sorted with numbers by value, so that 100_5 comes before 100_10."""
    return sorted(paths, key=lambda p: re.sub(r"\d+", lambda n: n[0].zfill(12), str(p)))
