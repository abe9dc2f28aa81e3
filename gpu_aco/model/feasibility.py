"""The check of many schedules at once, for a project of the paper's kind.

It works from the tasks and resources as given, and shares no arrays or code with the methods.
"""

from collections.abc import Iterator

import numpy as np

from gpu_aco.model.arrays import Assignments, Flags, Starts
from gpu_aco.model.errors import Error, listing
from gpu_aco.model.project import Project

_CELLS = 2**15


class Checker:
    """Checks many schedules at once: rows of a resource and a start for each task."""

    def __init__(self, project: Project) -> None:
        self._project = project
        tasks = project.tasks
        position = {task.id: index for index, task in enumerate(tasks)}
        skills = {name: row for row, name in enumerate({s for t in tasks for s in t.skills})}
        needs = [(i, skills[s], n) for i, task in enumerate(tasks) for s, n in task.skills.items()]
        links = [(position[str(p)], i) for i, task in enumerate(tasks) for p in task.predecessors]
        self._hours = np.array([task.hours for task in tasks])
        self._needy, self._skill, self._level = np.array(needs, np.int32).reshape(-1, 3).T.copy()
        self._earlier, self._later = np.array(links, int).reshape(-1, 2).T
        self._skills = list(skills)
        self._held = np.full((len(skills), len(project.resources)), -1, np.int32)
        for index, resource in enumerate(project.resources):
            for skill in resource.skills.keys() & skills.keys():
                self._held[skills[skill], index] = resource.skills[skill]

    def verify(self, assignments: Assignments, starts: Starts) -> None:
        """Raise unless every row is a feasible schedule."""
        known = (assignments >= 0) & (assignments < len(self._project.resources))
        if not known.all() or (starts < 0).any():
            raise failure("a task has no resource or starts before hour 0")
        # A few rows at a time, so that the tables stay small however many links there are.
        step = max(_CELLS // (len(self._hours) + len(self._needy) + len(self._later)), 1)
        for first in range(0, len(starts), step):
            self._verify(assignments[first : first + step], starts[first : first + step])

    def _verify(self, assignments: Assignments, starts: Starts) -> None:
        faulty = self._unskilled(assignments).any(axis=1) | self._early(starts).any(axis=1)
        # With the resources' timelines laid end to end, one sort finds any overlap.
        working = self._hours > 0
        span = int(starts.max()) + int(self._hours.max()) + 1
        kind = np.int32 if span * len(self._project.resources) < 2**31 else np.int64
        begins = (assignments.astype(kind) * span + starts.astype(kind)).compress(working, axis=1)
        ends = np.sort(begins + self._hours[working].astype(kind), axis=1)
        faulty |= (np.sort(begins, axis=1)[:, 1:] < ends[:, :-1]).any(axis=1)
        if faulty.any():
            row = faulty.argmax()
            raise failure(next(self.violations(assignments[row], starts[row])))

    def violations(self, assignment: Assignments, starts: Starts) -> Iterator[str]:
        """Every fault of one schedule, in words. Tasks on resource -1 are passed over."""
        tasks, resources = self._project.tasks, self._project.resources
        placed = assignment >= 0
        for need in np.flatnonzero(self._unskilled(assignment) & placed[self._needy]):
            task = self._needy[need]
            yield (
                f"task {tasks[task].id} is on resource {resources[assignment[task]].id}, which "
                f"lacks skill {self._skills[self._skill[need]]} at level {self._level[need]}"
            )
        early = self._early(starts) & placed[self._earlier] & placed[self._later]
        for before, task in zip(self._earlier[early], self._later[early], strict=True):
            yield (
                f"task {tasks[task].id} starts at hour {starts[task]}, before its predecessor "
                f"{tasks[before].id} ends at hour {starts[before] + self._hours[before]}"
            )
        finishes = starts + self._hours
        for index, resource in enumerate(resources):
            own = np.flatnonzero((assignment == index) & (self._hours > 0))
            own = own[np.argsort(starts[own], kind="stable")]
            for place, end in enumerate(np.searchsorted(starts[own], finishes[own])):
                if others := [tasks[other].id for other in own[place + 1 : end][:1000]]:
                    yield (
                        f"resource {resource.id} is busy: task {tasks[own[place]].id} overlaps "
                        f"task{'s' * (len(others) > 1)} {listing(others, 50)}"
                    )

    def _unskilled(self, assignments: Assignments) -> Flags:
        cells = self._skill * self._held.shape[1] + assignments.take(self._needy, axis=-1)
        return self._held.take(cells) < self._level

    def _early(self, starts: Starts) -> Flags:
        ends = starts.take(self._earlier, axis=-1) + self._hours[self._earlier]
        return starts.take(self._later, axis=-1) < ends


def failure(cause: str) -> Error:
    return Error(f"a schedule failed the check, which is a bug in gpu-aco: {cause}")
