"""A schedule as plain lists, for the code that explains it."""

import math
from functools import cached_property

from gpu_aco.model.arrays import Assignments, Ints
from gpu_aco.project.project import Project, expansion_of


class Timetable:
    """The lists are by task of the general problem, with its dummies. Times are in minutes."""

    def __init__(
        self, project: Project, assignment: Assignments, starts: Ints, finishes: Ints
    ) -> None:
        self.project, self.expansion = project, expansion_of(project)
        self.problem = problem = self.expansion.general_problem.in_minutes
        self.teams = problem.teams(assignment)
        self.starts: list[int] = starts.tolist()
        self.finishes: list[int] = finishes.tolist()
        self.lengths: list[int] = problem.lengths(assignment).tolist()
        self.end = max(self.finishes, default=0)
        tick = self.expansion.general_problem.units.tick
        self.step = math.gcd(tick, *self.starts)  # every start is a multiple of it
        # When each task's whole team works. A milestone waits for nobody.
        self.working = [
            problem.working(team) if length else None
            for team, length in zip(self.teams, self.lengths, strict=True)
        ]

    @cached_property
    def tasks_of(self) -> list[list[int]]:
        """By person: the tasks that occupy them, in the order of their starts."""
        found: list[list[int]] = [[] for _ in range(self.problem.resources)]
        for task in sorted(range(self.problem.tasks), key=self.starts.__getitem__):
            for person in self.teams[task] if self.lengths[task] else ():
                found[person].append(task)
        return found
