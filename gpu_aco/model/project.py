"""A project: tasks and resources that fit together."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.model.errors import InputError, listing, printable, refusal
from gpu_aco.model.problem import Problem
from gpu_aco.model.rows import Resource, Task
from gpu_aco.model.spelling import Spellings


@dataclass(frozen=True)
class Project:
    """A scheduling problem. One that has no feasible schedule cannot be built."""

    tasks: Sequence[Task]
    resources: Sequence[Resource]
    name: str = field(default="project", compare=False)
    _problem: Problem = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", printable(str(self.name)))
        tasks, resources = tuple(self.tasks), tuple(self.resources)
        for rows, kind in ((tasks, Task), (resources, Resource)):
            if not all(isinstance(row, kind) for row in rows):
                raise InputError("a project takes a list of Task, and then a list of Resource")
        tasks, resources = _spelled_alike(tasks, resources)
        object.__setattr__(self, "tasks", tasks)
        object.__setattr__(self, "resources", resources)
        object.__setattr__(self, "_problem", _pack(self.tasks, self.resources))

    def __repr__(self) -> str:
        return f"<Project {self.name!r}: {len(self.tasks)} tasks, {len(self.resources)} resources>"


def problem_of(project: Project) -> Problem:
    return project._problem


def _spelled_alike(
    tasks: Sequence[Task], resources: Sequence[Resource]
) -> tuple[tuple[Task, ...], tuple[Resource, ...]]:
    """Skills take the letter case of their first use, and predecessors the spelling of their ID."""
    first: dict[str, str] = {}
    ids = {task.id for task in tasks}
    task_id = Spellings(ids)
    used = {skill for rows in (tasks, resources) for row in rows for skill in row.skills}
    alike = len(used) == len({skill.casefold() for skill in used})
    if alike and all(ids.issuperset(task.predecessors) for task in tasks):
        return tuple(tasks), tuple(resources)

    def respelled(row: Any) -> Any:
        skills = {first.setdefault(s.casefold(), s): level for s, level in row.skills.items()}
        if len(skills) < len(row.skills):
            raise refusal(row.origin, f"{row.id} lists a skill twice")
        if (
            isinstance(row, Task)
            and (before := tuple(map(task_id, row.predecessors))) != row.predecessors
        ):
            row = replace(row, predecessors=before)
        return row if skills == row.skills else replace(row, skills=skills)

    staff = tuple(map(respelled, resources))
    return tuple(map(respelled, tasks)), staff


def _positions(kind: str, rows: Sequence[Task | Resource], most: int) -> dict[str, int]:
    if not rows:
        raise InputError(f"the project has no {kind}s")
    if len(rows) > most:
        raise refusal(rows[most].origin, f"more than the limit of {most:,} {kind}s")
    positions: dict[str, int] = {}
    for position, row in enumerate(rows):
        if positions.setdefault(row.id, position) != position:
            first = rows[positions[row.id]].origin
            where = f" (first at {first})" if first else ""
            raise refusal(row.origin, f"{kind} {row.id} is defined twice{where}")
    return positions


def _capable(tasks: Sequence[Task], resources: Sequence[Resource]) -> Flags:
    levels: dict[str, Ints] = {}
    for position, resource in enumerate(resources):
        for skill, level in resource.skills.items():
            if skill not in levels:
                if len(levels) == limits.SKILLS:
                    raise refusal(resource.origin, f"more than {limits.SKILLS:,} skills")
                levels[skill] = np.full(len(resources), -1, np.int32)
            levels[skill][position] = level
    places: dict[tuple[tuple[str, int], ...], int] = {}
    kinds = [places.setdefault(tuple(task.skills.items()), len(places)) for task in tasks]
    rows: list[Ints] = []
    for task, kind in zip(tasks, kinds, strict=True):
        if kind < len(rows):
            continue
        needs = task.skills.items()
        able = np.ones(len(resources), bool)
        for skill, level in needs:
            if skill not in levels or not (holders := levels[skill] >= level).any():
                cause = f"task {task.id} needs {skill} at level {level}, which no resource has"
                raise refusal(task.origin, cause)
            able &= holders
        if not able.any():
            wanted = listing([f"{skill} at level {level}" for skill, level in needs])
            raise refusal(task.origin, f"task {task.id} needs {wanted}: no one resource has all")
        rows.append(able)
    return np.array(rows)[kinds]


def _predecessors(tasks: Sequence[Task], positions: dict[str, int]) -> list[list[int]]:
    relations = 0
    for task in tasks:
        relations += len(task.predecessors)
        if relations > limits.RELATIONS:
            raise refusal(task.origin, f"more than the limit of {limits.RELATIONS:,} relations")
        for name in task.predecessors:
            if name not in positions:
                raise refusal(task.origin, f"task {task.id} has an unknown predecessor {name}")
    return [sorted([positions[name] for name in task.predecessors]) for task in tasks]


def _cycle(problem: Problem) -> list[int]:
    blocked = set(range(problem.tasks)) - set(problem.order)
    path: dict[int, int] = {}
    task = min(blocked)
    while task not in path:
        path[task] = len(path)
        task = next(other for other in problem.predecessors[task] if other in blocked)
    return list(path)[path[task] :]


def _pack(tasks: Sequence[Task], resources: Sequence[Resource]) -> Problem:
    _positions("resource", resources, limits.RESOURCES)
    positions = _positions("task", tasks, limits.TASKS)
    if len(tasks) * len(resources) > limits.CELLS:
        raise InputError(f"tasks × resources is over the limit of {limits.CELLS:,}")
    salaries = [Decimal(resource.salary) for resource in resources]
    scale = 10 ** max(-int(salary.as_tuple().exponent) for salary in salaries)
    problem = Problem(
        hours=np.array([task.hours for task in tasks], np.int64),
        salaries=np.array([int(salary * scale) for salary in salaries], np.int64),
        scale=scale,
        capable=_capable(tasks, resources),
        predecessors=_predecessors(tasks, positions),
    )
    if problem.total_hours > limits.TOTAL_HOURS:
        raise InputError(f"the tasks' hours add up to more than {limits.TOTAL_HOURS:,}")
    if problem.total_hours * int(problem.salaries.max()) >= limits.SCALED_COST:
        raise InputError("costs would need over 15 digits: round the salaries or use a larger unit")
    if len(problem.order) < len(tasks):
        cycle = [tasks[task] for task in _cycle(problem)]
        names = listing([task.id for task in cycle], 50)
        raise refusal(cycle[0].origin, f"a cycle of predecessors runs through tasks {names}")
    return problem
