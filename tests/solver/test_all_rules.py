"""Under all the rules, against a search of every team and every hour."""

import os
from functools import cache

import pytest
from all_rules import Plain, mixed_project
from helpers import WEBSHOP, needs_exact

from gpu_aco import Notice, UnmetError, front, generate, solve
from gpu_aco.bounds.general import GeneralBounds
from gpu_aco.project.project import expansion_of

SEEDS = range(int(os.environ.get("MIXED_PROJECTS", 10)))
with_speeds_or_not = pytest.mark.parametrize("speeds", [False, True], ids=["alike", "speeds"])


@cache
def known(seed, calendars, speeds):
    """The project, a horizon that holds its shortest schedule, and all that is best within it."""
    project = mixed_project(seed, calendars=calendars, speeds=speeds)
    horizon = solve(project, exact=False).duration + 3
    return project, horizon, Plain(project).frontier(horizon)


def assert_optimal(seed, calendars, speeds, exact):
    project, horizon, frontier = known(seed, calendars, speeds)
    check = Plain(project).check
    solutions = [shortest := solve(project, exact=exact)]
    assert check(shortest.schedule)[:2] == frontier[0][:2]
    for deadline in {min(duration for _, duration, _ in frontier), horizon}:
        solutions.append(cheapest := solve(project, deadline=deadline, exact=exact))
        least = min((late, cost) for late, duration, cost in frontier if duration <= deadline)
        assert check(cheapest.schedule)[::2] == least
    solutions.append(affordable := solve(project, budget=float(frontier[0][2]), exact=exact))
    assert check(affordable.schedule)[:2] == frontier[0][:2]
    assert all(
        each.bound <= each.value and each.lateness_bound <= each.lateness for each in solutions
    )
    return solutions


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("calendars", "speeds"), [(True, False), (True, True), (False, True)])
def test_the_search_finds_the_optimum_and_no_bound_exceeds_it(seed, calendars, speeds, native):
    assert_optimal(seed, calendars, speeds, exact=False)
    project, horizon, frontier = known(seed, calendars, speeds)
    bounds, units = GeneralBounds(problem := expansion_of(project).general_problem), problem.units
    for lateness, duration, cost in frontier:
        assert units.hours(bounds.lateness) <= lateness
        assert units.hours(bounds.duration) <= duration
        assert units.money(bounds.cost(units.ticks_within(duration))) <= cost
    points = front(project, exact=False, time_limit=1).points
    least_late = [(d, c) for late, d, c in frontier if late == frontier[0][0]]
    assert [(p.duration, p.cost) for p in points if p.duration <= horizon] == least_late


@needs_exact
@with_speeds_or_not
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("calendars", [True, False])
def test_the_exact_model_alone_proves_the_same_optimum(seed, calendars, speeds, native, no_search):
    project, _, frontier = known(seed, calendars, speeds)
    assert all(each.optimal for each in assert_optimal(seed, calendars, speeds, exact=True))
    if too_short := min(duration for _, duration, _ in frontier):
        with pytest.raises(UnmetError, match="no schedule meets"):
            solve(project, deadline=too_short - 1, exact=True)


@pytest.mark.quick
@with_speeds_or_not
@pytest.mark.parametrize("seed", range(15))
def test_larger_plans_are_feasible_and_early_also_with_no_compiler(seed, speeds):
    project = mixed_project(seed, tasks=14, people=5, speeds=speeds)
    with pytest.warns(Notice, match="priority rule"):
        Plain(project).check(solve(project, backend="numpy", exact=False).schedule)
    Plain(project).check(solve(project, time_limit=0.1, exact=False).schedule)


def test_every_task_of_the_papers_problem_starts_as_early_as_it_can(native):
    for schedule in [
        solve(WEBSHOP, exact=False).schedule,
        *(p.schedule for p in front(WEBSHOP, time_limit=0.5, exact=False).points),
    ]:
        rows = {row.task: row for row in schedule}
        for task in schedule.project.tasks:
            own = rows[task.id]
            busy = [r for r in rows.values() if r.resource == own.resource and r != own]
            for hour in range(
                max((rows[name].finish for name in task.predecessors), default=0), own.start
            ):
                assert any(max(r.start, hour) < min(r.finish, hour + task.hours) for r in busy)


def test_a_generated_project_with_fractions_and_dates(native):
    project = generate(300, 70, rules="all")
    assert len(expansion_of(project).features) == 8
    for goal in ({}, {"mode": "cost"}, {"mode": "balanced"}):
        found = solve(project, time_limit=0.5, **goal)
        assert found.lower_bound <= found.duration and found.duration * 4 % 1 == 0
