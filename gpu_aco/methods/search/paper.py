"""Makes the jobs of `hantco-ls` for the paper's problem: a goal, and a plan to start from."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gpu_aco.backends.protocol import Job, PaperSearch, Policy
from gpu_aco.bounds.paper import Bounds
from gpu_aco.methods.paper.colony import colony_job
from gpu_aco.methods.paper.priority_rules import Plan, place
from gpu_aco.methods.settings import Settings, iteration_cap, value_of
from gpu_aco.model.arrays import Ints
from gpu_aco.problem.base import topological_order
from gpu_aco.problem.objective import COST, DURATION, Objective
from gpu_aco.problem.paper import PaperProblem

_ROUND_WORK = 2**16  # tasks that an ant places in a round: a few milliseconds
_MOST_TARGETS = 400


def greedy(problem: PaperProblem) -> Plan:
    """The task with the longest path ahead goes first, to the resource that is free first."""
    return place(
        problem, topological_order(problem.successors, (-problem.tails - problem.hours).tolist())
    )


def spaced_times(first: int, last: int, most: int) -> Ints:
    """Whole hours from first to last: all of them, or so many that lie densest at the first."""
    if last - first < most:
        return np.arange(first, last + 1)
    steps = np.arange(most)
    return first + steps + (last - first - steps[-1]) * steps**2 // steps[-1] ** 2


def study_job(problem: PaperProblem, settings: Settings, repeats: Ints) -> Job:
    """The job of `run`. In cost mode it shortens the plans that cost the least."""
    objective = Objective.of(problem, value_of(settings, "weight"))
    if not objective.per_hour:
        problem = problem.cheapest
    searches = PaperSearches(problem, Bounds(problem), settings, repeats)
    if objective.per_hour and objective.per_cost:
        starts = greedy(problem), greedy(problem.cheapest)
        return searches.weigh(min(starts, key=lambda p: objective(*p.measures(problem))), objective)
    return searches.shorten(greedy(problem), unit=objective.per_hour or 1)


class PaperSearches:
    """Makes the jobs for one problem."""

    def __init__(
        self, problem: PaperProblem, bounds: Bounds, settings: Settings, repeats: Ints
    ) -> None:
        self.problem, self.bounds = problem, bounds
        self._settings, self._repeats = settings, repeats

    def shorten(self, start: Plan, enough: int = 0, unit: float = 1) -> Job:
        """The shortest schedule, or any of `enough` hours. An hour counts `unit` in the trace."""
        goal = unit * max(self.bounds.duration, enough)
        return self._job(Objective(unit, 0.0), start, Policy.SHORTEN, targets=[0], goal=goal)

    def cheapen(self, start: Plan, deadline: int, budget: float = math.inf) -> Job:
        """The cheapest schedule that meets the deadline, as the start does.

        Nothing is ever late here, so the cheapest is also the nearest to any budget.
        """
        bound = self.bounds.cost(deadline)
        return self._job(
            COST,
            start,
            Policy.CHOOSE,
            targets=[deadline],
            target_bounds=[bound],
            goal=bound,
            deadlines=[deadline],
        )

    def afford(self, start: Plan, budget: int) -> Job:
        """The shortest schedule within the budget, as the start is."""
        shortest = self.bounds.within(budget)
        targets = spaced_times(shortest, start.measures(self.problem).duration, _MOST_TARGETS)
        return self._job(
            DURATION,
            start,
            Policy.CHOOSE,
            targets=targets,
            target_bounds=targets,
            goal=shortest,
            budget=budget,
        )

    def weigh(self, start: Plan, objective: Objective) -> Job:
        """The schedule of the least weighted objective, tried where its bound is lowest."""
        bound, best = self.bounds.weighted(objective)
        below = best - spaced_times(0, best - self.bounds.duration, _MOST_TARGETS)[:0:-1]
        above = spaced_times(best, min(best + best // 2, self.problem.total_hours), _MOST_TARGETS)
        targets = np.concatenate([below, above])
        values = objective(targets, self.bounds.costs(targets))
        ranks = values.argsort(kind="stable")
        return self._job(
            objective,
            start,
            Policy.CHOOSE,
            targets=targets[ranks],
            target_bounds=values[ranks],
            goal=bound,
        )

    def visit(self, known: Plan, deadlines: Ints, targets: Ints, steps: Ints) -> Job:
        """Cheaper schedules than those known for the deadlines, by so many steps at each target."""
        return self._job(
            COST,
            known,
            Policy.VISIT,
            targets=targets,
            target_steps=steps,
            goal=-1,  # never reached
            deadlines=deadlines,
        )

    def _job(
        self,
        objective: Objective,
        start: Plan,
        policy: Policy,
        *,
        targets: ArrayLike,
        goal: float,
        target_bounds: ArrayLike = (),
        target_steps: ArrayLike = (),
        deadlines: ArrayLike | None = None,
        budget: float = float("inf"),
    ) -> Job:
        problem, settings = self.problem, self._settings
        ants = value_of(settings, "ants")
        sweep_work = problem.tasks + problem.resources + len(problem.flat_links[1]) // 16 + 8
        steps = max(max(_ROUND_WORK, problem.size // 2) // sweep_work, 1)
        if settings.max_evaluations:
            steps = min(steps, settings.max_evaluations // ants)
        search = PaperSearch(
            policy=policy,
            deadlines=np.asarray([problem.total_hours] if deadlines is None else deadlines),
            assignments=np.atleast_2d(start.assignment),
            starts=np.atleast_2d(start.starts),
            targets=np.asarray(targets),
            target_bounds=np.asarray(target_bounds),
            target_steps=np.asarray(target_steps),
            shortest=self.bounds.duration,
            goal=goal,
            budget=budget,
            round_steps=steps,
        )
        job = colony_job(problem, settings, self._repeats)
        rules = replace(job.rules, max_iterations=iteration_cap(settings, ants * steps))
        return replace(job, objective=objective, rules=rules, search=search)
