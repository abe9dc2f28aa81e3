"""Lists a schedule's tasks as the bars of a Gantt chart, each under its summary."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from gpu_aco.model.calendar import Dates
from gpu_aco.model.hours import WHOLE, minutes_of
from gpu_aco.model.rows import Task
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.dated import held_milestones
from gpu_aco.schedule.schedule import Schedule, teams_of, times_of


@dataclass(frozen=True, kw_only=True)
class Bar:
    """Times are in minutes. A summary spans the work that is left under it.

    A finished task has no length, and lies where it ended.
    """

    task: Task
    depth: int
    is_summary: bool
    start: int
    finish: int
    minutes: int  # of work that is left, at its team's pace
    team: list[int]
    percents: list[int]  # of each member's time
    cost: float
    due: int | None  # its own, not its summary's
    late: int
    held: bool  # whether it is a milestone that a date holds

    @property
    def is_planned(self) -> bool:
        """Whether the schedule has rows for it."""
        return not self.is_summary and self.task.done < 1

    @property
    def name(self) -> str:
        return self.task.name or self.task.id

    def days(self, dates: Dates) -> tuple[date, date]:
        return dates.span(self.start, self.finish, held=self.held)

    def people(self, names: Sequence[str]) -> list[str]:
        """Its team by these names, each with their share if they have one."""
        return [
            names[person] + f" ({percent}%)" * (percent < WHOLE)
            for person, percent in zip(self.team, self.percents, strict=True)
        ]


def bars_of(schedule: Schedule) -> list[Bar]:
    """In the project's order, but with each summary before all that is under it."""
    expansion, tasks, late = expansion_of(schedule.project), schedule.project.tasks, schedule.late
    outline, teams, problem = expansion.outline, teams_of(schedule), expansion.general_problem
    starts, finishes = (column.tolist() for column in times_of(schedule))
    lengths = problem.lengths(schedule.assignment).tolist()
    row_of = {task: row for row, task in enumerate(outline.work)}
    bars, held, dates = [], held_milestones(schedule), expansion.dates
    waiting = [(task, 0) for task in reversed(range(len(tasks))) if outline.parent[task] is None]
    while waiting:
        index, depth = waiting.pop()
        waiting += [(child, depth + 1) for child in reversed(outline.children.get(index, ()))]
        task = tasks[index]
        rows = [row_of[leaf] for leaf in outline.leaves(index) if leaf in row_of]
        own = row_of.get(index, 0)
        ends = (tasks[leaf].finished for leaf in outline.leaves(index))
        ended = 0 if rows else max(0, *(dates.status if e is None else dates.end(e) for e in ends))
        team, length = (teams[own], lengths[own]) if index in row_of else ([], 0)
        bar = Bar(
            task=task,
            depth=depth,
            is_summary=index in outline.children,
            start=min((starts[row] for row in rows), default=ended),
            finish=max((finishes[row] for row in rows), default=ended),
            minutes=length * problem.units.tick,
            team=team,
            percents=[problem.percent(own, person) for person in team],
            cost=problem.units.money(length * sum(problem.pay(own, team).tolist())) if team else 0,
            due=None if task.due is None else dates.end(task.due),
            late=minutes_of(late.get(task.id, 0)),
            held=task.id in held,
        )
        bars.append(bar)
    return bars


class Seat(NamedTuple):
    """A bar in a person's row of a chart, in one of the lanes that the row has around it."""

    person: int
    bar: Bar
    percent: int
    lane: int
    lanes: int


def seats_of(bars: Sequence[Bar]) -> list[Seat]:
    """Tasks that a shared person does at the same time lie side by side."""
    seats: list[Seat] = []
    groups: dict[int, tuple[list[int], list[int]]] = {}  # by person: seats, and each lane's end
    for bar in sorted(bars, key=lambda bar: bar.start):
        for person, percent in zip(bar.team, bar.percents, strict=True):
            if not bar.minutes or percent == WHOLE:
                seats.append(Seat(person, bar, percent, 0, 1))
                continue
            if person not in groups or max(groups[person][1]) <= bar.start:
                groups[person] = [], []
            group, ends = groups[person]
            lane = next((lane for lane, end in enumerate(ends) if end <= bar.start), len(ends))
            if lane == len(ends):
                for at in group:
                    seats[at] = seats[at]._replace(lanes=lane + 1)
            ends[lane : lane + 1] = [bar.finish]
            group.append(len(seats))
            seats.append(Seat(person, bar, percent, lane, len(ends)))
    return seats


def names_of_people(project: Project) -> list[str]:
    """By position: a name where there is one, with its number in a pool, and else the ID."""
    staff = expansion_of(project).staff
    return [
        resource.name + id_.removeprefix(resource.id) if resource.name else id_
        for id_, resource in zip(staff.ids, staff.resources, strict=True)
    ]
