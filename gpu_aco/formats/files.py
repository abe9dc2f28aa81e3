"""Reads a file by its extension. One with an unknown extension is taken for iMOPSE's text."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path

from gpu_aco.formats.catalogue import CSV_NAMES, FOLDER, extension_of, readers
from gpu_aco.formats.draft import Options
from gpu_aco.model.errors import InputError
from gpu_aco.project.project import Project
from gpu_aco.schedule.verdict import Entry, Verdict, verdict_on

AnyPath = str | PathLike[str]


def read(
    path: AnyPath,
    *,
    encoding: str | None = None,
    start_date: date | None = None,
    unit: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    reassign: bool = False,
) -> Project:
    """Read a project, in the format that its extension names.

    Args:
        path: A file, or a folder with tasks.csv and perhaps resources.csv.
        encoding: The code page of files that are not Unicode.
        start_date: The project's first day, in place of any that the file has.
        unit: Of a spreadsheet's durations that have none: "minutes", "hours", "days" or "weeks".
        columns: A spreadsheet's own heading for some of our keys, as {"hours": "Time required"}.
        date_order: "dmy" or "mdy", for a spreadsheet whose dates do not show it.
        reassign: Whether to free assigned people, where skills or groups say who else could do it.

    Returns:
        The project, named after the file. Its `ignored` lists what the file says in vain.

    Raises:
        InputError: The file cannot be read or is unsound. It lists each fault with its line.
    """
    path = Path(path)
    options = Options(
        encoding=encoding,
        start_date=start_date,
        unit=unit,
        columns=columns or {},
        date_order=date_order,
        reassign=reassign,
    )
    kind, known = extension_of(path), readers("project")
    if kind in (".xls", ".ods"):
        raise InputError(f"{path}: {kind} files are not read: save it as .xlsx")
    in_folder = (kind == FOLDER and path.is_dir()) or path.name.lower() in CSV_NAMES
    draft = known[kind if kind in known and (kind or in_folder) else ".def"](path, options)
    place = path.parent if in_folder and path.is_file() else path
    calendar = replace(draft.calendar, start=start_date) if start_date else draft.calendar
    name = place.resolve().name if in_folder else path.stem
    try:
        project = Project(
            draft.tasks, draft.resources, name, calendar=calendar, ignored=draft.ignored
        )
    except InputError as error:
        sources = tuple({row.origin.rpartition(",")[0] for row in (*draft.tasks, *draft.resources)})
        for line in str(error).split("\n"):
            draft.faults.add("" if sources and line.startswith(sources) else str(place), line)
    draft.faults.raise_any()
    return project


def as_project(project: Project | AnyPath, encoding: str | None = None) -> Project:
    return project if isinstance(project, Project) else read(project, encoding=encoding)


def read_entries(path: AnyPath, encoding: str | None) -> list[Entry]:
    path, known = Path(path), readers("schedule")
    return known.get(path.suffix.lower(), known[".sol"])(path, Options(encoding=encoding))


def validate(project: Project | AnyPath, path: AnyPath, *, encoding: str | None = None) -> Verdict:
    """Check a schedule against a project.

    Args:
        project: A project, or the path of one.
        path: A .sol, .csv, .json or .xlsx schedule.
        encoding: The code page of files that are not Unicode.

    Returns:
        Every violation, with the schedule's duration, cost and late tasks.

    Raises:
        InputError: A file cannot be read, or the schedule names tasks or people that the project
            lacks.
    """
    return verdict_on(as_project(project, encoding), read_entries(path, encoding))
