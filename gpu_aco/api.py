"""The functions `solve` and `front` as users call them, with paths, dates and plain numbers."""

import sys
from datetime import date

from gpu_aco.backends.choice import choose_joint, cores
from gpu_aco.formats.files import AnyPath, as_project, read_entries
from gpu_aco.methods.settings import Settings, value_of
from gpu_aco.model import limits
from gpu_aco.model.calendar import as_when
from gpu_aco.model.errors import InputError
from gpu_aco.model.hours import exact_hours, hours_of
from gpu_aco.project.project import Project, at_status, expansion_of
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry, entries_of
from gpu_aco.solver.clock import Clock, running
from gpu_aco.solver.front.front import Front
from gpu_aco.solver.front.solving import front_of
from gpu_aco.solver.options import GoalRequest, SearchOptions
from gpu_aco.solver.replan.solving import solve_from
from gpu_aco.solver.single.solving import solve_project
from gpu_aco.solver.solution import Solution


def solve(
    project: Project | AnyPath,
    *,
    mode: str = "duration",
    weight: float | None = None,
    deadline: float | date | None = None,
    budget: float | None = None,
    start: Schedule | Solution | AnyPath | None = None,
    since: float | date | None = None,
    time_limit: float | None = None,
    exact: bool | None = None,
    seed: int = 0,
    backend: str = "auto",
    threads: int | None = None,
    device: int = 0,
    encoding: str | None = None,
) -> Solution:
    """Find one good schedule, and prove how good it is.

    The goal is first the least lateness, and then what is asked for. The search ends when that is
    proven, at the time limit, or on Ctrl-C. A loop gets that result, and stops at its next call.

    Args:
        project: A project, or the path of one.
        mode: What to minimise: "duration", "cost", or "balanced" for half of each.
        weight: In place of a mode, duration's weight against cost, from 0 to 1.
        deadline: An hour, or a date (its end). The goal is then the cheapest plan that meets it.
        budget: The most that the plan may cost. Alone, it asks for the shortest plan within it.
        start: An earlier schedule, or its path. The result is never worse, and among equally good
            plans it changes the fewest people. One that no longer fits is repaired.
        since: An hour or a date, in place of the project's status. Nothing that is left starts
            before then. What `start` began before then stays, unless the project has newer
            progress.
        time_limit: In seconds. With none, the search also ends when it stalls, and after a minute.
        exact: Whether OR-Tools CP-SAT helps with the proof. By default it does if it is installed.
        seed: Of the random choices.
        backend: "auto", "cuda", "native" or "numpy".
        threads: How many CPU threads to use; by default all cores.
        device: The number of the CUDA device.
        encoding: The code page of files that are not Unicode.

    Returns:
        A verified schedule with its bounds.

    Raises:
        InputError: A file or an argument cannot be used.
        UnmetError: The deadline or the budget was not met.
        BackendError: The backend, or the exact solver, was asked for and cannot be used.
    """
    weight = value_of(
        Settings(mode=mode, weight=weight, seed=seed, time_limit=time_limit), "weight"
    )
    if budget is not None:
        limits.require("budget", budget, 0, 10**18)
    if 0 < weight < 1 and (deadline is not None or budget is not None):
        raise InputError("a deadline or a budget sets the goal: give no weight or balanced mode")
    with running(time_limit or limits.SOLVE_SECONDS, sys._getframe(1)) as clock:
        project = as_project(project, encoding)
        request = GoalRequest(weight=weight, deadline=_deadline(project, deadline), budget=budget)
        entries = None if start is None else _entries(start, encoding)
        options = _options(clock, time_limit, exact, seed, backend, threads, device)
        since = None if since is None else as_when("since", since)
        if entries is not None:
            return solve_from(project, entries, since, request, options)
        return solve_project(
            project if since is None else at_status(project, since), request, options, None
        )


def front(
    project: Project | AnyPath,
    *,
    time_limit: float | None = None,
    exact: bool | None = None,
    seed: int = 0,
    backend: str = "auto",
    threads: int | None = None,
    device: int = 0,
    encoding: str | None = None,
) -> Front:
    """Find the cheapest schedule for every duration, from the shortest plan to the cheapest.

    It ends when more effort brings nothing, at the time limit, or on Ctrl-C.

    Args:
        project: A project, or the path of one.
        time_limit: In seconds; 10 by default.
        exact: Whether OR-Tools CP-SAT helps with the proofs. By default it does if it is installed.
        seed: Of the random choices.
        backend: "auto", "cuda", "native" or "numpy".
        threads: How many CPU threads to use; by default all cores.
        device: The number of the CUDA device.
        encoding: The code page of files that are not Unicode.

    Returns:
        Verified schedules, each with a bound on its cost.

    Raises:
        InputError: A file or an argument cannot be used.
        BackendError: The backend, or the exact solver, was asked for and cannot be used.
    """
    Settings(seed=seed, time_limit=time_limit)  # checks them
    with running(time_limit or limits.FRONT_SECONDS, sys._getframe(1)) as clock:
        project = as_project(project, encoding)
        return front_of(project, _options(clock, time_limit, exact, seed, backend, threads, device))


def _options(
    clock: Clock,
    time_limit: float | None,
    exact: bool | None,
    seed: int,
    backend: str,
    threads: int | None,
    device: int,
) -> SearchOptions:
    return SearchOptions(
        backend=choose_joint(backend, threads, device, clock.at(1)),
        clock=clock,
        timed=bool(time_limit),
        seed=seed,
        threads=threads or cores(),
        exact=exact,
    )


def _deadline(project: Project, deadline: float | date | None) -> float | None:
    if isinstance(deadline, str | date):
        return hours_of(expansion_of(project).dates.end(as_when("deadline", deadline)))
    return None if deadline is None else exact_hours("deadline", deadline, 0, 10**12)


def _entries(start: Schedule | Solution | AnyPath, encoding: str | None) -> list[Entry]:
    start = start.schedule if isinstance(start, Solution) else start
    if isinstance(start, Schedule):
        return entries_of(start)
    return read_entries(start, encoding)
