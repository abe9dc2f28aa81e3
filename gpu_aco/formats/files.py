"""Reading and writing by a file's extension."""

import json
from os import PathLike
from pathlib import Path

from gpu_aco.formats import def_file, json_file, sol_file
from gpu_aco.formats.output import write_text
from gpu_aco.model.errors import InputError
from gpu_aco.model.project import Project
from gpu_aco.model.schedule import Schedule, Verdict, judge

AnyPath = str | PathLike[str]


def read(path: AnyPath, *, encoding: str | None = None) -> Project:
    """Read a project. `encoding` names the code page of files that are not Unicode."""
    path = Path(path)
    reader = json_file.read if path.suffix.lower() == ".json" else def_file.read
    tasks, resources = reader(path, encoding)
    try:
        return Project(tasks, resources, path.stem)
    except InputError as error:
        if str(error).startswith(str(path)):
            raise
        raise InputError(f"{path}: {error}") from None


def as_project(project: Project | AnyPath) -> Project:
    return project if isinstance(project, Project) else read(project)


def validate(project: Project | AnyPath, path: AnyPath, *, encoding: str | None = None) -> Verdict:
    """Check a schedule file against a project, and list every violation."""
    path = Path(path)
    reader = json_file.read_schedule if path.suffix.lower() == ".json" else sol_file.read
    return judge(as_project(project), reader(path, encoding))


def write(what: Project | Schedule, path: AnyPath) -> None:
    """Write a project or a schedule in the format that the extension names."""
    path = Path(path)
    match what, path.suffix.lower():
        case Project(), ".def":
            write_text(path, def_file.render(what))
        case Project(), ".json":
            write_text(path, json_file.render(what))
        case Schedule(), ".sol":
            write_text(path, sol_file.render(what))
        case Schedule(), ".json":
            write_text(path, json.dumps(json_file.schedule_record(what)) + "\n")
        case _:
            raise InputError(f"{path}: unknown extension")
