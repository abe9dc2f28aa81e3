"""Makes the jobs of `hantco-ls` for the general problem: a goal, and a plan to start from."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from gpu_aco.backends.protocol import UNLIMITED, GeneralSearch, Job
from gpu_aco.bounds.general import GeneralBounds
from gpu_aco.methods.paper.colony import colony_job
from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.methods.search.priority_rule import PriorityRule, scarcity, working_share
from gpu_aco.methods.settings import Settings, value_of
from gpu_aco.model import limits
from gpu_aco.model.arrays import Ints
from gpu_aco.problem.general import NO_DUE, GeneralProblem
from gpu_aco.problem.objective import COST, DURATION, Objective

_ROUND_WORK = 2**16  # tasks that an ant places in a round: some milliseconds
_LEAST_ROUND = 3  # schedules
_BUDGET_IN_PATIENCES = 2  # the iterations of a run that is given no budget


def study_job(problem: GeneralProblem, settings: Settings, repeats: Ints) -> Job:
    bounds, objective = GeneralBounds(problem), Objective.of(problem, value_of(settings, "weight"))
    rule = PriorityRule(problem, bounds.duration)
    starts = [rule.plan(), *([rule.plan(cheapest=True)] if objective.per_cost else [])]

    def rank(plan: Plan) -> tuple[int, float]:
        duration, cost, lateness = problem.measure(*plan)
        return int(lateness), objective(duration, cost)

    return GeneralSearches(problem, bounds, settings, repeats).weigh(
        min(starts, key=rank), objective
    )


class GeneralSearches:
    """Makes the jobs for one problem. Each looks first for the least lateness."""

    def __init__(
        self, problem: GeneralProblem, bounds: GeneralBounds, settings: Settings, repeats: Ints
    ) -> None:
        self.problem, self.bounds = problem, bounds
        self._settings, self._repeats = settings, repeats

    def shorten(self, start: Plan, enough: int = 0) -> Job:
        """The shortest schedule, or any of `enough` ticks, however late."""
        if enough:
            free = replace(self.problem, dues=np.full(self.problem.tasks, NO_DUE))
            return self.job(DURATION, start, goal=enough, problem=free, least_lateness=0)
        return self.job(DURATION, start, goal=self.bounds.duration)

    def cheapen(self, start: Plan, deadline: int, budget: float = math.inf) -> Job:
        """The cheapest schedule that meets the deadline. The budget goes before lateness."""
        goal = self.bounds.cost(deadline)
        return self.job(COST, start, goal=goal, deadline=deadline, budget=budget)

    def afford(self, start: Plan, budget: int) -> Job:
        """The shortest schedule within the budget."""
        return self.job(DURATION, start, goal=self.bounds.within(budget), budget=budget)

    def weigh(self, start: Plan, objective: Objective) -> Job:
        """The schedule of the least weighted objective."""
        return self.job(objective, start, goal=self.bounds.weighted(objective)[0])

    def job(self, objective: Objective, start: Plan, *, goal: float, **fields: Any) -> Job:
        """The other fields are those of `GeneralSearch`."""
        problem, settings = self.problem, self._settings
        each_round = value_of(settings, "ants") * max(
            _ROUND_WORK // (problem.tasks + 8), _LEAST_ROUND
        )
        usual: dict[str, Any] = {
            "problem": problem,
            "least_lateness": self.bounds.lateness,
            "round_evaluations": each_round,
            "most_evaluations": _budget(settings, each_round),
        }
        search = GeneralSearch(
            scarcity=scarcity(problem) / working_share(problem) ** 2,
            assignment=start.assignment,
            starts=start.starts,
            goal=goal,
            **usual | fields,
        )
        job = colony_job(problem.eligibility, settings, self._repeats)
        rules = replace(job.rules, max_iterations=value_of(settings, "max_iterations"))
        return replace(job, objective=objective, rules=rules, search=search)


def _budget(settings: Settings, each_round: int) -> int:
    """The schedules that a run may decode. It must know them, to narrow its search in time."""
    iterations = value_of(settings, "max_iterations")
    if not (settings.max_evaluations or settings.time_limit):
        iterations = min(iterations, _BUDGET_IN_PATIENCES * value_of(settings, "patience"))
    by_iterations = iterations * each_round if iterations < limits.ITERATIONS else UNLIMITED
    return min(by_iterations, settings.max_evaluations or UNLIMITED)
