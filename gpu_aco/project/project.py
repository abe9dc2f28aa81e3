"""Defines `Project`, which checks that its tasks and resources fit together."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.calendar import Calendar, Dates, When
from gpu_aco.model.errors import Faults, InputError, listing, notify, printable, refusal
from gpu_aco.model.hours import Units
from gpu_aco.model.outline import Outline
from gpu_aco.model.progress import with_status
from gpu_aco.model.rows import Link, Resource, Task
from gpu_aco.problem.base import Problem
from gpu_aco.problem.expansion import cycle_refusal, expand
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.paper import PaperProblem
from gpu_aco.problem.staffing import Staff
from gpu_aco.project.features import features
from gpu_aco.project.respelling import spelled_alike


@dataclass(frozen=True)
class Project:
    """A scheduling problem. One that has no feasible schedule cannot be built.

    Args:
        tasks: What is to be done.
        resources: Who can do it.
        name: Shown in reports, and known to a study.
        calendar: When the project works.
        ignored: What its file says that a schedule will not honour. Verdicts repeat it.
        currency: The sign or the code with which pages and workbooks show money.
        unit: In which they show lengths: "hours", "days" or "weeks".

    Raises:
        InputError: The rows contradict each other, or a limit is passed. It lists every such fault.
    """

    tasks: Sequence[Task]
    resources: Sequence[Resource]
    name: str = field(default="project", compare=False)
    _: KW_ONLY
    calendar: Calendar = Calendar()  # noqa: RUF009 (it is frozen)
    ignored: Sequence[str] = field(default=(), compare=False)
    currency: str = field(default="", compare=False)
    unit: str = field(default="hours", compare=False)

    def __post_init__(self) -> None:
        tasks, resources = tuple(self.tasks), tuple(self.resources)
        for rows, kind in ((tasks, Task), (resources, Resource)):
            if not all(isinstance(row, kind) for row in rows):
                raise InputError("a project takes a list of Task, and then a list of Resource")
        if not isinstance(self.calendar, Calendar):
            raise InputError("a project's calendar must be a Calendar")
        tasks, resources = spelled_alike(tasks, resources)
        vars(self).update(
            name=printable(str(self.name)),
            currency=printable(str(self.currency)),
            tasks=tasks,
            resources=resources,
            ignored=tuple(map(printable, self.ignored)),
        )
        vars(self)["_expansion"] = Expansion(self)

    def __repr__(self) -> str:
        return f"<Project {self.name!r}: {len(self.tasks)} tasks, {len(self.resources)} resources>"


class Expansion:
    """What is worked out from a project's rows. Making them checks the project."""

    def __init__(self, project: Project) -> None:
        self._tasks = project.tasks
        self.calendar = with_status(project.calendar, project.tasks)
        _check_rows(project)
        self.staff = Staff(project.resources, project.calendar)
        self.priced = any(resource.salary is not None for resource in project.resources)
        # What it has that the paper's problem lacks.
        self.features = features(project.tasks, project.resources, self.calendar)
        _check_references(project, self, faults := Faults())
        self.problem = (
            self._simplest() if self.features else _paper_problem(project, self.staff, faults)
        )
        if project.calendar.holidays:
            self.dates.day_of(project.calendar.holidays[0])  # they need a start date

    @cached_property
    def outline(self) -> Outline:
        return Outline(self._tasks)

    @cached_property
    def dates(self) -> Dates:
        return Dates(self.calendar)

    @cached_property
    def work(self) -> Sequence[Task]:
        """The tasks that a schedule has rows for."""
        return [self._tasks[i] for i in self.outline.work] if self.features else self._tasks

    @cached_property
    def general_problem(self) -> GeneralProblem:
        return expand(self._tasks, self.outline, self.staff, self.calendar)

    def _simplest(self) -> Problem:
        """The paper's problem, where the rules come down to it: that has the faster search."""
        problem = self.general_problem
        return problem.as_paper_problem() if problem.is_paper_problem else problem


def expansion_of(project: Project) -> Expansion:
    return vars(project)["_expansion"]


def problem_of(project: Project) -> Problem:
    return expansion_of(project).problem


def with_staffed_milestones(project: Project) -> Project:
    """Gives each milestone a person, as the paper has it, if that makes it the paper's problem."""
    waits = [task for task in project.tasks if not task.people]
    if expansion_of(project).features != ["waits"] or any(task.hours for task in waits):
        return project
    tasks = [task if task.people else replace(task, people=1) for task in project.tasks]
    return replace(project, tasks=tasks) if project.resources else project


