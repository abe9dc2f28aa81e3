"""What `solve` and `front` share: a problem's archive and bounds, and the searches."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property
from itertools import count
from threading import Event
from typing import Any

import numpy as np

from gpu_aco.backends.native.left_shift import left_shifted_rows
from gpu_aco.backends.protocol import Backend, Job, Stop
from gpu_aco.bounds.general import GeneralBounds
from gpu_aco.bounds.paper import Bounds
from gpu_aco.methods.paper.colony import colony_job
from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.methods.search.general import GeneralSearches
from gpu_aco.methods.search.paper import PaperSearches, greedy
from gpu_aco.methods.search.priority_rule import PriorityRule
from gpu_aco.methods.settings import Settings
from gpu_aco.model.arrays import Ints
from gpu_aco.model.errors import BackendError, notify
from gpu_aco.problem.base import Problem
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.left_shift import left_shifted
from gpu_aco.problem.objective import COST
from gpu_aco.problem.paper import PaperProblem
from gpu_aco.project.project import Project
from gpu_aco.schedule.schedule import Verifier
from gpu_aco.solver.archive import Archive
from gpu_aco.solver.clock import Clock

_BOUNDS_SHARE = 0.4  # of the time, after which the bounds settle for what they have
_MAIN_SHARE = 0.95
_COLONY_RUNS = 8

# A sweep's weights crowd towards 1, where a small change moves the schedule most.
WEIGHTS = [1, 0.97, 0.93, 0.88, 0.8, 0.7, 0.55, 0.4, 0.2]


class Workspace(ABC):
    """The two kinds of problem have a subclass each."""

    problem: Problem
    bounds: Bounds

    def __init__(self, backend: Backend, clock: Clock, seed: int) -> None:
        self.backend, self.clock, self.seed = backend, clock, seed
        self.archive = Archive(self.problem)
        self._repeats = count()

    @property
    @abstractmethod
    def stall(self) -> int:
        """The iterations without a gain after which a problem of this size seems exhausted."""

    @abstractmethod
    def searches(self, **changes: int) -> PaperSearches | GeneralSearches:
        """Jobs for a new colony, by default with an ant for each core."""

    @abstractmethod
    def shorten_cheapest(self, share: float, **changes: int) -> None:
        """Shorten the cheapest schedule at no cost."""

    @abstractmethod
    def without_search(self, weights: list[float]) -> None:
        """Do what a backend with no local search can."""

    @abstractmethod
    def left_shift(self, project: Project) -> None:
        """Start every task of every schedule in the archive as early as it can."""

    @property
    def main_share(self) -> float:
        """Of the time, for the shortest schedule. The rest lowers its cost, where that can vary."""
        return _MAIN_SHARE if len(set(self.problem.salaries.tolist())) > 1 else 1

    def run(self, jobs: list[Job], share: float = 1) -> None:
        """Add what the jobs find before that share of the time has passed."""
        alarm = self.clock.alarm(share)
        if not alarm.is_set():
            self._run(jobs, alarm)

    def _run(self, jobs: list[Job], stop: Stop) -> None:
        outcomes = sorted(self.backend.run(jobs, stop), key=lambda pair: pair[0])
        self.archive.add(Plan(found.assignments, found.starts) for _, found in outcomes)

    def _colony(self, changes: dict[str, Any]) -> tuple[Settings, Ints]:
        """The settings and the repeat of a new colony."""
        changes.setdefault("ants", max(self.backend.searchers, 2))
        return Settings(method="hantco-ls", seed=self.seed, **changes), np.array(
            [next(self._repeats)]
        )

    def _left_shift_each(self, problem: GeneralProblem) -> None:
        rows = [left_shifted(problem, *row) for row in zip(*self.archive.plan(), strict=True)]
        self.archive.replace_starts(np.array(rows))


class PaperWorkspace(Workspace):
    """For the paper's problem."""

    problem: PaperProblem

    def __init__(self, problem: PaperProblem, backend: Backend, clock: Clock, seed: int) -> None:
        self.problem, self._late = problem, clock.alarm(_BOUNDS_SHARE).is_set
        super().__init__(backend, clock, seed)
        self.bounds = Bounds(problem, self._late)
        self.archive.add([greedy(problem), greedy(problem.cheapest)])

    @property
    def stall(self) -> int:
        return min(max(self.problem.tasks**2 // 2, 20), 400)

    @cached_property
    def cheapest_bounds(self) -> Bounds:
        return Bounds(self.problem.cheapest, self._late)

    def searches(self, **changes: int) -> PaperSearches:
        return PaperSearches(self.problem, self.bounds, *self._colony(changes))

    def shorten_cheapest(self, share: float, **changes: int) -> None:
        searches = PaperSearches(
            self.problem.cheapest, self.cheapest_bounds, *self._colony(changes)
        )
        self.run([searches.shorten(self.archive.plan(-1))], share)

    def without_search(self, weights: list[float]) -> None:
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

    def left_shift(self, project: Project) -> None:
        Verifier(project).verify(
            *self.archive.plan()
        )  # or a backend's fault would be mended unseen
        try:
            self.archive.replace_starts(left_shifted_rows(self.problem, *self.archive.plan()))
        except BackendError:
            self._left_shift_each(GeneralProblem.of(self.problem))


class GeneralWorkspace(Workspace):
    """For a problem with any of the other rules."""

    problem: GeneralProblem
    bounds: GeneralBounds

    def __init__(self, problem: GeneralProblem, backend: Backend, clock: Clock, seed: int) -> None:
        self.problem = problem
        super().__init__(backend, clock, seed)
        self.bounds = GeneralBounds(problem, clock.alarm(_BOUNDS_SHARE).is_set)
        self._rule = PriorityRule(problem, self.bounds.paths, self.bounds.duration)
        self.archive.add([self._rule.plan()])

    @property
    def stall(self) -> int:
        return min(max(self.problem.tasks**2 // 4, 8), 300)

    def add_cheapest(self) -> None:
        """A schedule of least cost, for the goals that need one."""
        if self.archive.costs.min() > self.bounds.least_cost:
            self.archive.add([self._rule.plan(cheapest=True)])

    def searches(self, **changes: int) -> GeneralSearches:
        return GeneralSearches(self.problem, self.bounds, *self._colony(changes))

    def shorten_cheapest(self, share: float, **changes: int) -> None:
        """Where due dates ask for dearer people, the cheapest schedule must be found first."""
        if (
            self.archive.costs[row := self.archive.best(COST)] > self.bounds.least_cost
            or self.archive.lateness[row] > self.bounds.lateness
        ):
            halfway = (share + self.clock.spent) / 2
            self.run([self.searches(**changes).weigh(self.archive.plan(row), COST)], halfway)
        row = self.archive.best(COST)
        budget = int(self.archive.costs[row])
        self.run([self.searches(**changes).afford(self.archive.plan(row), budget)], share)

    def without_search(self, weights: list[float]) -> None:
        notify(
            f"the {self.backend.name} backend has no local search, so a priority rule serves: the "
            "plan is valid, but expect it to be longer and dearer than need be"
        )

    def left_shift(self, project: Project) -> None:
        self._left_shift_each(self.problem)

    def adopt(self, guides: list[Plan]) -> None:
        """Add the schedules that come of following plans which need not be feasible."""
        searches = self.searches(ants=1, max_iterations=1)
        jobs = [
            searches.job(
                COST,
                guide,
                goal=0,
                round_steps=0,
                deadline=int((guide.starts + self.problem.hours).max()),
            )
            for guide in guides
        ]
        self._run(jobs, Event())


def open_workspace(problem: Problem, backend: Backend, clock: Clock, seed: int) -> Workspace:
    if isinstance(problem, PaperProblem):
        return PaperWorkspace(problem, backend, clock, seed)
    return GeneralWorkspace(problem, backend, clock, seed)
