"""Defines the result of `front`, with its knee and its hypervolume."""

from dataclasses import dataclass

import numpy as np

from gpu_aco.model.errors import money
from gpu_aco.model.hours import hours_text
from gpu_aco.model.notebook import html_table
from gpu_aco.problem.base import Problem
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.matching import seat_team
from gpu_aco.problem.objective import gap
from gpu_aco.project.project import Project, problem_of
from gpu_aco.schedule.schedule import Schedule


@dataclass(frozen=True)
class Point:
    """A verified schedule of a front.

    Args:
        duration: The schedule's, in hours.
        cost: The schedule's.
        cost_bound: No schedule of that duration or less costs under this, unless it is later.
        schedule: Every task in it starts as early as it can.
    """

    duration: float
    cost: float
    cost_bound: float
    schedule: Schedule

    @property
    def gap(self) -> float | None:
        """The share by which the cost exceeds its bound; None above a bound of zero."""
        return gap(self.cost, self.cost_bound)


@dataclass(frozen=True)
class Front:
    """The trade-off between duration and cost, among the least late schedules that were found.

    Args:
        points: By rising duration and falling cost.
        lower_bound: No schedule is shorter, unless it is later.
        backend: The one that searched, or "native+cuda" where a GPU searched beside the CPU.
        interrupted: Whether Ctrl-C ended the search.
        bound_by: What proved the bounds: "bound" for our own, or "cp-sat" if that raised any.
    """

    points: tuple[Point, ...]
    lower_bound: float
    backend: str
    interrupted: bool
    bound_by: str = "bound"

    @property
    def project(self) -> Project:
        """The project that it is a front of."""
        return self.points[0].schedule.project

    @property
    def knee(self) -> Point:
        """The point farthest below the straight line between the ends."""
        first, last = self.points[0], self.points[-1]
        saving = (first.cost - last.cost) / (last.duration - first.duration or 1)
        return min(self.points, key=lambda point: point.cost + saving * point.duration)

    @property
    def hypervolume(self) -> float:
        """The share of the unit square that the points dominate.

        Duration is divided by that of one task after another, and cost runs from 0 at the cheapest
        assignment to 1 at the dearest. Both depend on the project alone, so any two fronts compare.
        """
        import moocore

        problem = problem_of(self.project)
        low, high = (problem.units.money(c) for c in (problem.least_cost, _dearest_cost(problem)))
        serial = max(problem.units.hours(problem.horizon), 1)
        scaled = [(p.duration / serial, (p.cost - low) / (high - low or 1)) for p in self.points]
        return float(moocore.hypervolume(scaled, ref=[1, 1]))

    def _repr_html_(self) -> str:
        rows = ((hours_text(p.duration), money(p.cost), money(p.cost_bound)) for p in self.points)
        title = f"{self.project.name}. {repr(self)[1:-1]}"
        return html_table(title, ["hours", "cost", "no plan costs under"], rows)

    def __repr__(self) -> str:
        first, last = self.points[0], self.points[-1]
        return (
            f"<Front: {len(self.points)} points from {hours_text(first.duration)} to "
            f"{hours_text(last.duration)} hours>"
        )


def _dearest_cost(problem: Problem) -> int:
    general = GeneralProblem.of(problem)
    if general.has_speeds_or_shares:
        return general.highest_cost
    dearest_first = np.argsort(-general.salaries).tolist()
    rates = {}
    for needs in general.kinds:
        people = dict.fromkeys([*needs.required, *dearest_first])
        rates[needs] = general.salaries[seat_team(needs.able, needs.seats, people) or []].sum()
    return int(general.hours @ [rates[needs] for needs in general.needs])
