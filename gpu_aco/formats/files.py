"""Reads a file by its extension. One with an unknown extension is taken for iMOPSE's text."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from gpu_aco.formats.catalogue import CSV_NAMES, FOLDER, extension_of, readers
from gpu_aco.formats.draft import Options
from gpu_aco.formats.notes import grouped_notes
from gpu_aco.model.errors import InputError, listing, notify, quoted
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.verdict import Entry, Verdict, has_other_dates, verdict_on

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
    free_dates: bool = False,
) -> Project:
    """Read a project, in the format that its extension names.

    Args:
        path: A file, or a folder with tasks.csv and perhaps resources.csv.
        encoding: The code page of files that are not Unicode.
        start_date: The project's first day, in place of any that the file has.
        unit: Of a spreadsheet's durations that have none: "minutes", "hours", "days" or "weeks".
        columns: A spreadsheet's own heading for some of our keys, as {"hours": "Time required"}.
        date_order: "dmy", "mdy" or "ymd", for a spreadsheet whose dates do not show it.
        reassign: Whether to free assigned people, where skills or groups say who else could do it.
        free_dates: Whether the start dates of a list with no links limit nothing.

    Returns:
        The project, named after the file. Its `ignored` lists what the file says in vain.

    Raises:
        InputError: The file cannot be read or is unsound. It lists each fault with its line.
    """
    path = as_path(path)
    options = Options(
        encoding=encoding,
        start_date=start_date,
        unit=unit,
        columns=columns or {},
        date_order=date_order,
        reassign=reassign,
        free_dates=free_dates,
    )
    with grouped_notes():
        return _read(path, options)


def _read(path: Path, options: Options) -> Project:
    kind, known = extension_of(path), readers("project")
    if kind in (".xls", ".ods"):
        raise InputError(f"{path}: {kind} files are not read: save it as .xlsx")
    in_folder = (kind == FOLDER and path.is_dir()) or path.name.lower() in CSV_NAMES
    draft = known[kind if kind in known and (kind or in_folder) else ".def"](path, options)
    place = path.parent if in_folder and path.is_file() else path
    calendar = (
        replace(draft.calendar, start=options.start_date) if options.start_date else draft.calendar
    )
    name = place.resolve().name if in_folder else path.stem
    try:
        shown: dict[str, Any] = {
            "ignored": draft.ignored,
            "currency": draft.currency,
            "unit": draft.unit,
        }
        project = Project(draft.tasks, draft.resources, name, calendar=calendar, **shown)
    except InputError as error:
        sources = tuple({row.origin.rpartition(",")[0] for row in (*draft.tasks, *draft.resources)})
        for line in str(error).split("\n"):
            draft.faults.add("" if sources and line.startswith(sources) else str(place), line)
    draft.faults.raise_any()
    if (status := expansion_of(project).calendar.status) != calendar.status:
        notify(
            f"{place}: there is no status date, so what is left is planned from "
            f"{status if isinstance(status, date) else f'hour {status}'}, after the last actual "
            "date: --from gives another"
        )
    return project


def as_path(path: object, instead: str = "") -> Path:
    """`instead` names what else would have done, as "a Project or "."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected {instead}a path, not {type(path).__name__} {quoted(path)}")
    return Path(path)


def as_project(project: Project | AnyPath, encoding: str | None = None) -> Project:
    if isinstance(project, Project):
        return project
    return read(as_path(project, "a Project or "), encoding=encoding)


def read_entries(path: AnyPath, encoding: str | None) -> list[Entry]:
    path, known = as_path(path), readers("schedule")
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
    project, entries = as_project(project, encoding), read_entries(path, encoding)
    dates = expansion_of(project).dates
    if project.calendar.start and (
        edited := [e.task for e in entries if has_other_dates(e, dates)]
    ):
        notify(
            f"{path}: the hours are checked, and the dates of these tasks differ from them: "
            f"{listing(list(dict.fromkeys(edited)))}"
        )
    return verdict_on(project, entries)
