"""What `solve` and `front` share: one project's archive, and the searches that feed it."""

from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from gpu_aco.backends.protocol import Backend, Job
from gpu_aco.bounds.loads import Bounds
from gpu_aco.methods.colony import colony_job
from gpu_aco.methods.local_search import Searches, greedy
from gpu_aco.methods.rules import Plan
from gpu_aco.methods.settings import Settings
from gpu_aco.model.errors import notify
from gpu_aco.model.problem import Problem
from gpu_aco.solver.archive import Archive
from gpu_aco.solver.clock import Clock

_BOUNDS_SHARE = 0.4  # of the time, after which the bounds settle for what they have
_COLONY_RUNS = 8

# A sweep's weights crowd towards 1, where a small change moves the schedule most.
WEIGHTS = [1, 0.97, 0.93, 0.88, 0.8, 0.7, 0.55, 0.4, 0.2]


class Workspace:
    def __init__(self, problem: Problem, backend: Backend, clock: Clock, seed: int) -> None:
        self.problem, self.backend, self.clock = problem, backend, clock
        self._settings = Settings(method="hantco-ls", seed=seed)
        self._repeats = count()
        self.bounds = Bounds(problem, clock.alarm(_BOUNDS_SHARE).is_set)
        self.archive = Archive(problem)
        self.archive.add([greedy(problem), greedy(problem.cheapest)])
        if not backend.searchers:
            notify(
                f"the {backend.name} backend has no local search, so hantco serves, with a sweep "
                "of weights where needed: expect longer and dearer plans, seldom proven optimal"
            )

    @property
    def stall(self) -> int:
        """The iterations without a gain after which a project of this size seems exhausted."""
        return min(max(self.problem.tasks**2 // 2, 20), 400)

    @cached_property
    def cheapest_bounds(self) -> Bounds:
        return Bounds(self.problem.cheapest, self.clock.alarm(_BOUNDS_SHARE).is_set)

    def searches(self, **changes: int) -> Searches:
        """Jobs for a new colony, by default with an ant for each core."""
        return self._searches(self.problem, self.bounds, changes)

    def shorten_cheapest(self, share: float, **changes: int) -> None:
        """Shorten the cheapest schedule at no cost."""
        searches = self._searches(self.problem.cheapest, self.cheapest_bounds, changes)
        self.run([searches.shorten(self.archive.plan(-1))], share)

    def _searches(self, problem: Problem, bounds: Bounds, changes: dict[str, Any]) -> Searches:
        changes.setdefault("ants", max(self.backend.searchers, 2))
        settings = replace(self._settings, **changes)
        return Searches(problem, bounds, settings, np.array([next(self._repeats)]))

    def run(self, jobs: list[Job], share: float = 1) -> None:
        """Add what the jobs find before that share of the time has passed."""
        alarm = self.clock.alarm(share)
        if not alarm.is_set():
            outcomes = sorted(self.backend.run(jobs, alarm), key=lambda pair: pair[0])
            self.archive.add(Plan(found.assignments, found.starts) for _, found in outcomes)

    def sweep_weights(self, weights: list[float]) -> None:
        """Without local search: the paper's colony at each weight, in equal shares of the time."""
        for done, weight in enumerate(weights):
            if seconds := self.clock.left / (len(weights) - done):
                # A low floor lets the colony settle on cheap resources.
                floor = 0.05 if weight == 1 else 0.002
                settings = Settings(weight=weight, seed=self._settings.seed, pheromone_min=floor)
                job = colony_job(self.problem, settings, np.arange(_COLONY_RUNS))
                self.run([replace(job, time_limit=seconds)])
