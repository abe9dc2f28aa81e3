"""`Colony`: stepping gives what `run` gives, and every backend shows the same pheromone."""

import numpy as np
import pytest
from helpers import random_project

from gpu_aco import Colony, InputError, Settings, generate, grid, run_study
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
