"""Defines the workspace, which holds a problem's bounds and best plans and runs searches."""

from abc import ABC, abstractmethod
from dataclasses import replace
from itertools import count
from typing import Generic, TypeVar

import numpy as np

from gpu_aco.backends.native.left_shift import left_shifted_rows
from gpu_aco.backends.protocol import Backend, Job, Stop
from gpu_aco.bounds.paper import Bounds
from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.methods.search.general import GeneralSearches
from gpu_aco.methods.search.paper import PaperSearches
from gpu_aco.methods.settings import Settings, grid
from gpu_aco.model.arrays import Ints
from gpu_aco.problem.base import Problem
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.project.project import Project
from gpu_aco.schedule.schedule import Verifier
from gpu_aco.solver.archive import Archive
from gpu_aco.solver.clock import Clock
from gpu_aco.solver.goal import Goal

BOUNDS_SHARE = 0.4  # of the time, after which the bounds settle for what they have
_MAIN_SHARE = 0.95


Jobs = TypeVar("Jobs", bound=PaperSearches | GeneralSearches, covariant=True)


class Workspace(ABC, Generic[Jobs]):
    """The solver works through this interface. Each kind of problem has a subclass."""

    suits_exact_solver: bool  # whether CP-SAT still gains on it beyond a few dozen tasks
    problem: Problem
    bounds: Bounds

    def __init__(self, backend: Backend, clock: Clock, seed: int) -> None:
        self.backend, self.clock, self.seed = backend, clock, seed
        self.archive = Archive(self.problem)
        self._repeats, self._has_searched = count(), False

    @property
    @abstractmethod
    def stall(self) -> int:
        """The iterations without a gain after which a problem of this size seems exhausted."""

    @abstractmethod
    def searches(self, **changes: int) -> Jobs:
        """Jobs for a new colony, by default with an ant for each core."""

    @abstractmethod
    def shorten_cheapest(self, share: float, **changes: int) -> None:
        """Shorten the cheapest schedule at no cost."""

    @abstractmethod
    def prepare(self, goal: Goal, weight: float, patience: int) -> None:
        """Adds the schedules that the search for a goal begins with; with no search, the last."""

    @abstractmethod
    def search_front(self, most_points: int) -> None:
        """Adds the cheapest schedule that it can find for each duration."""

    @abstractmethod
    def ends_near(self, shortest: int) -> tuple[bool, bool]:
        """Whether a budget that allows this duration is near the shortest and the cheapest plan."""

    def left_shift(self, project: Project) -> None:
        """Starts every task of every schedule in the archive as early as it can."""
        if self._has_searched:  # or a backend's fault would be mended unseen
            Verifier(project).verify(*self.archive.plan())
        problem = GeneralProblem.of(self.problem)
        self.archive.replace_starts(left_shifted_rows(problem, *self.archive.plan()))

    @property
    def main_share(self) -> float:
        """Of the time, for the shortest schedule. The rest lowers its cost, where that can vary."""
        return _MAIN_SHARE if self.costs_vary else 1

    @property
    def costs_vary(self) -> bool:
        return self.problem.cost_range > 0

    def run(self, jobs: list[Job], share: float = 1) -> None:
        """Add what the jobs find before that share of the time has passed."""
        alarm = self.clock.alarm(share)
        if len(jobs) == 1 and jobs[0].search:
            jobs = [replace(jobs[0], joint_seconds=alarm.left)]
        if not alarm.is_set():
            self._run(jobs, alarm)

    def _run(self, jobs: list[Job], stop: Stop) -> None:
        self._has_searched = True
        outcomes = sorted(
            self.backend.run(jobs, stop), key=lambda p: (p[0], p[1].repeats[:1].tolist())
        )
        self.archive.add(Plan(found.assignments, found.starts) for _, found in outcomes)

    def _colony(self, changes: dict[str, int]) -> tuple[Settings, Ints]:
        """The settings and the repeat of a new colony."""
        changes.setdefault("ants", max(self.backend.searchers, 2))
        [settings] = grid(method="hantco-ls", seed=self.seed, **changes)
        return settings, np.array([next(self._repeats)])


AnyWorkspace = Workspace[PaperSearches | GeneralSearches]
