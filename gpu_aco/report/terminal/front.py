"""Prints a front as a table or as JSON."""

import json
import textwrap
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gpu_aco.model.errors import money
from gpu_aco.model.hours import hours_text, minutes_of
from gpu_aco.project.project import Project, expansion_of, paper_problem_of
from gpu_aco.report import wording
from gpu_aco.report.console import say
from gpu_aco.report.tables import text
from gpu_aco.schedule.dated import dated_rows
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.solver.front.front import Front
from gpu_aco.solver.solution import EXACT
from gpu_aco.study.statistics.table import HOURS, Table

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
            p.duration / front.project.calendar.hours_a_day,
            money(p.cost),
            money(p.cost_bound),
            p.gap,
            price,
        )
        for index, p, price in zip(sorted(names), points, [*prices, None], strict=True)
    ]
    table = Table(
        "front",
        f"{front.project.name}: {count:,} non-dominated schedules, all verified",
        {
            "point": "",
            "hours": HOURS,
            "days": ".1f",
            "cost": "s",
            "cost bound": "s",
            "gap": ".3%",
            "cost of an hour saved": ".2f",
        },
        rows,
        "The cost of an hour saved is against the next row.",
    )
    if not front.project.calendar.start:
        return table
    dates = expansion_of(front.project).dates
    ends = [dates.date_of(minutes_of(point.duration), ending=True) for point in points]
    rows_with_ends = [(*row, str(end)) for row, end in zip(rows, ends, strict=True)]
    return replace(table, columns=table.columns | {"ends on": "s"}, rows=rows_with_ends)


def show(front: Front) -> None:
    text.show(highlights(front))
    hours, lateness = front.points[0].duration, front.points[0].schedule.lateness
    proof = (
        "proven optimal"
        if hours == front.lower_bound
        else f"lower bound {hours_text(front.lower_bound)}"
    )
    say(f"Shortest: {hours_text(hours)} hours, {proof}. Found on the {front.backend} backend.")
    proven = sum(point.cost <= point.cost_bound for point in front.points)
    prover = "our bounds and CP-SAT" if front.bound_by == EXACT else "our bounds"
    say(f"Proven cheapest for their duration, by {prover}: {proven:,} of {len(front.points):,}.")
    if lateness:
        say(f"Each is late by {hours_text(lateness)} hours in all, the least that was found.")
    for line in wording.ignored(front.project):
        say(line)
    say(textwrap.fill(f"Hypervolume: {front.hypervolume:.5f}, {HYPERVOLUME}.", 79))


def json_parts(front: Front) -> Iterator[str]:
    """The JSON document, a point at a time: it can hold half a million rows."""
    keys = "backend", "lower_bound", "hypervolume", "interrupted", "bound_by"
    facts = {key: getattr(front, key) for key in keys} | {"ignored": front.project.ignored}
    yield json.dumps(facts)[:-1] + ', "points": ['
    plain = not (expansion_of(front.project).features or front.project.calendar.start)
    rows_of = _PlainRows(front.project) if plain else lambda each: json.dumps(dated_rows(each))
    for index, point in enumerate(front.points):
        head = {key: getattr(point, key) for key in ("duration", "cost", "cost_bound")}
        opening = json.dumps(head | {"lateness": point.schedule.lateness})[:-1]
        yield f'{", " * bool(index)}{opening}, "schedule": {rows_of(point.schedule)}}}'
    yield "]}\n"


class _PlainRows:
    """A quicker way to the JSON of a schedule's rows, for the paper's problem."""

    def __init__(self, project: Project) -> None:
        self._hours = paper_problem_of(project).hours
        self._tasks = [f'{{"task": {json.dumps(task.id)}, "resource": ' for task in project.tasks]
        self._staff = [f'{json.dumps(each.id)}, "start": ' for each in project.resources]

    def __call__(self, schedule: Schedule) -> str:
        tasks, staff, starts = self._tasks, self._staff, schedule.starts
        order = np.argsort(starts, kind="stable")
        columns = order, schedule.assignment[order], starts[order], (starts + self._hours)[order]
        rows = zip(*(column.tolist() for column in columns), strict=True)
        texts = [f'{tasks[t]}{staff[r]}{start}, "finish": {end}}}' for t, r, start, end in rows]
        return f"[{', '.join(texts)}]"
