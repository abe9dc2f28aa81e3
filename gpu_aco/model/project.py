"""Tasks, resources and the project that they make. Each checks itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, listing, printable, quoted, refusal
from gpu_aco.model.network import Array, Network


@dataclass(frozen=True)
class Task:
    """Work of whole hours, for one resource that holds every listed skill at its level or above.

    A task of zero hours is a milestone. `origin` is where it was read, for messages.
    """

    id: str
    hours: int
    skills: Mapping[str, int] = field(default_factory=dict)
    predecessors: Sequence[str] = ()
    name: str = field(default="", kw_only=True)
    origin: str = field(default="", kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        try:
            _tidy_names(self)
            limits.require("hours", self.hours, 0, limits.TASK_HOURS, whole=True)
            if isinstance(self.predecessors, str):
                raise InputError("predecessors must be a list of IDs")
            before = tuple(dict.fromkeys(map(_identifier, self.predecessors)))
        except InputError as error:
            raise refusal(self.origin, f"task {self.id!s:.60}: {error}") from None
        object.__setattr__(self, "hours", int(self.hours))
        object.__setattr__(self, "predecessors", before)


@dataclass(frozen=True)
class Resource:
    """Someone who does one task at a time, for an hourly salary. The salary is kept exact."""

    id: str
    salary: Decimal | float | str
    skills: Mapping[str, int] = field(default_factory=dict)
    name: str = field(default="", kw_only=True)
    origin: str = field(default="", kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        try:
            _tidy_names(self)
            object.__setattr__(self, "salary", _exact_salary(self.salary))
        except InputError as error:
            raise refusal(self.origin, f"resource {self.id!s:.60}: {error}") from None


@dataclass(frozen=True)
class Project:
    """A scheduling problem. One that has no feasible schedule cannot be built."""

    tasks: Sequence[Task]
    resources: Sequence[Resource]
    name: str = field(default="project", compare=False)
    _network: Network = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", printable(str(self.name)))
        object.__setattr__(self, "tasks", tuple(self.tasks))
        object.__setattr__(self, "resources", tuple(self.resources))
        object.__setattr__(self, "_network", _pack(self.tasks, self.resources))

    def __repr__(self) -> str:
        return f"<Project {self.name!r}: {len(self.tasks)} tasks, {len(self.resources)} resources>"


def network_of(project: Project) -> Network:
    return project._network


def _text(value: object) -> str:
    text = " ".join(str(value).split())
    if len(text) > limits.NAME_LENGTH:
        raise InputError(f"{quoted(text)} is longer than {limits.NAME_LENGTH} characters")
    if printable(text) != text:
        raise InputError(f"{quoted(text)} holds a control character")
    return text


def _identifier(value: object) -> str:
    if text := _text(value):
        return text
    raise InputError("an ID or a skill's name is empty")


def _tidy_names(row: Task | Resource) -> None:
    for skill, level in row.skills.items():
        if type(level) is not int or not 0 <= level <= limits.LEVEL:
            limits.require(f"the level of {skill}", level, 0, limits.LEVEL, whole=True)
    object.__setattr__(row, "id", _identifier(row.id))
    object.__setattr__(row, "name", row.name and _text(row.name))
    object.__setattr__(row, "skills", {_identifier(k): int(v) for k, v in row.skills.items()})


def _exact_salary(value: object) -> Decimal:
    try:
        salary = Decimal(str(value))
        limits.require("salary", salary, 0, limits.SALARY)
    except InvalidOperation:
        raise InputError(f"salary must be a number, not {quoted(value)}") from None
    rounded = round(salary, limits.SALARY_DECIMALS)
    if salary != rounded:
        raise InputError(f"round salary {quoted(value)} to {limits.SALARY_DECIMALS} decimals")
    return Decimal(f"{abs(rounded).normalize():f}")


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


def _capable(tasks: Sequence[Task], resources: Sequence[Resource]) -> Array:
    levels: dict[str, Array] = {}
    for position, resource in enumerate(resources):
        for skill, level in resource.skills.items():
            if skill not in levels:
                if len(levels) == limits.SKILLS:
                    raise refusal(resource.origin, f"more than {limits.SKILLS:,} skills")
                levels[skill] = np.full(len(resources), -1, np.int32)
            levels[skill][position] = level
    rows: dict[tuple[tuple[str, int], ...], Array] = {}
    for task in tasks:
        if (needs := tuple(task.skills.items())) in rows:
            continue
        able = np.ones(len(resources), bool)
        for skill, level in needs:
            if skill not in levels or levels[skill].max() < level:
                cause = f"task {task.id} needs {skill} at level {level}, which no resource has"
                raise refusal(task.origin, cause)
            able &= levels[skill] >= level
        if not able.any():
            wanted = listing([f"{skill} at level {level}" for skill, level in needs])
            raise refusal(task.origin, f"task {task.id} needs {wanted}: no one resource has all")
        rows[needs] = able
    return np.array([rows[tuple(task.skills.items())] for task in tasks])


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


def _cycle(network: Network) -> list[int]:
    blocked = set(range(network.tasks)) - set(network.order)
    path: dict[int, int] = {}
    task = min(blocked)
    while task not in path:
        path[task] = len(path)
        task = next(other for other in network.predecessors[task] if other in blocked)
    return list(path)[path[task] :]


def _pack(tasks: Sequence[Task], resources: Sequence[Resource]) -> Network:
    _positions("resource", resources, limits.RESOURCES)
    positions = _positions("task", tasks, limits.TASKS)
    if len(tasks) * len(resources) > limits.CELLS:
        raise InputError(f"tasks × resources is over the limit of {limits.CELLS:,}")
    salaries = [Decimal(resource.salary) for resource in resources]
    scale = 10 ** max(-int(salary.as_tuple().exponent) for salary in salaries)
    network = Network(
        hours=np.array([task.hours for task in tasks], np.int64),
        salaries=np.array([int(salary * scale) for salary in salaries], np.int64),
        scale=scale,
        capable=_capable(tasks, resources),
        predecessors=_predecessors(tasks, positions),
    )
    if network.total_hours > limits.TOTAL_HOURS:
        raise InputError(f"the tasks' hours add up to more than {limits.TOTAL_HOURS:,}")
    if network.total_hours * int(network.salaries.max()) >= limits.SCALED_COST:
        raise InputError("costs would need over 15 digits: round the salaries or use a larger unit")
    if len(network.order) < len(tasks):
        cycle = [tasks[task] for task in _cycle(network)]
        names = listing([task.id for task in cycle], 50)
        raise refusal(cycle[0].origin, f"a cycle of predecessors runs through tasks {names}")
    return network
