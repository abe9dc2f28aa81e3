"""The schedules that no other beats in both duration and cost."""

from collections.abc import Iterable

import numpy as np

from gpu_aco.methods.rules import Plan
from gpu_aco.model.arrays import Ints
from gpu_aco.model.problem import Problem


class Archive:
    """Rows by rising duration, and so by falling cost. Of equals, the first to come stays."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._assignments = np.zeros((0, problem.tasks), np.int16)
        self._starts = np.zeros((0, problem.tasks), np.int32)
        self.durations = self.costs = np.zeros(0, np.int64)

    def add(self, plans: Iterable[Plan]) -> None:
        """Each plan holds one schedule, or rows of them."""
        found = [Plan(self._assignments, self._starts), *plans]
        self._assignments = np.vstack([plan.assignment for plan in found])
        self._starts = np.vstack([plan.starts for plan in found])
        self.durations = self._problem.duration(self._starts)
        self.costs = self._problem.cost(self._assignments)
        order = np.lexsort([self.costs, self.durations])
        cheapest = np.minimum.accumulate(self.costs[order])
        self.keep(order[np.diff(cheapest, prepend=cheapest[0] + 1) < 0])

    def keep(self, rows: Ints) -> None:
        self._assignments, self._starts = self._assignments[rows], self._starts[rows]
        self.durations, self.costs = self.durations[rows], self.costs[rows]

    def meeting(self, deadlines: Ints | int) -> Ints:
        """The row of the cheapest schedule that meets each deadline, or -1."""
        return np.searchsorted(self.durations, np.asarray(deadlines), side="right") - 1

    def plan(self, rows: Ints | int) -> Plan:
        return Plan(self._assignments[rows], self._starts[rows])