def paper_problem_of(project: Project, user: str = "this") -> PaperProblem:
    """The paper's problem. `user` names what would be refused a project of another kind."""
    expansion = expansion_of(project)
    if expansion.features or not isinstance(expansion.problem, PaperProblem):
        raise InputError(
            f"{user} knows only the paper's problem, and {project.name} has "
            f"{listing(expansion.features)}: use --method hantco-ls, or solve"
        )
    return expansion.problem


def _check_rows(project: Project) -> None:
    tasks, resources = project.tasks, project.resources
    if len(tasks) > limits.TASKS:
        raise refusal(tasks[limits.TASKS].origin, f"more than the limit of {limits.TASKS:,} tasks")
    heads = np.cumsum([0, *(resource.count for resource in resources)])
    if heads[-1] > limits.RESOURCES:
        origin = resources[int(np.searchsorted(heads, limits.RESOURCES, side="right")) - 1].origin
        raise refusal(origin, f"more than the limit of {limits.RESOURCES:,} resources")
    if not tasks:
        raise InputError("the project has no tasks")
    if len(tasks) * heads[-1] > limits.CELLS:
        raise InputError(f"tasks × resources is over the limit of {limits.CELLS:,}")
    faults = Faults()
    kinds: dict[str, Sequence[Task | Resource]] = {"resource": resources, "task": tasks}
    for kind, rows in kinds.items():
        first: dict[str, int] = {}
        for position, row in enumerate(rows):
            if first.setdefault(row.id, position) != position:
                origin = rows[first[row.id]].origin
                where = f" (first at {origin})" if origin else ""
                faults.add(row.origin, f"{kind} {row.id} is defined twice{where}")
    if any(resource.salary is not None for resource in resources):
        for resource in resources:
            if resource.salary is None:
                cause = f"resource {resource.id} has no salary: give one to all, or to none"
                faults.add(resource.origin, cause)
    faults.raise_any()


def _check_references(project: Project, expansion: Expansion, faults: Faults) -> None:
    """Of tasks to other tasks, and to skills and people."""
    known, relations = {task.id for task in project.tasks}, 0
    for task in project.tasks:
        relations += len(task.predecessors)
        if relations > limits.RELATIONS:
            raise refusal(task.origin, f"more than the limit of {limits.RELATIONS:,} relations")
        for link in task.predecessors:
            if (name := link.task if isinstance(link, Link) else link) not in known:
                faults.add(task.origin, f"task {task.id} has an unknown predecessor {name}")
    if expansion.features:
        with faults.caught():
            for summary in (project.tasks[index] for index in expansion.outline.children):
                if (
                    summary.hours
                    or summary.skills
                    or summary.team
                    or summary.assigned
                    or summary.done
                ):
                    place = f"{summary.origin}: " * bool(summary.origin)
                    notify(f"{place}task {summary.id} is a summary, so its own work is ignored")
            for task in expansion.work:
                with faults.caught():
                    expansion.staff.needs(task)
                    expansion.staff.require_known(task)
        faults.raise_any()


def _paper_problem(project: Project, staff: Staff, faults: Faults) -> PaperProblem:
    """A short cut past `expand`, for a project of the paper's kind."""
    tasks, capable = project.tasks, []
    for task in tasks:
        try:
            capable.append(staff.holders(task.skills))
        except InputError as error:
            faults.add(task.origin, f"task {task.id} {error}")
    faults.raise_any()
    position = {task.id: index for index, task in enumerate(tasks)}
    problem = PaperProblem(
        hours=np.array([task.hours for task in tasks], np.int64),
        salaries=staff.salaries,
        units=Units(scale=staff.scale),
        capable=np.array(capable),
        predecessors=[
            sorted([position[str(name)] for name in t.predecessors]) if t.predecessors else []
            for t in tasks
        ],
    )
    if problem.total_hours > limits.TOTAL_HOURS:
        raise InputError(f"the tasks' hours add up to more than {limits.TOTAL_HOURS:,}")
    if problem.total_hours * int(problem.salaries.max()) >= limits.SCALED_COST:
        raise InputError("costs would need over 15 digits: round the salaries or use a larger unit")
    if len(problem.order) < len(tasks):
        raise cycle_refusal(tasks, problem.predecessors, problem.order)
    return problem


def at_status(project: Project, status: When) -> Project:
    """The project with another status date."""
    return replace(project, calendar=replace(project.calendar, status=status))
