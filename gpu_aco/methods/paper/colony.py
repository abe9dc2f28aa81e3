"""Makes the backend's job for ACO or HAntCO."""

import numpy as np

from gpu_aco.backends.protocol import UPDATES, ColonyParams, Job
from gpu_aco.kernels.power import log_two
from gpu_aco.methods.paper.priority_rules import apply_rule
from gpu_aco.methods.settings import Settings, iteration_cap, value_of
from gpu_aco.model.arrays import Floats, Ints, Numbers
from gpu_aco.problem.objective import Objective
from gpu_aco.problem.paper import PaperProblem

_LEAST_PHEROMONE = 1e-25  # stands for zero, which has no logarithm and leaves no wheel to spin


def colony_job(problem: PaperProblem, settings: Settings, repeats: Ints) -> Job:
    """HAntCO differs from ACO in its first best ant, whose path has sigma times the pheromone."""
    objective = Objective.of(problem, value_of(settings, "weight"))
    initial = np.full(len(problem.edges[0]), settings.pheromone_init)
    first_best, first_objective = None, float("inf")
    if settings.method == "hantco":
        plan = apply_rule(problem, value_of(settings, "rule"), objective)
        first_best, first_objective = plan.assignment, objective(*plan.measures(problem))
        initial[problem.edge_of(first_best)] *= settings.sigma
    ants = value_of(settings, "ants")
    rules = ColonyParams(
        deposit=settings.deposit,
        variety_threshold=settings.variety_threshold,
        keep=1 - settings.evaporation,
        floor=max(settings.pheromone_min, _LEAST_PHEROMONE),
        alpha=settings.alpha,
        update=UPDATES.index(settings.update),
        ants=ants,
        counter=settings.counter,
        patience=value_of(settings, "patience"),
        max_iterations=iteration_cap(settings, ants),
    )
    return Job(
        problem=problem,
        objective=objective,
        rules=rules,
        seed=settings.seed,
        repeats=repeats,
        time_limit=value_of(settings, "time_limit"),
        initial=np.maximum(initial, _LEAST_PHEROMONE).astype(np.float32),
        bias=_bias(problem, settings),
        first_best=first_best,
        first_objective=first_objective,
    )


def appeal(problem: PaperProblem, weight: float, base: float) -> Floats:
    """Eta of Eq. 9 for each resource: how little contested and how cheap it is (section 6.1).

    Its comparison is the hours it would get if every task were shared among its capable resources.
    """
    tasks, resources = problem.edges
    shares = problem.hours / np.maximum(np.diff(problem.first_edge), 1)
    comparison = np.bincount(resources, shares[tasks], problem.resources)
    return base + weight * _thrift(comparison) + (1 - weight) * _thrift(problem.salaries)


def _thrift(values: Numbers) -> Floats:
    """The mean over each value, softened so that zeros are allowed."""
    mean = float(values.mean()) or 1.0
    return 1.01 * mean / (values + 0.01 * mean)


def _bias(problem: PaperProblem, settings: Settings) -> Floats:
    if not settings.beta:
        return np.zeros(len(problem.edges[0]), np.float32)
    eta = appeal(problem, value_of(settings, "weight"), settings.heuristic_init)
    return (np.float32(settings.beta) * log_two(eta.astype(np.float32)))[problem.edges[1]]
