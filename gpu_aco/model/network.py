"""A project as the arrays that the methods work on."""

import hashlib
import heapq
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Network:
    """Tasks and resources by position. Money is in whole units of 1 / scale."""

    hours: Array
    salaries: Array
    scale: int
    capable: Array  # task × resource
    predecessors: list[list[int]]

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

    @cached_property
    def heads(self) -> Array:
        """Hours that must pass before each task, by precedence alone."""
        return self._longest_paths(self.order, self.predecessors)

    @cached_property
    def tails(self) -> Array:
        """Hours that must pass after each task, by precedence alone."""
        return self._longest_paths(self.order[::-1], self.successors)

    def _longest_paths(self, order: list[int], links: list[list[int]]) -> Array:
        hours, length = self.hours.tolist(), [0] * self.tasks
        for task in order:
            if links[task]:
                length[task] = max([length[other] + hours[other] for other in links[task]])
        return np.array(length)

    @cached_property
    def edges(self) -> tuple[Array, Array]:
        """The task and the resource of each capable pair, by task."""
        tasks, resources = np.nonzero(self.capable)
        return tasks, resources

    @cached_property
    def first_edge(self) -> Array:
        """Where each task's edges begin, and at the end their count."""
        return np.concatenate([[0], np.cumsum(self.capable.sum(axis=1))])

    def edge_of(self, assignment: Array) -> Array:
        """The edge that each task takes."""
        tasks, resources = self.edges
        return np.flatnonzero(resources == assignment[tasks])

    @cached_property
    def least_salaries(self) -> Array:
        """The salary of each task's cheapest capable resource."""
        return np.minimum.reduceat(self.salaries[self.edges[1]], self.first_edge[:-1])

    @property
    def least_cost(self) -> int:
        return int(self.least_salaries @ self.hours)

    @cached_property
    def cheapest(self) -> "Network":
        """The same project with only the assignments of least cost."""
        least = self.salaries == self.least_salaries[:, None]
        return replace(self, capable=self.capable & least)

    def cost(self, assignments: Array) -> Array:
        return self.salaries[assignments] @ self.hours

    @cached_property
    def fingerprint(self) -> str:
        """Identifies the problem by its content in row order, whatever the IDs and names."""
        content = (self.hours.tolist(), self.salaries.tolist(), self.scale, self.predecessors)
        digest = hashlib.sha256(repr(content).encode() + np.packbits(self.capable).tobytes())
        return digest.hexdigest()[:16]
