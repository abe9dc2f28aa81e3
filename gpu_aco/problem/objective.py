"""Defines the paper's weighted objective of duration and cost."""

from dataclasses import dataclass
from typing import Any

from gpu_aco.problem.base import Problem


def gap(value: float, bound: float) -> float | None:
    """The share by which a value exceeds its bound; None above a bound of zero."""
    return 0.0 if value <= bound else value / bound - 1 if bound else None


@dataclass(frozen=True)
class Objective:
    """Eq. 10 to 12: w * duration / total hours + (1 - w) * cost / (cmax - cmin)."""

    per_hour: float
    per_cost: float

    @classmethod
    def of(cls, problem: Problem, weight: float) -> "Objective":
        """Where all salaries are equal Eq. 12 is undefined and cost is constant: w is 1."""
        hours, spread = max(problem.total_hours, 1), problem.cost_range
        return cls(weight / hours, (1 - weight) / spread) if spread else cls(1 / hours, 0.0)

    def __call__(self, duration: Any, cost: Any) -> Any:
        """The value of one schedule, or of arrays of them. The cost is scaled."""
        return self.per_hour * duration + self.per_cost * cost


DURATION, COST = Objective(1.0, 0.0), Objective(0.0, 1.0)
