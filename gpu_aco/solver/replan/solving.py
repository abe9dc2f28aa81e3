"""Plans again from a previous plan: what has begun stays, and the rest is solved anew."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gpu_aco.model.calendar import When
from gpu_aco.model.errors import InputError, UnmetError, money, notify
from gpu_aco.model.hours import hours_of, minutes_of
from gpu_aco.model.progress import has_begun
from gpu_aco.problem.left_shift import with_dummies
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import Project, at_status, expansion_of, problem_of
from gpu_aco.schedule.schedule import Schedule, teams_of, times_of
from gpu_aco.schedule.verdict import Entry, verdict_on
from gpu_aco.solver.options import GoalRequest, SearchOptions
from gpu_aco.solver.replan.old_plan import OldPlan, PreviousTask
from gpu_aco.solver.replan.progress import (
    has_newer_progress,
    with_edited_dates,
    with_old_teams,
    with_past_work,
)
from gpu_aco.solver.replan.started_work import StartedWork
from gpu_aco.solver.single.previous_plan import PreviousPlan
from gpu_aco.solver.single.solving import solve_project
from gpu_aco.solver.solution import Move, Solution


def solve_from(
    project: Project,
    entries: Sequence[Entry],
    since: When | None,
    request: GoalRequest,
    options: SearchOptions,
) -> Solution:
    """Begins with an earlier plan's rows.

    Where the project has newer progress, that says what is left, and the plan says who is on it.
    Otherwise what the plan began before `since` stays as it is.
    """
    old, dates = OldPlan(project, entries), expansion_of(project).dates
    minute = 0 if since is None else max(dates.beginning(since), 0)
    has_news = has_newer_progress(project, old)
    project = with_edited_dates(project, old)
    if since is not None and (has_news or minute < dates.status):
        project = at_status(project, since)
    if has_news:
        project = with_old_teams(project, old)
    if since is not None and not has_news:
        solution = _solve_rest(with_past_work(project, old, minute), old, minute, request, options)
    else:
        fault = "" if has_news else _as_it_is(project, old)[1]
        if fault:
            notify(f"the earlier plan no longer fits, and is repaired: {fault}")
        previous = _previous_plan(project, old.tasks, feasible=not (has_news or fault))
        solution = solve_project(project, request, options, previous)
    moved = _moves(solution.schedule, old.tasks)
    return replace(solution, moved=moved, dropped=tuple(old.gone), old_duration=old.duration)


def _solve_rest(
    project: Project, old: OldPlan, since: int, request: GoalRequest, options: SearchOptions
) -> Solution:
    """Solves the remaining project, with the cost of the started work taken off the budget."""
    unchanged, begun = _as_it_is(project, old)[0], dict(old.tasks)
    weights = Objective.of(expansion_of(project).general_problem, request.weight)
    while True:
        kept = StartedWork(project, begun, since)
        rest = kept.rest()
        previous = _previous_plan(
            rest, old.tasks | kept.fixed, unchanged is not None and kept.is_whole
        )
        found = solve_project(rest, _for_rest(request, weights, kept, rest), options, previous)
        if not (pushed := kept.pushed(found.schedule)):
            return _whole(found, kept.joined(found.schedule), kept, weights)
        if unchanged is not None:
            return _whole(found, unchanged, kept, weights)
        for name in pushed:
            notify(f"task {name} is planned again: what it waits for cannot be done in time")
            del begun[name]


def _for_rest(
    request: GoalRequest, weights: Objective, kept: StartedWork, rest: Project
) -> GoalRequest:
    """With the weights of the whole project's objective, for the ticks of the rest."""
    if request.budget is not None:
        if request.budget < kept.cost:
            raise UnmetError(
                f"the work that has begun costs {money(kept.cost)}, which is over the budget"
            )
        if kept.cost:
            notify(f"the work that has begun takes {money(kept.cost)} of the budget")
        request = replace(request, budget=round(request.budget - kept.cost_outside_rest, 9))
    units, whole = problem_of(rest).units, expansion_of(kept.project).general_problem.units
    finer, cheaper = units.tick / whole.tick, units.money(1) / whole.money(1)
    return replace(request, weights=Objective(weights.per_hour * finer, weights.per_cost * cheaper))


def _whole(found: Solution, schedule: Schedule, kept: StartedWork, weights: Objective) -> Solution:
    """The solution of the whole project, with the bounds that were found for the rest."""
    units = expansion_of(kept.project).general_problem.units

    def value_of(duration: float, cost: float) -> float:
        weighted = weights(minutes_of(duration) / units.tick, cost / units.money(1))
        return {"duration": duration, "cost": cost, "weighted": weighted}[found.minimised]

    value = value_of(schedule.duration, schedule.cost)
    bound = min(found.bound + value_of(0, kept.cost_outside_rest), value)
    # A task that was due before hour 0 is that much later than the rest knows.
    overdue = 0 if kept.pushed(found.schedule) else schedule.lateness - found.lateness
    return replace(
        found,
        schedule=schedule,
        value=value,
        bound=value if math.isclose(bound, value, rel_tol=1e-12) else bound,
        lateness_bound=hours_of(minutes_of(found.lateness_bound + overdue)),
    )


def _as_it_is(project: Project, old: OldPlan) -> tuple[Schedule | None, str]:
    """The earlier plan as a schedule of this project, or else why it is none."""
    try:
        verdict = verdict_on(project, old.entries)
    except InputError:
        return None, "it names people who are gone"
    return verdict.schedule, next(iter(verdict.violations), "")


def _previous_plan(project: Project, old: dict[str, PreviousTask], feasible: bool) -> PreviousPlan:
    expansion, position = expansion_of(project), expansion_of(project).staff.position
    problem = expansion.general_problem.in_minutes
    members = np.zeros((problem.tasks, problem.resources), bool)
    starts = np.full(problem.tasks, -1)
    for index, task in enumerate(expansion.work):
        if was := old.get(task.id):
            members[index, [position[name] for name in was.people if name in position]] = (
                task.people > 0
            )
            starts[index] = max(was.start, 0)
    if feasible:
        starts = with_dummies(problem, members.nonzero()[1], starts[: len(expansion.work)])
    return PreviousPlan(members, starts, feasible)


def _moves(schedule: Schedule, old: dict[str, PreviousTask]) -> tuple[Move, ...]:
    expansion, starts = expansion_of(schedule.project), times_of(schedule).starts.tolist()
    moves = []
    for task, team, start in zip(expansion.work, teams_of(schedule), starts, strict=True):
        people = tuple(expansion.staff.ids[person] for person in team)
        if not (was := old.get(task.id)):
            continue
        goes_on = has_begun(task, expansion.dates) and was.start < expansion.dates.status
        if (task.people and set(was.people) != set(people)) or (was.start != start and not goes_on):
            moves.append(Move(task.id, was.people, people, hours_of(was.start), hours_of(start)))
    return tuple(sorted(moves, key=lambda move: move.start))
