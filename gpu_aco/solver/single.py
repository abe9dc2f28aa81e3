"""`solve`: one good schedule for one project, with the proof of how good it is."""

from dataclasses import dataclass

import numpy as np

from gpu_aco.backends.choice import choose
from gpu_aco.bounds.loads import gap
from gpu_aco.formats.files import AnyPath, as_project, validate
from gpu_aco.methods.rules import compact
from gpu_aco.methods.settings import Settings, value_of
from gpu_aco.model import limits
from gpu_aco.model.errors import Error, InputError, money
from gpu_aco.model.project import Project, problem_of
from gpu_aco.model.schedule import Schedule, verified
from gpu_aco.solver.clock import running
from gpu_aco.solver.goals import Goals
from gpu_aco.solver.workspace import Workspace

_DEFAULT_SECONDS = 60


@dataclass(frozen=True)
class Solution:
    """A verified schedule, and how far from the best it can be.

    `minimised` is "duration", "cost" or "weighted"; `value` is the schedule's figure in that
    measure, and `bound` one that no schedule within the deadline or budget can beat. `lower_bound`
    is on the duration of any schedule at all.
    """

    schedule: Schedule
    minimised: str
    value: float
    bound: float
    lower_bound: int
    backend: str
    interrupted: bool

    @property
    def duration(self) -> int:
        return self.schedule.duration

    @property
    def cost(self) -> float:
        return self.schedule.cost

    @property
    def optimal(self) -> bool:
        """Whether it meets its bound."""
        return self.value <= self.bound

    @property
    def gap(self) -> float | None:
        """The share by which it exceeds its bound; None above a bound of zero."""
        return gap(self.value, self.bound)

    def __repr__(self) -> str:
        status = "optimal" if self.optimal else f"{self.minimised} bound {self.bound:g}"
        return f"<Solution: {self.duration} hours, cost {money(self.cost)}, {status}>"


def solve(
    project: Project | AnyPath,
    *,
    mode: str = "duration",
    weight: float | None = None,
    deadline: int | None = None,
    budget: float | None = None,
    start: Schedule | AnyPath | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    backend: str = "auto",
    threads: int | None = None,
    device: int = 0,
    encoding: str | None = None,
) -> Solution:
    """The best schedule found for the mode; with a deadline the cheapest that meets it; with only
    a budget the shortest within it. It is never worse than `start`.

    The search ends at its bound, at the time limit, or on Ctrl-C. With no time limit it also ends
    when it stalls, and after a minute. Raises `UnmetError` if the deadline or budget is not met.
    """
    weight = value_of(
        Settings(mode=mode, weight=weight, seed=seed, time_limit=time_limit), "weight"
    )
    if deadline is not None:
        limits.require("deadline", deadline, 0, 10**12, whole=True)
    if budget is not None:
        limits.require("budget", budget, 0, 10**18)
    if 0 < weight < 1 and (deadline is not None or budget is not None):
        raise InputError("a deadline or a budget sets the goal: give no weight or balanced mode")
    with running(time_limit or _DEFAULT_SECONDS) as clock:
        project = as_project(project, encoding)
        given = None if start is None else _checked(project, start, encoding)
        chosen = choose(backend, threads, device)
        workspace = Workspace(problem_of(project), chosen, clock, seed)
        if given:
            workspace.archive.add([compact(workspace.problem, given.assignment, given.starts)])
        goals = Goals(workspace, limits.ITERATIONS if time_limit else workspace.stall)
        if deadline is not None:
            row, minimised, value, bound = goals.meet(int(deadline), budget)
        elif budget is not None:
            row, minimised, value, bound = goals.afford(budget)
        else:
            row, minimised, value, bound = goals.minimise(weight)
        [schedule] = verified(project, *workspace.archive.plan(np.array([row])))
        shortest = workspace.bounds.duration
        return Solution(schedule, minimised, value, bound, shortest, chosen.name, clock.interrupted)


def _checked(project: Project, start: Schedule | AnyPath, encoding: str | None) -> Schedule:
    if isinstance(start, Schedule):
        if start.project != project:
            raise InputError("start is a schedule of another project")
        return verified(project, start.assignment[None], start.starts[None])[0]
    verdict = validate(project, start, encoding=encoding)
    if verdict.schedule is None:
        raise Error(f"{start}: infeasible, so no start: {verdict.violations[0]}")
    return verdict.schedule
