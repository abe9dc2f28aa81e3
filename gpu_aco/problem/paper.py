"""Holds a project of the paper's kind as the arrays that the methods work on."""

import hashlib
import heapq
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce
from operator import or_

import numpy as np

from gpu_aco.model.arrays import Assignments, Flags, Ints, Starts
from gpu_aco.problem.base import Problem, T


@dataclass(frozen=True, eq=False)
class PaperProblem(Problem):
    """Each task takes one person, and starts when its predecessors have finished."""

    capable: Flags  # task × resource
    predecessors: list[list[int]]

    @property
    def task_of_seat(self) -> Ints:
        return np.arange(self.tasks)

    @property
    def eligible(self) -> Flags:
        return self.capable

    @cached_property
    def successors(self) -> list[list[int]]:
        after: list[list[int]] = [[] for _ in self.predecessors]
        for task, before in enumerate(self.predecessors):
            for other in before:
                after[other].append(task)
        return after

    @cached_property
    def order(self) -> list[int]:
        """The order of conflict fixing (section 4.4): by earliest start, then as defined.

        Tasks that a cycle holds back are left out.
        """
        hours, head = self.hours.tolist(), [0] * self.tasks
        waiting = [len(before) for before in self.predecessors]
        ready = [(0, task) for task, count in enumerate(waiting) if not count]
        order = []
        while ready:
            start, task = heapq.heappop(ready)
            order.append(task)
            for later in self.successors[task]:
                head[later] = max(head[later], start + hours[task])
                waiting[later] -= 1
                if not waiting[later]:
                    heapq.heappush(ready, (head[later], later))
        return order

    def order_by(self, starts: Starts) -> Ints:
        """The tasks of a schedule, or of rows of them, by start; predecessors win a tie."""
        order = np.array(self.order)
        return order[starts[..., order].argsort(kind="stable")]

    @cached_property
    def heads(self) -> Ints:
        """Hours that must pass before each task, by precedence alone."""
        return self._longest_paths(self.order, self.predecessors)

    @cached_property
    def tails(self) -> Ints:
        """Hours that must pass after each task, by precedence alone."""
        return self._longest_paths(self.order[::-1], self.successors)

    def _longest_paths(self, order: list[int], links: list[list[int]]) -> Ints:
        hours, length = self.hours.tolist(), [0] * self.tasks
        for task in order:
            if links[task]:
                length[task] = max([length[other] + hours[other] for other in links[task]])
        return np.array(length)

    @cached_property
    def flat_predecessors(self) -> tuple[Ints, Ints]:
        return _flat(self.predecessors)

    @cached_property
    def flat_links(self) -> tuple[Ints, Ints]:
        """Each task's successors, and then each task's predecessors.

        In a dense problem of moderate size, the links that others imply are left out.
        """
        if self.tasks > 5000 or len(self.flat_predecessors[1]) < 2 * self.tasks:
            return _flat(self.successors + self.predecessors)
        ancestors, direct = [0] * self.tasks, list(self.predecessors)
        for task in self.order:
            implied = reduce(or_, map(ancestors.__getitem__, direct[task]), 0)
            direct[task] = [other for other in direct[task] if not implied >> other & 1]
            ancestors[task] = implied | sum(1 << other for other in direct[task])
        return _flat(replace(self, predecessors=direct).successors + direct)

    @cached_property
    def edges(self) -> tuple[Ints, Ints]:
        """The task and the resource of each capable pair, by task."""
        tasks, resources = np.nonzero(self.capable)
        return tasks, resources

    @cached_property
    def first_edge(self) -> Ints:
        """Where each task's edges begin, and at the end their count."""
        return np.concatenate([[0], np.cumsum(self.capable.sum(axis=1))])

    @property
    def size(self) -> int:
        """A measure of the work in one schedule: its edges and links, and a little more."""
        return len(self.edges[0]) + len(self.flat_predecessors[1]) + self.resources + 100

    def edge_of(self, assignment: Assignments) -> Ints:
        """The edge that each task takes."""
        tasks, resources = self.edges
        return np.flatnonzero(resources == assignment[tasks])

    @cached_property
    def least_salaries(self) -> Ints:
        """The salary of each task's cheapest capable resource."""
        return np.minimum.reduceat(self.salaries[self.edges[1]], self.first_edge[:-1])

    @property
    def least_cost(self) -> int:
        return int(self.least_salaries @ self.hours)

    @cached_property
    def cheapest(self) -> "PaperProblem":
        """The same project with only the assignments of least cost."""
        least = self.salaries == self.least_salaries[:, None]
        return replace(self, capable=self.capable & (least | (self.hours == 0)[:, None]))

    def duration(self, starts: Starts) -> Ints:
        return (starts + self.hours.astype(starts.dtype)).max(axis=-1).astype(np.int64)

    def by_kind(self, paper: Callable[..., T], general: Callable[..., T]) -> Callable[..., T]:
        return partial(paper, self)

    def measure(self, assignments: Assignments, starts: Starts) -> tuple[Ints, Ints, Ints]:
        durations = self.duration(starts)
        return durations, self.cost(assignments), np.zeros_like(durations)

    @property
    def horizon(self) -> int:
        return self.total_hours

    @cached_property
    def fingerprint(self) -> str:
        content = (self.hours.tolist(), self.salaries.tolist(), self.units.scale, self.predecessors)
        ticks = repr(self.units) * (self.units.ticks_an_hour > 1)
        digest = hashlib.sha256(
            f"{content!r}{ticks}".encode() + np.packbits(self.capable).tobytes()
        )
        return digest.hexdigest()[:16]


def _flat(lists: list[list[int]]) -> tuple[Ints, Ints]:
    """Where each list begins, and all their items end to end."""
    items = np.array([task for tasks in lists for task in tasks], np.int32)
    return np.cumsum([0, *map(len, lists)]), items
