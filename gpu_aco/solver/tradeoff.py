"""A front: the trade-off between duration and cost, and its measures."""

from dataclasses import dataclass

import numpy as np

from gpu_aco.bounds.loads import gap
from gpu_aco.model.project import Project, problem_of
from gpu_aco.model.schedule import Schedule


@dataclass(frozen=True)
class Point:
    """A verified schedule. None of its duration, or less, costs under `cost_bound`."""

    duration: int
    cost: float
    cost_bound: float
    schedule: Schedule

    @property
    def gap(self) -> float | None:
        """The share by which the cost exceeds its bound; None above a bound of zero."""
        return gap(self.cost, self.cost_bound)


@dataclass(frozen=True)
class Front:
    """Points by rising duration and falling cost. No schedule is shorter than `lower_bound`."""

    points: tuple[Point, ...]
    lower_bound: int
    backend: str
    interrupted: bool

    @property
    def project(self) -> Project:
        return self.points[0].schedule.project

    @property
    def knee(self) -> Point:
        """The point farthest below the straight line between the ends."""
        first, last = self.points[0], self.points[-1]
        saving = (first.cost - last.cost) / max(last.duration - first.duration, 1)
        return min(self.points, key=lambda point: point.cost + saving * point.duration)

    @property
    def hypervolume(self) -> float:
        """The share of the unit square that the points dominate.

        Duration is divided by the tasks' total hours, and cost runs from 0 at the cheapest
        assignment to 1 at the dearest. Both depend on the project alone, so any two fronts compare.
        """
        import moocore

        problem = problem_of(self.project)
        salaries = problem.salaries[problem.edges[1]]
        dearest = np.maximum.reduceat(salaries, problem.first_edge[:-1]) @ problem.hours
        low, span = problem.least_cost, max(dearest - problem.least_cost, 1)
        scaled = [
            (
                point.duration / max(problem.total_hours, 1),
                (point.cost * problem.scale - low) / span,
            )
            for point in self.points
        ]
        return float(moocore.hypervolume(scaled, ref=[1, 1]))

    def __repr__(self) -> str:
        first, last = self.points[0], self.points[-1]
        return f"<Front: {len(self.points)} points from {first.duration} to {last.duration} hours>"
