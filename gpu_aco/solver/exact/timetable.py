"""Builds a relaxed CP-SAT model of the start times, which counts people and names none.

Every schedule is one of its solutions, so its bounds hold. Not every solution can be staffed: that
there are people enough at each moment does not mean that each task can keep the same ones. It is
far smaller than the whole model, and so far quicker to refute.
"""

from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from gpu_aco.bounds.paths import heads_and_tails
from gpu_aco.model.arrays import Starts
from gpu_aco.problem.availability import FOREVER
from gpu_aco.problem.general import NO_DUE
from gpu_aco.solver.exact.bottlenecks import Bottlenecks
from gpu_aco.solver.exact.model_data import ModelData


class Window(NamedTuple):
    """Which schedules a model holds, in ticks."""

    shortest: int
    horizon: int
    last_start: int = FOREVER


class Timetable:
    """Nobody is ever away in it."""

    _most_cliques: int | None = 6  # more refute no more timetables, and slow the search for one

    def __init__(self, data: ModelData, window: Window) -> None:
        problem, horizon = data.problem, window.horizon
        self._problem, self._paths, self._window = problem, heads_and_tails(problem), window
        self._hours = problem.hours.tolist()
        self.model = cp_model.CpModel()
        self.duration = self.model.new_int_var(min(window.shortest, horizon), horizon, "duration")
        self._starts = [
            self.model.new_int_var(*self._start_range(task), "") for task in range(problem.tasks)
        ]
        self._spans, self._finishes = zip(*map(self._add_span, range(problem.tasks)), strict=True)
        self._intervals = {
            task: self._interval(task) for task, hours in enumerate(self._hours) if hours
        }
        self._add_links()
        self._add_bottlenecks(data.bottlenecks)
        self.lateness = sum(map(self._lateness, np.flatnonzero(problem.dues != NO_DUE).tolist()))

    def _start_range(self, task: int) -> tuple[int, int]:
        first = int(self._paths.starts[task])
        last = self._window.horizon - int(self._paths.after_start[task])
        return first, max(min(last, self._window.last_start), first)

    def _add_span(self, task: int) -> tuple[Any, Any]:
        """The time from its start to its finish, and that finish."""
        return self._hours[task], self._starts[task] + self._hours[task]

    def _interval(self, task: int, present: Any = True) -> Any:
        times = self._starts[task], self._spans[task], self._finishes[task]
        return self.model.new_optional_interval_var(*times, present, "")

    def _add_links(self) -> None:
        ends = self._starts, self._finishes
        for task, arcs in enumerate(self._problem.predecessors):
            for other, from_finish, to_finish, lag in arcs:
                self.model.add(ends[to_finish][task] >= ends[from_finish][other] + lag)
            self.model.add(self._finishes[task] >= int(self._paths.finishes[task]))
            self.model.add(self._finishes[task] <= self.duration)

    def _add_bottlenecks(self, bottlenecks: Bottlenecks) -> None:
        for heads, people in bottlenecks.cumulatives:
            intervals = [self._intervals[task] for task in heads]
            self.model.add_cumulative(intervals, list(heads.values()), people)
        for clique in bottlenecks.cliques[: self._most_cliques]:
            self.model.add_no_overlap([self._intervals[task] for task in clique])

    def _lateness(self, task: int) -> Any:
        due = int(self._problem.dues[task])
        late = self.model.new_int_var(0, max(self._window.horizon - due, 0), "")
        self.model.add(late >= self._finishes[task] - due)
        return late

    def starts(self, solver: Any) -> Starts:
        """Of the solver's solution."""
        return np.array([solver.value(start) for start in self._starts], np.int32)
