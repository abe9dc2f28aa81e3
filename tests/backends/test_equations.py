"""The paper's equations against numbers worked out here, on the NumPy reference.

test_backends.py holds the kernels to that reference.
"""

import numpy as np
import pytest
from helpers import evaluated
from pytest import approx

from gpu_aco import Project, Resource, Settings, Task, run_study
from gpu_aco.backends.numpy.colony import Colonies
from gpu_aco.kernels import random
from gpu_aco.kernels.power import exp_two, log_two
from gpu_aco.methods.paper.colony import appeal, colony_job
from gpu_aco.methods.paper.priority_rules import apply_rule
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import paper_problem_of

# One task and three resources, so that a colony's pheromone is three numbers.
CHOICE = Project([Task("t", 8)], [Resource("x", 10), Resource("y", 20), Resource("z", 60)])


def colony(runs=1, **parameters):
    settings = Settings(**{"method": "aco", "ants": 3} | parameters)
    return Colonies(colony_job(paper_problem_of(CHOICE), settings, np.arange(runs)))


def learn(colonies, slots, scores):
    colonies.learn(np.array(slots, np.int16)[:, None, None], np.array(scores, float)[:, None])
    return colonies.pheromone.levels[:, 0].tolist()


def test_objective(small):
    # 14 hours in all; cmax - cmin = 14 × (30 - 10) = 280.
    assert Objective.of(paper_problem_of(small), 0.25)(7, 280) == approx(0.25 * 7 / 14 + 0.75 * 1)
    assert Objective.of(paper_problem_of(small), 0)(9, 240) == approx(240 / 280)


def test_equal_salaries_leave_duration_alone():
    project = Project([Task("a", 5), Task("b", 5)], [Resource("x", 10), Resource("y", 10)])
    assert Objective.of(paper_problem_of(project), 0)(5, 100) == 0.5


def test_conflict_fixing(small, backend):
    # The order is a, b (earliest start 0), d (2), c (4). With a, b and c on Ann, b waits for a.
    durations, costs, starts = evaluated(
        backend, paper_problem_of(small), [[0, 0, 0, 1], [0, 1, 1, 1]]
    )
    assert starts == [[0, 4, 6, 6], [0, 0, 7, 2]]
    assert (durations, costs) == ([11, 10], [240, 340])


def test_a_milestone_occupies_nobody(backend):
    tasks = [
        Task("long", 9),
        Task("short", 1),
        Task("gate", 0, {}, ["short"]),
        Task("z", 2, {}, ["gate"]),
    ]
    problem = paper_problem_of(Project(tasks, [Resource("x", 1), Resource("y", 1)]))
    assert evaluated(backend, problem, [[0, 1, 0, 1]])[2] == [[0, 0, 1, 1]]


def test_elite_evaporates_then_rewards_the_local_and_global_best():
    colonies = colony()
    # 1.5 × 0.9 = 1.35. The best ant chose y, and is the global best too: 2 × 0.05.
    assert learn(colonies, [0, 1, 2], [5, 3, 4]) == approx([1.35, 1.45, 1.35])
    # Now the local best is z, and the global best is still y.
    assert learn(colonies, [0, 0, 2], [5, 5, 4]) == approx([1.215, 1.305 + 0.05, 1.215 + 0.05])


def test_a_tie_keeps_the_earlier_ant():
    assert learn(colony(), [2, 1, 0], [3, 3, 3]) == approx([1.35, 1.35, 1.45])


def test_the_floor():
    assert learn(colony(evaporation=1), [0, 0, 0], [1, 2, 3]) == approx([0.15, 0.05, 0.05])


def test_all_deposits_by_rank():
    # The ants are third, first and second; the first two chose x.
    expected = [1.35 + 0.05 / 3 + 0.05 / 1, 1.35 + 0.05 / 2, 1.35]
    assert learn(colony(update="all"), [0, 0, 1], [9, 1, 4]) == approx(expected)


def test_diff_turns_to_the_worst_ants_while_its_counter_lasts():
    colonies = colony(update="diff", evaporation=0, counter=0)
    # Variety (10 - 5) / 10 = 0.5: the best, on x, leaves 0.05 / 0.5 and 0.05 / 1. The counter is 1.
    assert learn(colonies, [0, 1, 2], [5, 8, 10]) == approx([1.65, 1.5, 1.5])
    # Variety 0.05: the local worst, on y, leaves 1; the global worst, on z, 0.05 / 1.
    assert learn(colonies, [0, 1, 2], [7.6, 8, 7.6]) == approx([1.65, 2.5, 1.55])
    # The counter is spent: the local best, on z, leaves 1; the global best 0.05 / 2 stalls.
    assert learn(colonies, [0, 1, 2], [8, 8, 7.6]) == approx([1.675, 2.5, 2.55])
    # No variety at all: the divisor is held at 0.01.
    assert learn(colonies, [1, 1, 1], [8, 8, 8]) == approx([1.675 + 0.05 / 3, 7.5, 2.55])


