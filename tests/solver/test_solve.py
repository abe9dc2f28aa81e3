"""`solve`, `front` and `hantco-ls`, against exhaustive search where that is possible."""

from threading import Event

import numpy as np
import pytest
from helpers import assert_feasible, exhaustive_front, projects, random_project, results
from hypothesis import given, settings

from gpu_aco import (
    BackendError,
    InputError,
    Notice,
    Project,
    Resource,
    Schedule,
    Settings,
    Task,
    UnmetError,
    front,
    generate,
    grid,
    run_study,
    solve,
)
from gpu_aco.backends.choice import choose
from gpu_aco.bounds.paper import Bounds
from gpu_aco.methods.search.paper import PaperSearches, greedy
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import paper_problem_of

pytestmark = pytest.mark.usefixtures("native")
HARD = generate(150, 8, 700)


@settings(max_examples=25)
@given(projects(7, 3))
def test_solve_finds_the_optimum(project):
    points, problem = exhaustive_front(project), paper_problem_of(project)
    duration, cost = points[len(points) // 2]
    for goal, best in [
        ({}, points[0]),
        ({"mode": "cost"}, points[-1]),
        ({"deadline": duration}, (duration, cost)),
        ({"budget": cost}, (duration, cost)),
    ]:
        solution = solve(project, exact=False, **goal)
        assert_feasible(project, solution.schedule)
        assert (solution.duration, solution.cost) == best, goal
        assert solution.bound <= solution.value
    objective = Objective.of(problem, 0.5)
    least = min(objective(hours, round(price * problem.units.scale)) for hours, price in points)
    assert solve(project, mode="balanced").value == pytest.approx(least)


@pytest.mark.parametrize("seed", [*range(30), 1118, 2018, 2038])
def test_the_front_is_the_exhaustive_one(seed):
    long = seed > 30  # tasks of hundreds of hours, with deep traps
    project = random_project(seed, 4 + long + seed % 4, 2 + seed % 3 // 2, 300 if long else 9)
    found = front(project, time_limit=100, exact=None if seed % 2 == 0 else False)
    assert [(point.duration, point.cost) for point in found.points] == exhaustive_front(project)
    for point in found.points:
        assert_feasible(project, point.schedule)
        assert point.cost_bound <= point.cost == point.schedule.cost


def test_hypervolume(small):
    # Of 14 hours, and of costs from 240 to 340: the points are (1/2, 2/5) and (9/14, 0).
    assert front(small).hypervolume == pytest.approx(2 / 14 * 3 / 5 + 5 / 14)


def test_optimal_means_that_the_bound_is_met(small):
    assert (solve(small).optimal, solve(small).gap) == (True, 0)
    # Four tasks of 3 hours and one of 2 take three resources 6, but the bound is 5.
    tasks = [*(Task(name, 3) for name in "abcd"), Task("e", 2)]
    solution = solve(Project(tasks, [Resource(i, 1) for i in "xyz"]), exact=False)
    assert (solution.duration, solution.lower_bound, solution.optimal) == (6, 5, False)
    assert solution.gap == pytest.approx(1 / 5)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({"deadline": 6}, "the lower bound is 7"),
        ({"budget": 239.99}, "the least cost is 240.0"),
        ({"deadline": 7, "budget": 270}, "the lower bound on its cost is 280.0"),
        ({"deadline": 8, "budget": 270}, "cheapest found costs 280.0"),
    ],
)
def test_impossible_goals_are_refused_with_the_bound(small, goal, message):
    with pytest.raises(UnmetError, match=message):
        solve(small, **goal)


def test_a_start_is_never_made_worse(small):
    good = solve(HARD, time_limit=0.5).schedule
    idle = Schedule(HARD, good.assignment, good.starts.astype(int) + 10**11)
    for start in (good, idle):
        solution = solve(HARD, start=start, time_limit=0.001, seed=1)
        assert (solution.duration, solution.cost) <= (good.duration, good.cost)
    with pytest.raises(InputError, match="another project"):
        solve(small, start=good)


def test_a_run_stops_at_its_bound():
    study = run_study(
        generate(100, 10),
        grid(method="hantco-ls", mode=["duration", "cost"], patience=10**9),
        repeats=3,
    )
    assert all(row["optimal"] and row["sd_duration"] == 0 for row in study.summary())


def test_hundreds_of_resources_are_packed_to_a_deadline(native):
    problem = paper_problem_of(generate(6000, 300))
    bounds, settings = Bounds(problem), Settings(method="hantco-ls", max_iterations=8)
    deadline = bounds.duration * 5 // 4
    job = PaperSearches(problem, bounds, settings, np.arange(1)).cheapen(greedy(problem), deadline)
    [(_, found)] = native.run([job], Event())
    assert (found.starts + problem.hours).max() <= deadline
    assert problem.cost(found.assignments[0]) < 1.01 * bounds.cost(deadline)


def test_threads_change_nothing():
    cases = [
        (HARD, s, [0]) for s in grid(method="hantco-ls", weight=[1, 0.9], ants=3, max_iterations=5)
    ]
    for case in cases:
        assert results(choose("native", 1), [case]) == results(choose("native", 3), [case])


def test_the_pheromone_steers_the_moves():
    steered, blind = (
        results(
            choose("native"),
            [(HARD, Settings(method="hantco-ls", weight=0.9, alpha=a, max_iterations=20), [0])],
        )
        for a in (1, 0)
    )
    assert steered != blind


def test_numpy_serves_and_says_what_it_lacks(small):
    with pytest.warns(Notice, match="no local search"):
        assert solve(small, deadline=8, backend="numpy").cost == 280
    with pytest.warns(Notice, match="sweep of weights"):
        points = front(small, backend="numpy", time_limit=2).points
    assert [point.cost for point in points] == [280, 240]
    with pytest.raises(BackendError, match="hantco-ls needs"):
        run_study(small, Settings(method="hantco-ls"), backend="numpy")


def test_a_chain_of_ten_thousand_tasks():
    tasks = [Task(str(i), 3, {}, [str(i + 1)] * (i < 9999)) for i in range(10_000)]
    solution = solve(Project(tasks, [Resource("x", 2), Resource("y", 1)]))
    assert (solution.duration, solution.cost, solution.optimal) == (30_000, 30_000, True)
    assert len(solution.schedule.critical_chain()) == 10_000
