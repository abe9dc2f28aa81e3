"""What `front` prints."""

import json
import textwrap
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gpu_aco.model.errors import money
from gpu_aco.model.project import problem_of
from gpu_aco.model.schedule import HOURS_PER_DAY
from gpu_aco.report import tables as table_output
from gpu_aco.report.terminal.console import say
from gpu_aco.solver.tradeoff import Front
from gpu_aco.study.statistics.table import Table

HYPERVOLUME = (
    "measured up to (1, 1), with duration over the tasks' total hours, and cost from 0 at the "
    "cheapest assignment to 1 at the dearest"
)


def highlights(front: Front) -> Table:
    """Both ends, the knee, and points between, closer together where the front is steep."""
    count = len(front.points)
    shown = range(count) if count <= 12 else (round((count - 1) * (n / 9) ** 2) for n in range(10))
    names = dict.fromkeys(shown, "") | {front.points.index(front.knee): "knee"}
    names |= {count - 1: "cheapest", 0: "shortest" if count > 1 else "best in both"}
    points = [front.points[index] for index in sorted(names)]
    prices = [(a.cost - b.cost) / (b.duration - a.duration) for a, b in pairwise(points)]
    rows = [
        (
            names[index],
            p.duration,
            p.duration / HOURS_PER_DAY,
            money(p.cost),
            money(p.cost_bound),
            p.gap,
            price,
        )
        for index, p, price in zip(sorted(names), points, [*prices, None], strict=True)
    ]
    return Table(
        "front",
        f"{front.project.name}: {count:,} non-dominated schedules, all verified",
        {
            "point": "",
            "hours": "d",
            "days": ".1f",
            "cost": "s",
            "cost bound": "s",
            "gap": ".3%",
            "cost of an hour saved": ".2f",
        },
        rows,
        "The cost of an hour saved is against the next row.",
    )


def show(front: Front) -> None:
    table_output.show(highlights(front))
    hours = front.points[0].duration
    proof = "proven optimal" if hours == front.lower_bound else f"lower bound {front.lower_bound}"
    say(f"Shortest: {hours} hours, {proof}. Found on the {front.backend} backend.")
    say(textwrap.fill(f"Hypervolume: {front.hypervolume:.5f}, {HYPERVOLUME}.", 79))


def json_parts(front: Front) -> Iterator[str]:
    """The JSON document, a point at a time: it can hold half a million rows."""
    project = front.project
    tasks = [f'{{"task": {json.dumps(task.id)}, "resource": ' for task in project.tasks]
    staff = [f'{json.dumps(resource.id)}, "start": ' for resource in project.resources]
    keys = "backend", "lower_bound", "hypervolume", "interrupted"
    yield json.dumps({key: getattr(front, key) for key in keys})[:-1] + ', "points": ['
    for index, point in enumerate(front.points):
        assignment, starts = point.schedule.assignment, point.schedule.starts
        order = np.argsort(starts, kind="stable")
        columns = (
            order,
            assignment[order],
            starts[order],
            (starts + problem_of(project).hours)[order],
        )
        rows = zip(*(column.tolist() for column in columns), strict=True)
        text = ", ".join(
            [f'{tasks[t]}{staff[r]}{start}, "finish": {end}}}' for t, r, start, end in rows]
        )
        head = json.dumps({key: getattr(point, key) for key in ("duration", "cost", "cost_bound")})
        yield f'{", " * bool(index)}{head[:-1]}, "schedule": [{text}]}}'
    yield "]}\n"
