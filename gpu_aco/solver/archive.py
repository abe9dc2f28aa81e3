"""Keeps the schedules that no other beats in duration, cost and lateness together."""

from collections.abc import Iterable

import numpy as np

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.problem.base import Problem
from gpu_aco.problem.objective import Objective


class Archive:
    """Its rows are sorted by lateness and then by duration. Of equal plans, the first stays."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._assignments = np.zeros((0, len(problem.task_of_seat)), np.int16)
        self._starts = np.zeros((0, problem.tasks), np.int32)
        self.durations = self.costs = self.lateness = np.zeros(0, np.int64)

    def add(self, plans: Iterable[Plan]) -> None:
        """Each plan holds one schedule, or rows of them."""
        for plan in plans:
            assignments, starts = np.atleast_2d(plan.assignment), np.atleast_2d(plan.starts)
            self._assignments = np.vstack([self._assignments, assignments])
            self._starts = np.vstack([self._starts, starts])
            known = self.durations, self.costs, self.lateness
            pairs = zip(known, self._problem.measure(assignments, starts), strict=True)
            self.durations, self.costs, self.lateness = map(np.concatenate, pairs)
        self.keep(np.lexsort([self.costs, self.durations, self.lateness]))
        self.keep(np.flatnonzero(self._unbeaten()))

    def _unbeaten(self) -> Flags:
        unbeaten = np.zeros(len(self.costs), bool)
        for lateness in np.unique(self.lateness):
            rows = np.flatnonzero(self.lateness == lateness)
            cheapest = np.minimum.accumulate(self.costs[rows])
            rows = rows[np.diff(cheapest, prepend=cheapest[0] + 1) < 0]
            no_longer = self.durations[unbeaten] <= self.durations[rows, None]
            beaten = (no_longer & (self.costs[unbeaten] <= self.costs[rows, None])).any(axis=1)
            unbeaten[rows[~beaten]] = True
        return unbeaten

    def keep(self, rows: Ints) -> None:
        self._assignments, self._starts = self._assignments[rows], self._starts[rows]
        self.durations, self.costs = self.durations[rows], self.costs[rows]
        self.lateness = self.lateness[rows]

    def keep_least_late(self) -> None:
        self.keep(np.flatnonzero(self.lateness == self.lateness[0]))

    def replace_starts(self, starts: Ints) -> None:
        """With others for the same assignments, which may make some rows beaten."""
        plan = Plan(self._assignments, starts)
        self.keep(np.zeros(0, int))
        self.add([plan])

    def best(self, objective: Objective, deadline: float = np.inf, budget: float = np.inf) -> int:
        """The best row: first by the limits, then by lateness, and then by the objective."""
        over = np.maximum(self.costs - budget, 0), np.maximum(self.durations - deadline, 0)
        values = objective(self.durations, self.costs)
        return int(np.lexsort([self.costs, self.durations, values, self.lateness, *over])[0])

    def meeting(self, deadlines: Ints | int) -> Ints:
        """The cheapest row that meets each deadline, or -1. All rows must be equally late."""
        return np.searchsorted(self.durations, np.asarray(deadlines), side="right") - 1

    def plan(self, rows: Ints | int | slice = slice(None)) -> Plan:
        return Plan(self._assignments[rows], self._starts[rows])
