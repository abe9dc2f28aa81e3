"""A schedule, and the verdict on one that comes from outside."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Assignments, Starts
from gpu_aco.model.errors import InputError, listing
from gpu_aco.model.feasibility import Checker
from gpu_aco.model.project import Project, problem_of
from gpu_aco.model.spelling import Spellings

HOURS_PER_DAY = 8


class Row(NamedTuple):
    """Who does a task, and from which hour to which."""

    task: str
    resource: str
    start: int
    finish: int


@dataclass(frozen=True, eq=False)
class Schedule:
    """A verified schedule. Iterate over it for its rows, by start.

    `assignment` and `starts` hold each task's resource (by position) and start hour.
    """

    project: Project
    assignment: Assignments
    starts: Starts

    @property
    def duration(self) -> int:
        return int(problem_of(self.project).duration(self.starts))

    @property
    def cost(self) -> float:
        problem = problem_of(self.project)
        return int(problem.cost(self.assignment)) / problem.scale

    def __iter__(self) -> Iterator[Row]:
        tasks, resources = self.project.tasks, self.project.resources
        assignment, starts = self.assignment.tolist(), self.starts.tolist()
        for i in np.argsort(self.starts, kind="stable").tolist():
            yield Row(
                tasks[i].id, resources[assignment[i]].id, starts[i], starts[i] + tasks[i].hours
            )

    def __repr__(self) -> str:
        return f"<Schedule of {self.project.name!r}: {self.duration} hours, cost {self.cost}>"

    def critical_chain(self) -> list[str]:
        """IDs of a chain of tasks that ends last, each held up by the one before it."""
        problem = problem_of(self.project)
        finishes = self.starts + problem.hours
        working = np.flatnonzero(problem.hours).tolist()
        ending = {(self.assignment[task], finishes[task]): task for task in working}
        chain = [int(finishes.argmax())]
        while start := self.starts[task := chain[-1]]:
            causes = [other for other in problem.predecessors[task] if finishes[other] == start]
            cause = causes[0] if causes else ending.get((self.assignment[task], start))
            if cause is None:
                break
            chain.append(cause)
        return [self.project.tasks[task].id for task in reversed(chain)]


def verified(project: Project, assignments: Assignments, starts: Starts) -> list[Schedule]:
    """The schedule of each row. Raises unless all are feasible."""
    Checker(project).verify(assignments, starts)
    return [Schedule(project, *pair) for pair in zip(assignments, starts, strict=True)]


class Entry(NamedTuple):
    """A line of a schedule file, not yet checked."""

    task: str
    resource: str
    start: int
    finish: int | None
    origin: str


@dataclass(frozen=True)
class Verdict:
    """What `validate` found. `schedule` is None unless it is feasible."""

    duration: int
    cost: float
    violations: list[str]
    schedule: Schedule | None

    @property
    def feasible(self) -> bool:
        return not self.violations


def judge(project: Project, entries: Sequence[Entry]) -> Verdict:
    """List every violation. Entries with IDs that the project lacks are refused."""
    tasks = {task.id: index for index, task in enumerate(project.tasks)}
    resources = {resource.id: index for index, resource in enumerate(project.resources)}
    task_id, resource_id = Spellings(tasks), Spellings(resources)
    entries = [e._replace(task=task_id(e.task), resource=resource_id(e.resource)) for e in entries]
    _refuse_strangers(entries, tasks, resources)
    problem = problem_of(project)
    assignment, starts = np.full(len(tasks), -1), np.zeros(len(tasks), np.int64)
    violations = []
    for entry in entries:
        task = tasks[entry.task]
        if assignment[task] >= 0:
            violations.append(f"task {entry.task} is scheduled twice (again at {entry.origin})")
            continue
        assignment[task], starts[task] = resources[entry.resource], entry.start
        if entry.start < 0:
            violations.append(f"task {entry.task} starts before hour 0")
        if entry.finish not in (None, entry.start + problem.hours[task]):
            violations.append(
                f"task {entry.task} runs from hour {entry.start} to {entry.finish}, "
                f"but takes {problem.hours[task]} hours"
            )
    violations += [
        f"task {name} is not scheduled" for name, i in tasks.items() if assignment[i] < 0
    ]
    violations += Checker(project).violations(assignment, starts)
    hours = np.where(assignment >= 0, problem.hours, 0)
    return Verdict(
        duration=int((starts + hours).max()),
        cost=int(problem.salaries[assignment] @ hours) / problem.scale,
        violations=violations,
        schedule=None if violations else Schedule(project, assignment, starts),
    )


def _refuse_strangers(
    entries: Sequence[Entry], tasks: dict[str, int], resources: dict[str, int]
) -> None:
    strangers = [e for e in entries if e.task not in tasks or e.resource not in resources]
    if not strangers:
        return
    named = {entry.task for entry in entries}
    groups = {
        "unknown tasks": [e.task for e in strangers if e.task not in tasks],
        "unknown resources": [e.resource for e in strangers if e.resource not in resources],
        "missing tasks": [name for name in tasks if name not in named],
    }
    found = [
        f"{kind} {listing(list(dict.fromkeys(ids)), 40)}" for kind, ids in groups.items() if ids
    ]
    raise InputError(f"{strangers[0].origin}: IDs do not match the project: {'; '.join(found)}")
