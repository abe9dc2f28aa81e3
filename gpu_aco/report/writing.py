"""Writing by a file's extension."""

import json
import os
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from gpu_aco.formats import csv_file, def_file, json_file, project_xml, sol_file, xlsx_file
from gpu_aco.formats.files import AnyPath
from gpu_aco.formats.output import check_file, write_text
from gpu_aco.model.errors import InputError
from gpu_aco.model.project import Project
from gpu_aco.model.schedule import Schedule
from gpu_aco.report import front_folder
from gpu_aco.report.pages import page
from gpu_aco.report.plots import figures as plots
from gpu_aco.report.plots.front import plot_front
from gpu_aco.report.plots.gantt import plot_gantt
from gpu_aco.solver.tradeoff import Front
from gpu_aco.study.results import Study, open_study

_Writer = Callable[[Any, Path], None]


def _text(render: Callable[[Any], str]) -> _Writer:
    return lambda what, path: write_text(path, render(what))


def _picture(plot: Callable[[Any], Any]) -> dict[str, _Writer]:
    return dict.fromkeys([".png", ".svg"], lambda what, path: plots.save(plot(what), path))


def _writers(kind: type, start_date: date | None = None) -> dict[str, _Writer]:
    """By extension. A path without one is a folder."""
    known: dict[type, dict[str, _Writer]] = {
        Project: {
            ".def": _text(def_file.render),
            ".json": _text(json_file.render),
            ".xlsx": xlsx_file.write_project,
            "": csv_file.write_project,
        },
        Schedule: {
            ".sol": _text(sol_file.render),
            ".csv": csv_file.write_schedule,
            ".json": _text(
                lambda plan: (
                    json.dumps(json_file.schedule_record(plan), indent=1, ensure_ascii=False) + "\n"
                )
            ),
            ".xlsx": xlsx_file.write_schedule,
            **_picture(plot_gantt),
            ".html": _text(page.schedule_page),
            ".xml": _text(lambda plan: project_xml.render(plan, start_date or date.today())),
        },
        Front: {
            **_picture(plot_front),
            ".html": _text(page.front_page),
            "": front_folder.save,
        },
        Study: {".html": _text(page.study_page)},
    }
    if kind not in known:
        raise InputError(
            f"cannot write a {kind.__name__}: give a Project, Schedule, Front or Study"
        )
    return known[kind]


def _writer(path: Path, kind: type, start_date: date | None = None) -> _Writer:
    writers = _writers(kind, start_date)
    extension = "" if os.path.isdir(path) else path.suffix.lower()  # noqa: PTH112 (it never raises)
    if extension not in writers:
        known = ", ".join(name or "or a folder" for name in writers)
        raise InputError(f"{path}: a {kind.__name__.lower()} is written as {known}")
    return writers[extension]


def write(
    what: Project | Schedule | Front | Study, path: AnyPath, *, start_date: date | None = None
) -> None:
    """Write in the format that the extension names, replacing the file only once it is whole.

    `start_date` is the first day of a schedule in Microsoft Project XML; by default today.
    """
    _writer(Path(path), type(what), start_date)(what, Path(path))


def check_schedule_target(path: Path, source: Path) -> None:
    """Refuse, before the work, a file that cannot be written or that holds the project itself."""
    _writer(path, Schedule)
    check_file(path)
    own = [
        source,
        *(
            folder / name
            for folder in (source, source.parent)
            for name in ("tasks.csv", "resources.csv")
        ),
    ]
    if path.resolve() in {file.resolve() for file in own}:
        raise InputError(f"{path}: that would overwrite the project")


def write_report(folder: Path, path: Path) -> None:
    _writer(path, Study)
    write(front_folder.load(folder) if front_folder.holds_one(folder) else open_study(folder), path)
