"""Extends the lower bounds to teams, links, dates and calendars."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from gpu_aco.bounds.paper import Bounds
from gpu_aco.bounds.paths import heads_and_tails
from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.model.hours import WHOLE
from gpu_aco.problem.base import Problem
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.paper import PaperProblem

_MOST_UNITED = 6  # with up to so many distinct sets of capable people, every union is tried
_CALENDAR_SETS = 16


class GeneralBounds(Bounds):
    """The bounds on loads hold for the roles: each is so many hours for those who can take it.

    That leaves out that a team works at once, and so bounds from below. Paths add links, dates and
    calendars, and absences take hours from what a set of people can hold.
    """

    def __init__(
        self, problem: GeneralProblem, time_is_up: Callable[[], bool] = lambda: False
    ) -> None:
        self._general, self.paths = problem, heads_and_tails(problem)
        roles = [
            (task, needs, role)
            for task, needs in enumerate(problem.needs)
            for role in range(len(needs.seats))
        ]
        self._task_of = np.array([task for task, _, _ in roles] or [0])
        hours = [_least_work(problem, task, role) for task, _, role in roles]
        loads = PaperProblem(
            hours=np.array(hours or [0], np.int64),
            salaries=problem.salaries if roles else np.zeros(1, np.int64),
            units=problem.units,
            capable=np.array([needs.able[role] for _, needs, role in roles] or [[True]]),
            predecessors=[[]] * max(len(roles), 1),
        )
        super().__init__(loads, time_is_up, whole_tasks=False)
        self.least_cost = problem.least_cost
        self.lateness = int(np.maximum(self.paths.finishes - problem.dues, 0).sum())

    @cached_property
    def duration(self) -> int:
        if not self._problem.total_hours:
            return self._critical_path
        bound = super().duration
        for people in self._pressed_sets()[:_CALENDAR_SETS] if self._general.limited.any() else ():
            if not self._time_is_up():
                bound = self._fit_calendars(people, bound)
        return bound

    @property
    def _critical_path(self) -> int:
        return int((self.paths.finishes + self.paths.after_finish).max(initial=0))

    @cached_property
    def _margins(self) -> tuple[Ints, Ints]:
        return self.paths.starts[self._task_of], self.paths.after_finish[self._task_of]

    def _pressed_sets(self) -> Flags:
        groups = self._flow.groups
        if len(groups) > _MOST_UNITED:
            return super()._pressed_sets()
        choices = np.arange(1, 2 ** len(groups))[:, None] >> np.arange(len(groups)) & 1
        return np.unique(choices @ groups > 0, axis=0)

    def _fit_calendars(self, people: Flags, bound: int) -> int:
        """The first time from the bound on by which these people have worked their own hours."""
        flow, problem = self._flow, self._general
        own = int(flow.hours[~(flow.groups & ~people).any(axis=1)].sum())
        calendars = [problem.availability[person] for person in np.flatnonzero(people)]
        low, high = bound, problem.horizon
        while low < high:
            middle = min((low + high) // 2, 2 * low + 1) if low > bound else low
            if sum(problem.axis.present(who, middle) for who in calendars) < own:
                low = middle + 1
            else:
                high = middle
        return low


def _least_work(problem: GeneralProblem, task: int, role: int) -> int:
    """The ticks that a role takes from its people, with the quickest team and the least shares."""
    needs, hours = problem.needs[task], int(problem.hours[task])
    if problem.percents is None:
        return hours * needs.seats[role]
    percents = np.sort(problem.percents[task, needs.able[role]])[: needs.seats[role]]
    return hours * int(percents.sum()) // WHOLE


def bounds_of(problem: Problem) -> Bounds:
    return problem.by_kind(Bounds, GeneralBounds)()
