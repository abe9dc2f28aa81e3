"""Reading by a file's extension. Any that is not listed is iMOPSE's text."""

import os
from os import PathLike
from pathlib import Path

from gpu_aco.formats import csv_file, def_file, json_file, sol_file, xlsx_file
from gpu_aco.model.errors import InputError
from gpu_aco.model.project import Project
from gpu_aco.model.schedule import Verdict, judge

AnyPath = str | PathLike[str]
_PROJECTS = {".json": json_file.read, ".xlsx": xlsx_file.read, ".csv": csv_file.read}
_SCHEDULES = {
    ".json": json_file.read_schedule,
    ".xlsx": xlsx_file.read_schedule,
    ".csv": csv_file.read_schedule,
}


def read(path: AnyPath, *, encoding: str | None = None) -> Project:
    """Read a .def, .json or .xlsx file, or a folder with tasks.csv and resources.csv.

    `encoding` names the code page of files that are not Unicode.
    """
    path = Path(path)
    kind = ".csv" if os.path.isdir(path) else path.suffix.lower()  # noqa: PTH112 (it never raises)
    if kind in (".xls", ".ods", ".mpp"):
        raise InputError(f"{path}: {kind} files are not read: save it as .xlsx")
    tasks, resources = _PROJECTS.get(kind, def_file.read)(path, encoding)
    place = path.parent if kind == ".csv" and path.is_file() else path
    try:
        return Project(tasks, resources, place.resolve().name if kind == ".csv" else path.stem)
    except InputError as error:
        if any(row.origin in str(error) for rows in (tasks, resources) for row in rows):
            raise
        raise InputError(f"{place}: {error}") from None


def as_project(project: Project | AnyPath, encoding: str | None = None) -> Project:
    return project if isinstance(project, Project) else read(project, encoding=encoding)


def validate(project: Project | AnyPath, path: AnyPath, *, encoding: str | None = None) -> Verdict:
    """Check a .sol, .csv, .json or .xlsx schedule against a project, and list every violation."""
    project, path = as_project(project, encoding), Path(path)
    return judge(project, _SCHEDULES.get(path.suffix.lower(), sol_file.read)(path, encoding))
