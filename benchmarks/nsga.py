"""A front by pymoo's NSGA-II, on our batch evaluation."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from gpu_aco import Evaluator, Project
from gpu_aco.methods.paper.priority_rules import apply_rule
from gpu_aco.model.arrays import Assignments, Floats, Ints
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import paper_problem_of

_POPULATION = 200


def points(project: Project, seconds: float) -> Ints:
    """Every (duration, cost) that it evaluates. Both priority rules are in its first generation."""
    problem, evaluate = paper_problem_of(project), Evaluator(project, backend="native")
    chance, seen = np.random.default_rng(0), []

    def drawn(count: int) -> Assignments:
        places = chance.integers(np.diff(problem.first_edge), size=(count, problem.tasks))
        return problem.edges[1][problem.first_edge[:-1] + places]

    class Scheduling(Problem):
        def _evaluate(self, x: Floats, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = np.column_stack(evaluate(x.astype(int)))
            seen.append(out["F"])

    class Reassign(Mutation):
        def _do(self, problem: Problem, x: Floats, **_: Any) -> Ints:
            return np.where(chance.random(x.shape) < 1 / x.shape[-1], drawn(len(x)), x)

    first = drawn(_POPULATION)
    for row, rule in enumerate(["sls-desc", "rs-asc"]):
        first[row] = apply_rule(problem, rule, Objective(1, 0)).assignment
    method = NSGA2(
        _POPULATION,
        first,
        crossover=UniformCrossover(),
        mutation=Reassign(),
        eliminate_duplicates=False,
    )
    minimize(
        Scheduling(n_var=problem.tasks, n_obj=2), method, TimeBasedTermination(seconds), seed=0
    )
    return np.concatenate(seen)
