"""The workspace for the paper's problem.

The general search could take this problem too, but is far slower on it: see docs/architecture.md.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from gpu_aco.backends.protocol import Backend
from gpu_aco.bounds.paper import Bounds
from gpu_aco.methods.paper.colony import colony_job
from gpu_aco.methods.search.paper import PaperSearches, greedy
from gpu_aco.methods.settings import Settings
from gpu_aco.model.errors import notify
from gpu_aco.problem.paper import PaperProblem
from gpu_aco.solver.clock import Clock
from gpu_aco.solver.goal import Goal
from gpu_aco.solver.search.paper_front import search_paper_front
from gpu_aco.solver.search.workspace import BOUNDS_SHARE, Workspace

_COLONY_RUNS = 8
# A sweep's weights crowd towards 1, where a small change moves the schedule most.
WEIGHTS = [1, 0.97, 0.93, 0.88, 0.8, 0.7, 0.55, 0.4, 0.2]


class PaperWorkspace(Workspace[PaperSearches]):
    suits_exact_solver = True
    problem: PaperProblem

    def __init__(self, problem: PaperProblem, backend: Backend, clock: Clock, seed: int) -> None:
        self.problem, self._time_is_up = problem, clock.alarm(BOUNDS_SHARE).is_set
        super().__init__(backend, clock, seed)
        self.bounds = Bounds(problem, self._time_is_up)
        self.archive.add([greedy(problem), greedy(problem.cheapest)])

    @property
    def stall(self) -> int:
        return min(max(self.problem.tasks**2 // 2, 20), 400)

    @cached_property
    def cheapest_bounds(self) -> Bounds:
        return Bounds(self.problem.cheapest, self._time_is_up)

    def searches(self, **changes: int) -> PaperSearches:
        return PaperSearches(self.problem, self.bounds, *self._colony(changes))

    def shorten_cheapest(self, share: float, **changes: int) -> None:
        searches = PaperSearches(
            self.problem.cheapest, self.cheapest_bounds, *self._colony(changes)
        )
        self.run([searches.shorten(self.archive.plan(-1))], share)

    def prepare(self, goal: Goal, weight: float, patience: int) -> None:
        if not self.backend.searchers:
            self._without_search(WEIGHTS if goal.has_deadline or goal.has_budget else [weight])

    def search_front(self, most_points: int) -> None:
        if self.backend.searchers:
            return search_paper_front(self, most_points)
        self._without_search(WEIGHTS)

    def ends_near(self, shortest: int) -> tuple[bool, bool]:
        return shortest == self.bounds.duration, shortest >= self.cheapest_bounds.duration

    def _without_search(self, weights: list[float]) -> None:
        """The paper's colony at each weight, in equal shares of the time."""
        notify(
            f"the {self.backend.name} backend has no local search, so hantco serves, with a sweep "
            "of weights where needed: expect longer and dearer plans, seldom proven optimal"
        )
        for done, weight in enumerate(weights):
            if seconds := self.clock.left / (len(weights) - done):
                # A low floor lets the colony settle on cheap resources.
                floor = 0.05 if weight == 1 else 0.002
                settings = Settings(weight=weight, seed=self.seed, pheromone_min=floor)
                job = colony_job(self.problem, settings, np.arange(_COLONY_RUNS))
                self.run([replace(job, time_limit=seconds)])
