"""The folder that `front --out` writes, and `report` reads."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from gpu_aco.formats import csv_file, json_file, sol_file
from gpu_aco.formats.files import read
from gpu_aco.formats.output import check_file, check_folder, write_text
from gpu_aco.model.errors import Error, InputError
from gpu_aco.model.schedule import verified
from gpu_aco.report.plots import figures as plots
from gpu_aco.report.plots.front import plot_front
from gpu_aco.solver.tradeoff import Front, Point

FORMAT = 1
_INDEX, _PROJECT, _SCHEDULES = "front.json", "front.project.json", "schedules"


def check(folder: Path) -> None:
    check_folder(folder / _SCHEDULES)
    for name in ("front.csv", "front.png"):
        check_file(folder / name)


def holds_one(folder: Path) -> bool:
    return (folder / _INDEX).is_file()


def save(front: Front, folder: Path) -> None:
    names = [f"{_SCHEDULES}/{point.duration}.sol" for point in front.points]
    stale: set[str] = set()
    with suppress(Error):  # an earlier front's schedules would pass for this one's
        stale = {f"{_SCHEDULES}/{point.duration}.sol" for point in load(folder).points} - set(names)
    points = [
        {
            "cost_bound": p.cost_bound,
            "assignment": p.schedule.assignment.tolist(),
            "starts": p.schedule.starts.tolist(),
        }
        for p in front.points
    ]
    facts = {key: getattr(front, key) for key in ("lower_bound", "backend", "interrupted")}
    index = {"format": FORMAT, "name": front.project.name, **facts, "points": points}
    write_text(folder / _PROJECT, json_file.render(front.project))
    write_text(folder / _INDEX, json.dumps(index, separators=(",", ":")))
    for name, point in zip(names, front.points, strict=True):
        write_text(folder / name, sol_file.render(point.schedule))
    rows = (
        (p.duration, p.cost, p.cost_bound, name)
        for p, name in zip(front.points, names, strict=True)
    )
    csv_file.write(folder / "front.csv", ["duration", "cost", "cost_bound", "schedule"], rows)
    for name in stale:
        (folder / name).unlink(missing_ok=True)
    plots.save(plot_front(front), folder / "front.png")


def load(folder: Path) -> Front:
    """Every schedule is checked again."""
    path = folder / _INDEX
    try:
        index = json.loads(path.read_bytes())
        if index["format"] > FORMAT:
            raise InputError(f"{path}: has format {index['format']}: upgrade gpu-aco")
        project, rows = replace(read(folder / _PROJECT), name=index["name"]), index["points"]
        assignments, starts = (
            np.array([row[key] for row in rows], int) for key in ("assignment", "starts")
        )
        schedules = verified(project, assignments, starts)
        points = [
            Point(s.duration, s.cost, float(row["cost_bound"]), s)
            for s, row in zip(schedules, rows, strict=True)
        ]
        return Front(
            tuple(points), int(index["lower_bound"]), str(index["backend"]), index["interrupted"]
        )
    except InputError:
        raise
    except (Error, OSError, ValueError, LookupError, TypeError, OverflowError):
        raise InputError(
            f"{path}: damaged, or not the front of {_PROJECT}: run front again"
        ) from None
