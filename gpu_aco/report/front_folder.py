"""The folder that `front --out` writes, and `report` reads."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from gpu_aco.formats import json_file
from gpu_aco.formats.benchmarks import sol_file
from gpu_aco.formats.files import read
from gpu_aco.formats.output import check_file, check_folder, write_text
from gpu_aco.formats.spreadsheets import csv_writing
from gpu_aco.model.calendar import Calendar
from gpu_aco.model.errors import Error, InputError
from gpu_aco.model.hours import hours_of, hours_text, minutes_of
from gpu_aco.project.project import expansion_of
from gpu_aco.report.plots import figures
from gpu_aco.report.plots.front import plot_front
from gpu_aco.schedule.schedule import Verifier
from gpu_aco.solver.front.front import Front, Point
from gpu_aco.solver.solution import OWN_BOUND

FORMAT = 2  # 1 is still written for a project of the paper's kind, so that 0.1.0 can read it
_INDEX, _PROJECT, _SCHEDULES = "front.json", "front.project.json", "schedules"


def check(folder: Path) -> None:
    check_folder(folder / _SCHEDULES)
    for name in ("front.csv", "front.png"):
        check_file(folder / name)


def holds_one(folder: Path) -> bool:
    return (folder / _INDEX).is_file()


def _name_of(point: Point) -> str:
    return f"{_SCHEDULES}/{hours_text(point.duration)}.sol"


def save(front: Front, folder: Path) -> None:
    names = [_name_of(point) for point in front.points]
    stale: set[str] = set()
    with suppress(Error):  # an earlier front's schedules would pass for this one's
        stale = set(map(_name_of, load(folder).points)) - set(names)
    points = [
        {
            "cost_bound": p.cost_bound,
            "assignment": p.schedule.assignment.tolist(),
            "starts": p.schedule.starts.tolist(),
        }
        for p in front.points
    ]
    facts = {
        key: getattr(front, key) for key in ("lower_bound", "backend", "interrupted", "bound_by")
    }
    expansion = expansion_of(front.project)
    plain = expansion.priced and not expansion.features and front.project.calendar == Calendar()
    index = {
        "format": 1 if plain else FORMAT,
        "name": front.project.name,
        **facts,
        "points": points,
    }
    write_text(folder / _PROJECT, json_file.render(front.project))
    write_text(folder / _INDEX, json.dumps(index, separators=(",", ":")))
    for name, point in zip(names, front.points, strict=True):
        write_text(folder / name, sol_file.render(point.schedule))
    rows = (
        (p.duration, p.cost, p.cost_bound, name)
        for p, name in zip(front.points, names, strict=True)
    )
    csv_writing.write(folder / "front.csv", ["duration", "cost", "cost_bound", "schedule"], rows)
    for name in stale:
        (folder / name).unlink(missing_ok=True)
    figures.save(plot_front(front), folder / "front.png")


def load(folder: Path) -> Front:
    """Every schedule is checked again."""
    path = folder / _INDEX
    try:
        index = json.loads(path.read_bytes())
        if index["format"] > FORMAT:
            raise InputError(f"{path}: has format {index['format']}: upgrade gpu-aco")
        project, rows = replace(read(folder / _PROJECT), name=index["name"]), index["points"]
        assignments = np.array([row["assignment"] for row in rows], int)
        starts = np.array([row["starts"] for row in rows], None if index["format"] > 1 else int)
        schedules = Verifier(project).schedules(assignments, starts)
        points = [
            Point(s.duration, s.cost, float(row["cost_bound"]), s)
            for s, row in zip(schedules, rows, strict=True)
        ]
        return Front(
            points=tuple(points),
            lower_bound=hours_of(minutes_of(index["lower_bound"])),
            backend=str(index["backend"]),
            interrupted=index["interrupted"],
            bound_by=str(index.get("bound_by", OWN_BOUND)),
        )
    except InputError:
        raise
    except (Error, OSError, ValueError, LookupError, TypeError, OverflowError):
        raise InputError(
            f"{path}: damaged, or not the front of {_PROJECT}: run front again"
        ) from None
