"""The workspace for a problem with teams, calendars, dates or other links."""

import time
from collections.abc import Callable
from threading import Event

from gpu_aco.backends.protocol import Backend, Job, filling
from gpu_aco.bounds.general import GeneralBounds
from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.methods.search.general import GeneralSearches
from gpu_aco.methods.search.priority_rule import PriorityRule
from gpu_aco.model.errors import notify
from gpu_aco.problem.base import Problem
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.objective import COST
from gpu_aco.solver.clock import Clock
from gpu_aco.solver.goal import Goal
from gpu_aco.solver.options import SearchOptions
from gpu_aco.solver.search.general_front import search_general_front
from gpu_aco.solver.search.one_goal import POLISH_PATIENCE, GoalSearch
from gpu_aco.solver.search.paper import PaperWorkspace
from gpu_aco.solver.search.relaxation import Relaxation
from gpu_aco.solver.search.workspace import BOUNDS_SHARE, AnyWorkspace, Workspace

_ANTS = 2  # that deposit, however many threads there are
_RELAXED_SHARE, _RELAXED_FRONT_SHARE = 0.4, 0.25  # of the time


class GeneralWorkspace(Workspace[GeneralSearches]):
    suits_exact_solver = False
    problem: GeneralProblem
    bounds: GeneralBounds

    def __init__(self, problem: GeneralProblem, backend: Backend, clock: Clock, seed: int) -> None:
        self.problem = problem
        super().__init__(backend, clock, seed)
        self.bounds = GeneralBounds(problem, clock.alarm(BOUNDS_SHARE).is_set)
        self._rule = PriorityRule(problem, self.bounds.duration)
        began = time.monotonic()
        self.archive.add([self._rule.plan()])
        self._least_seconds = time.monotonic() - began  # a search takes about as long to set up

    @property
    def stall(self) -> int:
        return min(max(self.problem.tasks**2 // 4, 8), 300)

    def _add_cheapest(self) -> None:
        """A schedule of least cost, for the goals that need one."""
        if self.archive.costs.min() > self.bounds.least_cost:
            self.archive.add([self._rule.plan(cheapest=True)])

    def searches(self, **changes: int) -> GeneralSearches:
        return GeneralSearches(self.problem, self.bounds, *self._colony({"ants": _ANTS} | changes))

    def run(self, jobs: list[Job], share: float = 1) -> None:
        """A lone search plans for all of its time, and fills the backend with populations."""
        if self.clock.left < self._least_seconds:
            return
        if len(jobs) == 1:
            jobs = [filling(jobs[0], self.backend, self.clock.alarm(share).left)]
        super().run(jobs, share)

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

    def prepare(self, goal: Goal, weight: float, patience: int) -> None:
        if goal.objective.per_cost or goal.has_budget:
            self._add_cheapest()
        if not self.backend.searchers:
            return self._note_no_search()
        if not self.clock.left or not (relaxation := Relaxation.of(self.problem)):
            return
        relaxed = self._relaxed(relaxation, _RELAXED_SHARE)
        if goal.deadline >= relaxed.bounds.duration and goal.budget >= relaxed.bounds.least_cost:
            search = GoalSearch(relaxed, goal, enough=self.bounds.duration)
            search.search(min(patience, relaxed.stall))
            search.polish(min(patience, POLISH_PATIENCE))
            self._adopt([relaxation.guide(relaxed.archive.plan(search.best))])

    def search_front(self, most_points: int) -> None:
        self._add_cheapest()
        if not self.backend.searchers:
            return self._note_no_search()
        if not self.problem.tasks:
            return
        if not self.costs_vary:
            return self.run([self.searches(patience=self.stall).shorten(self.archive.plan(0))])
        if relaxation := Relaxation.of(self.problem):
            (relaxed := self._relaxed(relaxation, _RELAXED_FRONT_SHARE)).search_front(most_points)
            rows = range(len(relaxed.archive.costs))
            self._adopt([relaxation.guide(relaxed.archive.plan(row)) for row in rows])
        search_general_front(self, most_points)

    def ends_near(self, shortest: int) -> tuple[bool, bool]:
        return False, False

    def _relaxed(self, relaxation: Relaxation, share: float) -> PaperWorkspace:
        return PaperWorkspace(relaxation.problem, self.backend, self.clock.part(share), self.seed)

    def _note_no_search(self) -> None:
        notify(
            f"the {self.backend.name} backend has no local search, so a priority rule serves: the "
            "plan is valid, but expect it to be longer and dearer than need be"
        )

    def _adopt(self, guides: list[Plan]) -> None:
        """Add the schedules that come of following plans which need not be feasible."""
        searches = self.searches(ants=1, max_iterations=1)
        jobs = [
            searches.job(
                COST,
                guide,
                goal=0,
                most_evaluations=2,  # with the guide's teams, and with whoever is free
                feasible=False,
                deadline=int((guide.starts + self.problem.hours).max()),
            )
            for guide in guides
        ]
        self._run(jobs, Event())


def open_workspace(problem: Problem, options: SearchOptions, clock: Clock) -> AnyWorkspace:
    make: Callable[..., AnyWorkspace] = problem.by_kind(PaperWorkspace, GeneralWorkspace)
    return make(options.backend, clock, options.seed)
