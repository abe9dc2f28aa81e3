"""Writes a project, a plan or a report in the format that a file's extension names."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from gpu_aco.formats import catalogue
from gpu_aco.formats.files import AnyPath, as_path
from gpu_aco.formats.output import check_file, write_text
from gpu_aco.model.errors import InputError, notify
from gpu_aco.project.project import Project
from gpu_aco.report import front_folder
from gpu_aco.report.pages.front import front_page
from gpu_aco.report.pages.plan import plan_page
from gpu_aco.report.pages.study import study_page
from gpu_aco.report.plots import figures
from gpu_aco.report.plots.front import plot_front
from gpu_aco.report.plots.gantt import plot_gantt
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry, verdict_on
from gpu_aco.solver.front.front import Front
from gpu_aco.solver.solution import Solution
from gpu_aco.study.results import Study, open_study

_Writer = Callable[[Any, Path], None]
_DATED = {e for each in catalogue.FORMATS if each.needs_dates for e in each.extensions}


def write(
    what: Project | Schedule | Solution | Front | Study,
    path: AnyPath,
    *,
    start_date: date | None = None,
) -> None:
    """Write in the format that the extension names, replacing the file only once it is whole.

    Args:
        what: A solution is written as its schedule; its page also says how good that is.
        path: A file, or a folder for a front or for a project's CSV files.
        start_date: A schedule's first day, in place of its project's. Where neither is given, .xml
            and .ics begin today.

    Raises:
        InputError: The format cannot hold it, or the file cannot be written.
    """
    path = as_path(path)
    solution = what if isinstance(what, Solution) else None
    what = what.schedule if isinstance(what, Solution) else what
    writer = _writer(path, type(what))
    if isinstance(what, Schedule):
        what = _dated(what, start_date, path)
        if solution and path.suffix.lower() == ".html":
            return write_text(path, plan_page(what, solution))
        if solution and path.suffix.lower() == ".ics":
            return catalogue.writers("schedule")[".ics"](what, path, solution.dropped)
    writer(what, path)


def _dated(schedule: Schedule, start: date | None, path: Path) -> Schedule:
    """Another first day moves absences and weekdays under the schedule, so it is checked again."""
    project = schedule.project
    if not (start or project.calendar.start) and path.suffix.lower() in _DATED:
        start = date.today()
        if any(resource.days for resource in project.resources):  # it was planned from a Monday
            start += timedelta(-start.weekday() % 7)
        notify(f"{path}: the project has no start date, so it begins on {start}: see --start-date")
    if start in (None, project.calendar.start):
        return schedule
    moved = replace(project, calendar=replace(project.calendar, start=start))
    verdict = verdict_on(moved, [Entry(*row, "") for row in schedule])
    if verdict.schedule is None:
        raise InputError(
            f"{path}: from {start}, {verdict.violations[0]}: solve it with that start date"
        )
    return verdict.schedule


def _page(render: Callable[[Any], str]) -> dict[str, _Writer]:
    return {".html": lambda what, path: write_text(path, render(what))}


def _picture(plot: Callable[[Any], Any]) -> dict[str, _Writer]:
    return dict.fromkeys([".png", ".svg"], lambda what, path: figures.save(plot(what), path))


def _writer(path: Path, kind: type) -> _Writer:
    known: dict[type, dict[str, _Writer]] = {
        Project: {**catalogue.writers("project")},
        Schedule: {**catalogue.writers("schedule"), **_picture(plot_gantt), **_page(plan_page)},
        Front: {**_picture(plot_front), **_page(front_page), catalogue.FOLDER: front_folder.save},
        Study: _page(study_page),
    }
    if kind not in known:
        raise InputError(
            f"cannot write a {kind.__name__}: give a Project, Schedule, Solution, Front or Study"
        )
    if (extension := catalogue.extension_of(path)) not in known[kind]:
        names = ", ".join(name or "or a folder" for name in known[kind])
        raise InputError(f"{path}: a {kind.__name__.lower()} is written as {names}")
    return known[kind][extension]


def check_schedule_target(path: Path, source: Path) -> None:
    """Refuse, before the work, a file that cannot be written or that holds the project itself."""
    _writer(path, Schedule)
    check_file(path)
    tables = (folder / name for folder in (source, source.parent) for name in catalogue.CSV_NAMES)
    if path.resolve() in {file.resolve() for file in (source, *tables)}:
        raise InputError(f"{path}: that would overwrite the project")


def write_report(folder: Path, path: Path, baseline: str | None, others: Sequence[Path]) -> None:
    _writer(path, Study)
    if front_folder.holds_one(folder):
        if others:
            raise InputError(f"{folder}: holds a front, and other solvers' runs go beside a study")
        write(front_folder.load(folder), path)
    else:
        write_text(path, study_page(open_study(folder), baseline, others))
