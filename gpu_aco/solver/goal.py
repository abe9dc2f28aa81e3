"""Defines what `solve` minimises, what is proven about that, and the best result so far."""

from dataclasses import dataclass
from typing import NamedTuple

from gpu_aco.problem.objective import COST, DURATION, Objective
from gpu_aco.solver.archive import Archive


@dataclass(frozen=True)
class Goal:
    """Within the limits, first the least lateness, and then the least objective.

    The deadline is in ticks, and the budget is scaled.
    """

    objective: Objective
    deadline: float = float("inf")
    budget: float = float("inf")

    @property
    def has_deadline(self) -> bool:
        return self.deadline < float("inf")

    @property
    def has_budget(self) -> bool:
        return self.budget < float("inf")

    @property
    def minimised(self) -> str:
        return {DURATION: "duration", COST: "cost"}.get(self.objective, "weighted")


@dataclass
class Proof:
    """What is known of a goal's best schedule. The searches and the exact solver both add to it."""

    lateness: int  # no schedule within the limits is less late
    bound: float  # none of the least lateness has a lower objective
    impossible: bool = False  # none is within the limits
    by_exact: bool = False  # whether the exact solver has added to it


class Incumbent(NamedTuple):
    """Of the best schedule so far for a goal."""

    over: bool  # whether it passes the deadline or the budget
    lateness: int
    value: float
    duration: int
    cost: int

    def meets(self, proof: Proof) -> bool:
        return not self.over and self.lateness <= proof.lateness and self.value <= proof.bound


def incumbent_of(archive: Archive, goal: Goal) -> Incumbent:
    row = archive.best(goal.objective, goal.deadline, goal.budget)
    duration, cost = int(archive.durations[row]), int(archive.costs[row])
    over = duration > goal.deadline or cost > goal.budget
    return Incumbent(
        over, int(archive.lateness[row]), goal.objective(duration, cost), duration, cost
    )
