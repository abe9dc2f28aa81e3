"""Plans again from a previous plan: what has begun stays, and the rest is solved anew."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gpu_aco.model.errors import InputError, UnmetError, listing, money, notify
from gpu_aco.model.hours import hours_of, minutes_of
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import Project, expansion_of, problem_of
from gpu_aco.schedule.schedule import Schedule, teams_of, times_of
from gpu_aco.schedule.verdict import Entry, respelled, verdict_on
from gpu_aco.solver.options import GoalRequest, SearchOptions
from gpu_aco.solver.replan.started_work import PreviousTask, StartedWork
from gpu_aco.solver.single.previous_plan import PreviousPlan
from gpu_aco.solver.single.solving import solve_project
from gpu_aco.solver.solution import Move, Solution


def solve_from(
    project: Project,
    entries: Sequence[Entry],
    since: int | None,
    request: GoalRequest,
    options: SearchOptions,
) -> Solution:
    """Begin with an earlier plan's rows. What it began before the minute `since` stays."""
    old = _old_tasks(project, entries)
    if since is None:
        solution = solve_project(
            project, request, options, _previous_plan(project, old, _fits(project, entries))
        )
    else:
        solution = _solve_rest(project, old, since, request, options)
    return replace(solution, moved=_moves(solution.schedule, old))


def _solve_rest(
    project: Project,
    old: dict[str, PreviousTask],
    since: int,
    request: GoalRequest,
    options: SearchOptions,
) -> Solution:
    """Solves the remaining project, with the cost of the started work taken off the budget."""
    kept = StartedWork(project, old, since)
    rest, whole = kept.rest(), expansion_of(project).general_problem
    if request.budget is not None:
        if request.budget < kept.cost:
            raise UnmetError(
                f"the work that has begun costs {money(kept.cost)}, which is over the budget"
            )
        if kept.cost:
            notify(f"the work that has begun takes {money(kept.cost)} of the budget")
        request = replace(request, budget=round(request.budget - kept.cost_outside_rest, 9))
    # The weights of the whole project's objective, for the ticks of the rest.
    weights = Objective.of(whole, request.weight)
    units = problem_of(rest).units
    finer, cheaper = units.tick / whole.units.tick, units.money(1) / whole.units.money(1)
    request = replace(
        request, weights=Objective(weights.per_hour * finer, weights.per_cost * cheaper)
    )
    begun = {expansion_of(project).work[task].id for task in kept.tasks}
    moving = {name: was._replace(people=()) if name in begun else was for name, was in old.items()}
    found = solve_project(rest, request, options, _previous_plan(rest, moving, feasible=False))
    schedule = kept.joined(found.schedule)
    value = {
        "duration": found.value,
        "cost": schedule.cost,
        "weighted": found.value + weights.per_cost * kept.cost_outside_rest / whole.units.money(1),
    }[found.minimised]
    overdue_at_the_start = schedule.lateness - found.lateness
    return replace(
        found,
        schedule=schedule,
        value=value,
        bound=value if found.value <= found.bound else found.bound + value - found.value,
        lateness_bound=hours_of(minutes_of(found.lateness_bound + overdue_at_the_start)),
    )


def _old_tasks(project: Project, entries: Sequence[Entry]) -> dict[str, PreviousTask]:
    old: dict[str, PreviousTask] = {}
    for entry in respelled(project, entries):
        known = old.get(entry.task, PreviousTask((), max(minutes_of(entry.start), 0)))
        old[entry.task] = known._replace(people=(*known.people, *filter(None, [entry.resource])))
    ids = {task.id for task in project.tasks}
    if ids.isdisjoint(old):
        raise InputError("the start is a schedule of another project: they share no task")
    if gone := [name for name in old if name not in ids]:
        notify(f"the project no longer has these tasks of the earlier plan: {listing(gone)}")
    return old


def _fits(project: Project, entries: Sequence[Entry]) -> bool:
    try:
        fault = next(iter(verdict_on(project, entries).violations), "")
    except InputError:
        fault = "it names tasks or people that are gone"
    if fault:
        notify(f"the earlier plan no longer fits, and is repaired: {fault}")
    return not fault


def _previous_plan(project: Project, old: dict[str, PreviousTask], feasible: bool) -> PreviousPlan:
    expansion = expansion_of(project)
    members = np.zeros((len(expansion.work), len(expansion.staff.ids)), bool)
    starts = np.full(len(expansion.work), -1)
    for index, task in enumerate(expansion.work):
        if task.id in old:
            members[index, _positions(project, old[task.id].people)] = True
            starts[index] = old[task.id].start
    return PreviousPlan(members, starts, feasible)


def _positions(project: Project, people: Sequence[str]) -> list[int]:
    position = expansion_of(project).staff.position
    return sorted({position[name] for name in people if name in position})


def _moves(schedule: Schedule, old: dict[str, PreviousTask]) -> tuple[Move, ...]:
    expansion, starts = expansion_of(schedule.project), times_of(schedule).starts.tolist()
    moves = []
    for task, team, start in zip(expansion.work, teams_of(schedule), starts, strict=True):
        people = tuple(expansion.staff.ids[person] for person in team)
        if (was := old.get(task.id)) and (set(was.people), was.start) != (set(people), start):
            moves.append(Move(task.id, was.people, people, hours_of(was.start), hours_of(start)))
    return tuple(sorted(moves, key=lambda move: move.start))