def test_hantco_starts_from_the_rule():
    levels = colony(method="hantco", mode="cost").pheromone.levels
    assert levels[:, 0].tolist() == [45, 1.5, 1.5]


def test_appeal():
    # Salaries 10, 20 and 60 have a mean of 30. All are contested alike.
    thrift = np.array([30.3 / 10.3, 30.3 / 20.3, 30.3 / 60.3])
    assert appeal(paper_problem_of(CHOICE), 0.25, 2) == approx(2 + 0.25 + 0.75 * thrift)


@pytest.mark.parametrize(("alpha", "beta"), [(1, 0), (2, 0), (0.5, 0), (0, 0), (1, 2), (1e6, 0)])
def test_roulette_frequencies_follow_eq_9(alpha, beta):
    pheromone = colony(runs=2000, ants=50, alpha=alpha, beta=beta, mode="cost").pheromone
    levels = np.array([1, 3, 6])
    pheromone.levels[:] = levels[:, None]
    choices = pheromone.sample(random.run_keys(0, np.arange(2000)), 0)
    weights = (levels / 6) ** alpha * appeal(paper_problem_of(CHOICE), 0, 1) ** beta
    # The standard error of a share of 100,000 draws is at most 0.0016.
    shares = np.bincount(choices.ravel(), minlength=3) / choices.size
    assert shares == approx(weights / weights.sum(), abs=0.005)


def test_the_kernels_roulette_follows_eq_9(native):
    # With one ant and one iteration, a run's result is one spin.
    settings = Settings(method="aco", mode="cost", ants=1, max_iterations=1, beta=2)
    costs = [
        run["cost"] for run in run_study(CHOICE, settings, repeats=20_000, backend="native").runs()
    ]
    weights = appeal(paper_problem_of(CHOICE), 0, 1) ** 2
    shares = np.unique(costs, return_counts=True)[1] / len(costs)
    assert shares == approx(weights / weights.sum(), abs=0.011)


def test_stopping_rule_and_counts(backend):
    # Every ant takes 8 hours, so only ACO's first iteration finds a new best.
    for settings, iterations in [
        (Settings(method="aco"), 151),
        (Settings(), 150),
        (Settings(patience=7), 7),
        (Settings(max_iterations=5), 5),
        (Settings(max_evaluations=2410), 200),
    ]:
        [run] = run_study(CHOICE, settings, repeats=1, backend=backend.name).runs()
        counts = run["iterations"], run["evaluations"], run["dominant_operations"]
        assert counts == (iterations, 12 * iterations, 3 * iterations)


def test_priority_rules():
    tasks = [Task("a", 1), Task("b", 5), Task("c", 2, {}, ["b"])]
    problem = paper_problem_of(Project(tasks, [Resource("x", 20), Resource("y", 10)]))

    def assignment(rule, weight=1):
        return apply_rule(problem, rule, Objective.of(problem, weight)).assignment.tolist()

    assert (
        assignment("sls-desc") == assignment("auto") == [1, 0, 1]
    )  # b, which has a successor, goes first
    assert assignment("sls-asc") == [0, 1, 0]
    assert assignment("rs-asc") == assignment("auto", 0) == [1, 1, 1]
    assert assignment("rs-desc") == [0, 0, 0]
    # SLS has 7 hours and cost 130, RS 8 and 80: RS is better below a weight of 5 / 6.
    assert (assignment("auto", 0.8), assignment("auto", 0.85)) == ([1, 1, 1], [1, 0, 1])


def test_powers_are_good_to_six_digits():
    x = np.linspace(-60, 0, 1001, dtype=np.float32)
    assert exp_two(x) == approx(2.0 ** x.astype(float), rel=1e-6, abs=0)
    assert log_two(np.exp2(x)) == approx(x, abs=1e-5)


def test_the_generator_is_pinned():
    assert random.mix(np.array([1], np.uint32)).tolist() == [0x514E28B7]  # MurmurHash3's
    keys = random.run_keys(0, np.arange(3))
    assert keys.tolist() == [1381744417, 541172455, 3847119517]
    assert random.derive(random.stream_key(keys[:1], 0, 0), np.arange(3)).tolist() == [
        3702999842,
        113443918,
        2301806457,
    ]


def test_seeds_and_repeats_have_keys_of_their_own():
    keys = [random.run_keys(seed, np.arange(500)) for seed in (0, 1, 2, 2**32, 2**63 - 1)]
    assert len(np.unique(keys)) == 2500
