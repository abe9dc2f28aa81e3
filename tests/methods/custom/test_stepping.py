"""`Colony`: stepping gives what `run` gives, and every backend shows the same pheromone."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import random_project

from gpu_aco import Colony, Evaluator, InputError, Settings, compare, generate, grid, run_study
from gpu_aco.report.pages.colony import entropy

PROJECTS = [generate(20, 6), random_project(3, 12, 4)]
SETTINGS = grid(
    method=["aco", "hantco"], update=["elite", "diff", "all"], patience=6, max_iterations=15
)


def history(project, settings, backend, runs=21):
    colony, tables = Colony(project, settings, runs=runs, backend=backend), []
    for iterations in (0, 1, 3, 100):
        colony.step(iterations)
        table = colony.pheromone
        tables.append((table if isinstance(table, np.ndarray) else table.get()).tolist())
    return tables, colony.iterations.tolist(), [list(each) for each in colony.best]


@pytest.mark.quick
@pytest.mark.parametrize("settings", SETTINGS, ids=repr)
def test_stepping_equals_run(backend, settings):
    for project, runs in zip(PROJECTS, (40, 1), strict=True):
        study = run_study(project, settings, repeats=runs, backend="numpy")
        found = history(project, settings, backend.name, runs)
        assert found[1] == [run["iterations"] for run in study.runs()]
        assert found[2] == [list(study.schedule(run)) for run in study.runs()]
        assert found[0] == history(project, settings, "numpy", runs)[0]


def test_the_gpu_shows_the_same_and_keeps_it_there(cuda):
    for project, settings in zip(PROJECTS * 2, SETTINGS[1:], strict=False):
        assert history(project, settings, "cuda") == history(project, settings, "numpy")
    assert hasattr(Colony(PROJECTS[0], backend="cuda").pheromone, "__cuda_array_interface__")


def test_one_step_by_hand(small):
    colony = Colony(small, Settings(method="aco", ants=1))
    assert colony.best == [] and entropy(colony.pheromone) == pytest.approx([1])
    colony.step()
    # Task b: 1.5 evaporates to 1.35, and the ant deposits 0.05 as the local and the global best.
    table, chosen = colony.pheromone[0], colony.best[0].assignment[1]
    assert (table[1, chosen], table[1, 1 - chosen]) == pytest.approx((1.45, 1.35))
    assert table[0].tolist() == [1.5, 0]
    with pytest.raises(InputError, match="hantco or aco"):
        Colony(small, Settings(method="tabu"))


def on_host(array):
    return array if isinstance(array, np.ndarray) else array.get()


def max_min(backend, settings=SETTINGS[0]):
    colony, seen = (
        Colony(PROJECTS[0], settings, runs=3, backend=backend, update=False, name="m"),
        [],
    )
    while colony.step():
        ants, objectives = on_host(colony.ants), on_host(colony.objectives)
        table = 0.8 * on_host(colony.pheromone)
        table[np.arange(3)[:, None], np.arange(20), ants[range(3), objectives.argmin(axis=1)]] += 1
        colony.pheromone = table
        colony.pheromone = colony.pheromone  # on a GPU, an array that lies there
        seen.append((ants.tolist(), objectives.tolist()))
    return colony, seen


@pytest.mark.parametrize("settings", SETTINGS[::2], ids=repr)
def test_looking_at_the_ants_changes_no_answer(backend, settings):
    colony = Colony(PROJECTS[0], settings, runs=5, backend=backend.name)
    colony.step(3)
    durations, costs = (evaluate := Evaluator(PROJECTS[0]))(colony.ants[2])
    assert colony.objectives[2].tolist() == evaluate.objective(durations, costs, 1).tolist()
    colony.pheromone = colony.pheromone
    colony.step(100)
    tables, iterations, best = history(PROJECTS[0], settings, "numpy", 5)
    assert (colony.pheromone.tolist(), colony.iterations.tolist()) == (tables[-1], iterations)
    assert [list(each) for each in colony.best] == best


@pytest.mark.parametrize("update", [True, False])
def test_ants_follow_the_pheromone_that_is_assigned(small, update):
    colony = Colony(small, Settings(method="aco"), runs=2, update=update)
    colony.pheromone = [[2, 0], [0, 2], [2, 0], [0, 2]]
    colony.step()
    assert (colony.ants == [0, 1, 0, 1]).all() and (colony.pheromone[0, 1, 1] == 2) != update
    for bad in (-1, np.nan, np.ones(3), "x"):
        with pytest.raises(InputError, match="pheromone must be"):
            colony.pheromone = bad


@pytest.mark.parametrize("settings", [SETTINGS[0], replace(SETTINGS[3], alpha=2, beta=1)], ids=repr)
def test_a_steered_colony_is_the_same_on_a_gpu(cuda, settings):
    assert max_min("cuda", settings)[1] == max_min("numpy", settings)[1]


def test_a_steered_colony_goes_into_a_comparison():
    colony, _ = max_min("auto")
    tables = compare(run_study(PROJECTS[0], SETTINGS[0], repeats=3), others=[colony])
    assert tables["results_duration"][0]["m"] == pytest.approx(
        np.mean([s.duration for s in colony.best])
    )
    with pytest.raises(InputError, match="the study has no runs of"):
        compare(run_study(PROJECTS[1], repeats=1), others=[colony])
