"""Checks many schedules of the paper's problem at once.

It works from the tasks and resources as given, and shares no arrays or code with the methods. It
stands beside the general check since a study needs its pace: see docs/architecture.md.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from gpu_aco.model.arrays import Assignments, Starts
from gpu_aco.model.errors import Error, listing
from gpu_aco.model.rows import Resource, Task

_CELLS = 2**16


class PaperChecker:
    """Checks many schedules at once: rows of a resource and a start for each task."""

    def __init__(self, tasks: Sequence[Task], resources: Sequence[Resource]) -> None:
        self._tasks, self._resources = tasks, resources
        position = {task.id: index for index, task in enumerate(tasks)}
        links = [(position[str(p)], i) for i, task in enumerate(tasks) for p in task.predecessors]
        self._earlier, self._later = np.fromiter(chain.from_iterable(links), int).reshape(-1, 2).T
        self._hours = np.array([task.hours for task in tasks], np.int32)
        kinds: dict[tuple[tuple[str, int], ...], int] = {}  # of tasks that need the same skills
        kind_of = [kinds.setdefault(tuple(task.skills.items()), len(kinds)) for task in tasks]
        held = {
            skill: np.array([resource.skills.get(skill, -1) for resource in resources])
            for skill in {skill for kind in kinds for skill, _ in kind}
        }
        able = np.ones((len(kinds), len(resources)), bool)
        for row, kind in zip(able, kinds, strict=True):
            for skill, level in kind:
                row &= held[skill] >= level
        self._able, self._first_cells = able, np.array(kind_of, np.int32) * len(resources)

    def verify(self, assignments: Assignments, starts: Starts) -> None:
        """Raise unless every row is a feasible schedule."""
        resources = len(self._resources)
        lowest = min(assignments.min(initial=0), starts.min(initial=0))
        if lowest < 0 or assignments.max(initial=0) >= resources:
            raise failure("a task has no resource or starts before hour 0")
        # A few rows at a time, so that the tables stay small however many links there are.
        step = max(_CELLS // (len(self._hours) + len(self._later)), 1)
        for first in range(0, len(starts), step):
            rows = assignments[first : first + step], starts[first : first + step]
            if not self._all_feasible(*rows):
                faults = chain.from_iterable(map(self.violations, *rows))
                raise failure(next(faults))

    def _all_feasible(self, assignments: Assignments, starts: Starts) -> bool:
        if not self._able.take(assignments + self._first_cells).all():
            return False
        if (starts[:, self._later] - starts[:, self._earlier] < self._hours[self._earlier]).any():
            return False
        return not self._any_overlap(assignments, starts)

    def _any_overlap(self, assignments: Assignments, starts: Starts) -> bool:
        """Lays the resources' timelines end to end, and sorts the tasks by where they begin."""
        hours = self._hours
        if not hours.all():  # a milestone occupies nobody
            assignments, starts, hours = (a[..., hours > 0] for a in (assignments, starts, hours))
        span = int(starts.max(initial=0) + hours.max(initial=0)) + 1
        hour_bits = int(hours.max(initial=0)).bit_length()
        largest = span * len(self._resources) << hour_bits
        kind = np.int32 if largest < 2**31 else np.int64 if largest < 2**63 else object
        keys = assignments.astype(kind)
        keys *= span
        keys += starts.astype(kind, copy=False)
        keys <<= hour_bits
        keys += hours.astype(kind)  # the low bits carry each task's hours through the sort
        keys.sort(axis=1)
        begins = keys >> hour_bits
        keys &= (1 << hour_bits) - 1
        keys += begins
        return bool((begins[:, 1:] < keys[:, :-1]).any())

    def violations(self, assignment: Assignments, starts: Starts) -> Iterator[str]:
        """Every fault of one schedule, in words. Tasks on resource -1 are passed over."""
        tasks, resources = self._tasks, self._resources
        placed = assignment >= 0
        for task in np.flatnonzero(
            placed & ~self._able.take(assignment + self._first_cells)
        ).tolist():
            resource = resources[assignment[task]]
            for skill, level in tasks[task].skills.items():
                if resource.skills.get(skill, -1) < level:
                    yield (
                        f"task {tasks[task].id} is on resource {resource.id}, which lacks skill "
                        f"{skill} at level {level}"
                    )
        finishes = starts + self._hours.astype(np.int64)
        early = starts[self._later] < finishes[self._earlier]
        early &= placed[self._earlier] & placed[self._later]
        for before, task in zip(self._earlier[early], self._later[early], strict=True):
            yield (
                f"task {tasks[task].id} starts at hour {starts[task]}, before its predecessor "
                f"{tasks[before].id} ends at hour {finishes[before]}"
            )
        for index, resource in enumerate(resources):
            own = np.flatnonzero((assignment == index) & (self._hours > 0))
            own = own[np.argsort(starts[own], kind="stable")]
            for place, end in enumerate(np.searchsorted(starts[own], finishes[own])):
                if others := [tasks[other].id for other in own[place + 1 : end][:1000]]:
                    yield (
                        f"resource {resource.id} is busy: task {tasks[own[place]].id} overlaps "
                        f"task{'s' * (len(others) > 1)} {listing(others, 50)}"
                    )


def failure(cause: str) -> Error:
    return Error(f"a schedule failed the check, which is a bug in gpu-aco: {cause}")
