"""Tabu search, the evolutionary algorithm, and the batch evaluation under them."""

import numpy as np
import pytest
from helpers import assert_feasible, projects, results
from hypothesis import given, settings

from gpu_aco import Evaluator, InputError, Settings, generate, grid, run_study
from gpu_aco.backends.choice import choose
from gpu_aco.methods.rivals.tabu import Tabu
from gpu_aco.project.project import paper_problem_of

PROJECT = generate(50, 6)
RIVALS = {"method": ["tabu", "ea"], "operators": ["classic", "specialised"]}


def test_evaluation(small, backend):
    evaluate = Evaluator(small, backend=backend.name)
    durations, costs = evaluate([[0, 0, 0, 1], [0, 1, 0, 1]])
    # In the first, Ann does a, b and c in that order, so d runs from hour 6 to 11.
    assert (durations.tolist(), costs.tolist()) == ([11, 7], [240, 280])
    assert evaluate.objective(durations, costs, 0.5)[1] == pytest.approx(0.5 * 7 / 14 + 0.5)
    assert evaluate.capable.sum(axis=1).tolist() == [1, 2, 2, 1]
    assert_feasible(small, evaluate.schedule([0, 1, 0, 1]))


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 0, 0, 1]],
        [[0, 2, 0, 1]],
        [[0, -1, 0, 1]],
        [[0, 0, 1]],
        [[0.0, 0, 0, 1]],
        [0, 0, 0, 1],
        [[0, 0, 0, 1], [0]],
    ],
)
def test_bad_assignments_are_refused(small, rows):
    with pytest.raises(InputError):
        Evaluator(small)(rows)


@settings(max_examples=15)
@given(projects())
def test_a_run_depends_on_neither_backend_nor_batch(native, project):
    for each in grid(**RIVALS, weight=0.6, rule=["none", "auto"], patience=3):
        together = results(native, [(project, each, [0, 1, 2])])
        assert together[0, 2] == results(choose("numpy"), [(project, each, [2])])[0, 2]


def test_every_method_gets_the_same_budget(native):
    methods = ["aco", "hantco", "hantco-ls", "tabu", "ea"]
    tight = generate(50, 6, 200)  # no run ends early, at its bound
    study = run_study(tight, grid(method=methods, weight=0.9, max_evaluations=9000), repeats=3)
    for run in study.runs():
        assert (7000 if run["method"] == "hantco-ls" else 8999) < run["evaluations"] <= 9000


@pytest.mark.parametrize("mode", ["duration", "cost"])
def test_they_beat_random_sampling(mode):
    rivals = grid(**RIVALS, mode=mode, max_evaluations=3000)
    blind = Settings(method="aco", alpha=0, mode=mode, max_evaluations=3000)
    *means, sampled = (r[f"mean_{mode}"] for r in run_study(PROJECT, [*rivals, blind]).summary())
    assert max(means) < 0.97 * sampled
    assert means[2] < means[1]  # the specialised operators beat the classic ones


def test_a_priority_rule_seeds_them():
    seeded = grid(**RIVALS, mode="cost", rule=["auto", "none"], max_iterations=1)
    assert [row["optimal"] for row in run_study(PROJECT, seeded).summary()] == [True, False] * 3


@pytest.mark.parametrize(("score", "taken"), [(6, 1), (4, 0)], ids=["barred", "a new best"])
def test_a_tabu_move_is_taken_only_for_a_new_best(small, score, taken):
    tabu = Tabu(paper_problem_of(small), Settings(method="tabu", neighbours=2), np.arange(1))
    neighbours = np.array([[[0, 1, 0, 1], [0, 0, 1, 1]]])
    tabu.iteration = 3
    tabu.state |= {
        "moved": np.array([[1, 2]]),
        "free_from": np.array([[0, 4, 0, 0]]),
        "best_score": np.array([5]),
    }
    tabu.learn(neighbours, None, np.array([[score, 7]]))
    assert tabu.state["current"].tolist() == [neighbours[0, taken].tolist()]
    assert tabu.state["free_from"][0, 1 + taken] == 3 + 1 + 10
