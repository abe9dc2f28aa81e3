"""The CUDA backend against the CPU's: on the emulator, and on a real device where there is one."""

import pytest
from all_rules import mixed_project
from helpers import COLONIES, evaluated, projects, random_assignments, random_project, results
from hypothesis import given
from hypothesis import strategies as st

from gpu_aco import Project, Resource, Settings, Task, front, generate, grid, run_study, solve
from gpu_aco.backends.choice import choose
from gpu_aco.project.project import paper_problem_of

NUMPY = choose("numpy")
MEDIUM = generate(30, 6, 40, 9)
MODES = ["duration", "balanced", "cost"]


def test_every_method_update_and_mode(cuda):
    methods = grid(
        method=["aco", "hantco", "heuristic", "tabu", "ea"],
        mode=MODES,
        update=["elite", "diff", "all"],
        patience=8,
    )
    cases = [(MEDIUM, settings, range(9)) for settings in methods]
    assert results(cuda, cases) == results(NUMPY, cases)


def test_odd_sizes_in_one_launch(cuda):
    one = Project([Task("only", 5)], [Resource("x", 1), Resource("y", 2)])
    sizes = [one, MEDIUM, random_project(3, 17, 3, 40_000)]
    ants = grid(ants=[1, 2, 33, 130], mode="balanced", update="all", patience=3)
    cases = [(project, settings, range(5)) for project in sizes for settings in ants]
    assert results(cuda, cases) == results(NUMPY, cases)


@pytest.mark.parametrize(
    "shape", [(1000, 40, 4000), (8000, 9, 8000), (9, 700, 5), (40, 60, 700)], ids=str
)
def test_many_tasks_resources_or_links(cuda, shape):
    settings = grid(method="aco", alpha=[1, 2], max_iterations=3)
    cases = [(generate(*shape), each, range(3)) for each in settings]
    assert results(cuda, cases) == results(NUMPY, cases)


@given(projects(), COLONIES, st.integers(1, 12))
def test_extreme_parameters(cuda, project, settings, runs):
    cases = [(project, settings, range(runs))]
    assert results(cuda, cases) == results(NUMPY, cases)


def test_local_search_equals_native(cuda, native):
    searches = grid(
        method="hantco-ls",
        mode=MODES,
        update=["elite", "diff", "all"],
        max_iterations=3,
        ants=3,
        beta=1,
    )
    sizes = [generate(40, 8, 150), random_project(5, 25, 4, 40_000)]
    cases = [(project, settings, range(2)) for project in sizes for settings in searches]
    found = results(cuda, cases)
    assert found == results(native, cases)
    assert max(iterations for _, _, iterations, _, _ in found.values()) == 3


def test_the_search_for_teams_equals_native(cuda, native):
    pools = Project(
        [Task(f"t{i}", 1 + i % 4, people=1 + i % 3) for i in range(9)], [Resource("p", count=4)]
    )
    shapes = [
        pools,
        mixed_project(1, 9, 4),
        *(generate(12, people, rules="all") for people in (5, 70, 140)),
        generate(12, 5, rules="efficiency,hours-by"),
        mixed_project(2, 9, 4, speeds=True),
    ]
    settings = grid(
        method="hantco-ls", weight=[1, 0.5], update=["elite", "all"], max_evaluations=1500
    )
    cases = [(project, each, range(2)) for project in shapes for each in settings[::3]]
    cases.append((shapes[2], Settings(method="hantco-ls", update="diff", max_iterations=3), [0]))
    assert results(cuda, cases) == results(native, cases)


def test_batch_evaluation(cuda):
    problem = paper_problem_of(MEDIUM)
    rows = random_assignments(problem, 200)
    assert evaluated(cuda, problem, rows) == evaluated(NUMPY, problem, rows)


def test_solve_and_front(cuda, small, monkeypatch):
    monkeypatch.setattr(type(cuda), "searchers", 4)
    solution = solve(small, budget=270, backend="cuda")
    assert (solution.duration, solution.cost, solution.backend) == (9, 240, "cuda")
    points = front(small, backend="cuda", time_limit=60).points
    assert [(point.duration, point.cost) for point in points] == [(7, 280), (9, 240)]


def test_a_time_limit_ends_every_run(cuda):
    settings = Settings(time_limit=0.05, patience=10**9)
    assert len(run_study(MEDIUM, settings, repeats=20, backend=cuda.name).runs()) == 20
