"""The weighted objective."""

from dataclasses import dataclass
from typing import Any

from gpu_aco.model.problem import Problem


@dataclass(frozen=True)
class Objective:
    """Eq. 10 to 12: w * duration / total hours + (1 - w) * cost / (cmax - cmin)."""

    per_hour: float
    per_cost: float

    @classmethod
    def of(cls, problem: Problem, weight: float) -> "Objective":
        """Where all salaries are equal Eq. 12 is undefined and cost is constant: w is 1."""
        hours = max(problem.total_hours, 1)
        spread = hours * int(problem.salaries.max() - problem.salaries.min())
        return cls(weight / hours, (1 - weight) / spread) if spread else cls(1 / hours, 0.0)

    def __call__(self, duration: Any, cost: Any) -> Any:
        """The value of one schedule, or of arrays of them. The cost is scaled."""
        return self.per_hour * duration + self.per_cost * cost
