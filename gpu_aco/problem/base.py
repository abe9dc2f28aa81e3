"""The interface that the paper's problem and the general problem share."""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from gpu_aco.model.arrays import Assignments, Flags, Ints, Starts
from gpu_aco.model.hours import Units

_Problem = TypeVar("_Problem", bound="Problem")
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Problem(ABC):
    """Tasks and people are known by position. "Hours" are ticks, and money is scaled: see `Units`.

    An assignment has a person for each seat: those of the first task, then of the next, and so on.
    """

    hours: Ints
    salaries: Ints
    units: Units

    @property
    def tasks(self) -> int:
        return len(self.hours)

    @property
    def resources(self) -> int:
        return len(self.salaries)

    @cached_property
    def total_hours(self) -> int:
        return int(self.hours.sum())

    @cached_property
    def paid_hours(self) -> int:
        """Each task's hours, once for each of its seats."""
        return int(self.hours[self.task_of_seat].sum())

    @property
    def highest_cost(self) -> int:
        """No schedule costs more."""
        return self.paid_hours * int(self.salaries.max(initial=0))

    @property
    def cost_range(self) -> int:
        """Eq. 12's cmax - cmin: what scales cost in a weighted objective. 0 if it cannot vary."""
        return max(self.paid_hours, 1) * int(np.ptp(self.salaries)) if self.resources else 0

    def cost(self, assignments: Assignments) -> Ints:
        salaries = self.salaries.take(assignments, mode="wrap")  # the quickest mode
        return np.einsum("...i,i", salaries, self.hours[self.task_of_seat])

    @abstractmethod
    def by_kind(self, paper: Callable[..., T], general: Callable[..., T]) -> Callable[..., T]:
        """Picks the one of two functions that takes this kind of problem, and binds it to it."""

    @property
    @abstractmethod
    def task_of_seat(self) -> Ints: ...

    @property
    @abstractmethod
    def eligible(self) -> Flags:
        """Task × person: who could join which task."""

    @property
    @abstractmethod
    def least_cost(self) -> int: ...

    @property
    @abstractmethod
    def horizon(self) -> int:
        """No schedule whose tasks all start as early as they can is longer."""

    @property
    @abstractmethod
    def fingerprint(self) -> str:
        """Identifies the problem by its content in row order, whatever the IDs and names."""

    @abstractmethod
    def measure(self, assignments: Assignments, starts: Starts) -> tuple[Ints, Ints, Ints]:
        """The duration, the scaled cost and the total lateness of each row."""


def topological_order(successors: list[list[int]], priorities: Sequence[int]) -> list[int]:
    """Puts the lowest priority first, among the tasks whose predecessors have all come.

    Tasks that a cycle holds back are left out.
    """
    waiting = [0] * len(successors)
    for after in successors:
        for task in after:
            waiting[task] += 1
    ready = sorted((priorities[task], task) for task, count in enumerate(waiting) if not count)
    order = []
    while ready:
        order.append(task := heapq.heappop(ready)[1])
        for later in successors[task]:
            waiting[later] -= 1
            if not waiting[later]:
                heapq.heappush(ready, (priorities[later], later))
    return order


def per_problem(work_out: Callable[[_Problem], T]) -> Callable[[_Problem], T]:
    """Remembers a function's result for as long as its problem lives."""
    known = WeakKeyDictionary[_Problem, T]()

    def remembered(problem: _Problem) -> T:
        if problem not in known:
            known[problem] = work_out(problem)
        return known[problem]

    return remembered
