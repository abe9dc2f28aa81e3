"""`hantco-ls` as jobs for a backend: what to look for, and where to begin."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gpu_aco.backends.protocol import Job, Policy, Quest
from gpu_aco.bounds.loads import Bounds
from gpu_aco.methods.colony import colony_job
from gpu_aco.methods.rules import Plan, by_priority, place
from gpu_aco.methods.settings import Settings, iteration_cap, value_of
from gpu_aco.model.objective import Objective
from gpu_aco.model.problem import Array, Problem

_ROUND_WORK = 2**16  # tasks that an ant places in a round: a few milliseconds
_AIMS = 400


def greedy(problem: Problem) -> Plan:
    """The task with the longest path ahead goes first, to the resource that is free first."""
    return place(problem, by_priority(problem, (-problem.tails - problem.hours).tolist()))


def spread(first: int, last: int, most: int) -> Array:
    """Whole hours from first to last: all of them, or so many that lie densest at the first."""
    if last - first < most:
        return np.arange(first, last + 1)
    steps = np.arange(most)
    return first + steps + (last - first - steps[-1]) * steps**2 // steps[-1] ** 2


class Searches:
    """Makes the jobs for one problem."""

    def __init__(
        self, problem: Problem, bounds: Bounds, settings: Settings, repeats: Array
    ) -> None:
        self.problem, self.bounds = problem, bounds
        self._settings, self._repeats = settings, repeats
        self._duration, self._cost = Objective(1.0, 0.0), Objective(0.0, 1.0)

    def shorten(self, start: Plan, enough: int = 0, unit: float = 1) -> Job:
        """The shortest schedule, or any of `enough` hours. An hour counts `unit` in the trace."""
        goal = unit * max(self.bounds.duration, enough)
        return self._job(Objective(unit, 0.0), start, Policy.SHORTEN, [0], [0], goal)

    def cheapen(self, start: Plan, deadline: int) -> Job:
        """The cheapest schedule that meets the deadline, as the start does."""
        bound = self.bounds.cost(deadline)
        return self._job(self._cost, start, Policy.CHOOSE, [deadline], [bound], bound, [deadline])

    def afford(self, start: Plan, budget: int) -> Job:
        """The shortest schedule within the budget, as the start is."""
        shortest = self.bounds.within(budget)
        aims = spread(shortest, start.measures(self.problem)[0], _AIMS)
        return self._job(self._duration, start, Policy.CHOOSE, aims, aims, shortest, budget=budget)

    def weigh(self, start: Plan, objective: Objective) -> Job:
        """The schedule of the least weighted objective, tried where its bound is lowest."""
        bound, best = self.bounds.weighted(objective)
        shortest = self.bounds.duration
        below = best - spread(0, best - shortest, _AIMS)[:0:-1]
        above = spread(best, min(best + best // 2, self.problem.total_hours), _AIMS)
        aims = np.concatenate([below, above])
        values = objective(aims, self.bounds.costs(aims))
        ranks = values.argsort(kind="stable")
        return self._job(objective, start, Policy.CHOOSE, aims[ranks], values[ranks], bound)

    def route(self, shelf: Plan, deadlines: Array, aims: Array, steps: Array) -> Job:
        """Cheaper schedules than the shelf has for the deadlines, by so many steps at each aim."""
        return self._job(self._cost, shelf, Policy.ROUTE, aims, steps, -1, deadlines)

    def _job(
        self,
        objective: Objective,
        start: Plan,
        policy: Policy,
        aims: ArrayLike,
        promises: ArrayLike,
        goal: float,
        deadlines: ArrayLike | None = None,
        budget: float = float("inf"),
    ) -> Job:
        problem, settings = self.problem, self._settings
        ants = value_of(settings, "ants")
        sweep_work = problem.tasks + problem.resources + len(problem.flat_links[1]) // 16 + 8
        steps = max(max(_ROUND_WORK, problem.size // 2) // sweep_work, 1)
        if settings.max_evaluations:
            steps = min(steps, settings.max_evaluations // ants)
        quest = Quest(
            policy=policy,
            deadlines=np.asarray([problem.total_hours] if deadlines is None else deadlines),
            assignments=np.atleast_2d(start.assignment),
            starts=np.atleast_2d(start.starts),
            aims=np.asarray(aims),
            promises=np.asarray(promises),
            shortest=self.bounds.duration,
            goal=goal,
            budget=budget,
            round_steps=steps,
        )
        job = colony_job(problem, settings, self._repeats)
        rules = replace(job.rules, max_iterations=iteration_cap(settings, ants * steps))
        return replace(job, objective=objective, rules=rules, quest=quest)
