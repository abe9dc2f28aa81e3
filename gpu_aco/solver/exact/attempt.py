"""Asks CP-SAT for a schedule better than the best so far. If there is none, that is optimal."""

import math
from fractions import Fraction
from typing import Any

from gpu_aco.problem.objective import COST, DURATION
from gpu_aco.solver.exact.due_dates import DueDateProblem
from gpu_aco.solver.exact.model import Model
from gpu_aco.solver.exact.model_data import ModelData
from gpu_aco.solver.exact.solving import (
    PACKING,
    PRICING,
    SEQUENCING,
    STAFFING,
    TIMETABLING,
    Answer,
    Solver,
)
from gpu_aco.solver.exact.staffing import teams_for
from gpu_aco.solver.exact.timetable import Timetable, Window
from gpu_aco.solver.goal import Goal, Incumbent, Proof, incumbent_of
from gpu_aco.solver.search.workspace import AnyWorkspace

_EXACT_RANGE = 2**53  # CP-SAT reports its bound as a double
_FINEST_RATIO = 10**6
_MOST_UNSTAFFED = 5  # timetables in a row, after which the whole model takes over


class Attempt:
    """Adds to the workspace's archive, and to the proof."""

    def __init__(
        self, workspace: AnyWorkspace, data: ModelData, goal: Goal, proof: Proof, solver: Solver
    ) -> None:
        self._archive, self._bounds = workspace.archive, workspace.bounds
        self._data, self._problem = data, data.problem
        self._goal, self._proof, self._solver = goal, proof, solver

    def run(self) -> None:
        """First on the limits and lateness, then on the value."""
        if self._timetables_serve and self._best.duration > self._goal.deadline:
            self._meet_deadline_by_timetables()
        if not (self._is_least_late or self._proof.impossible):
            self._lower_lateness()
        if self._is_least_late and not self._best.meets(self._proof):
            if self._timetables_serve and self._goal == Goal(DURATION):
                self._shorten_by_timetables()
            else:
                self._lower_value()

    @property
    def _best(self) -> Incumbent:
        return incumbent_of(self._archive, self._goal)

    @property
    def _is_least_late(self) -> bool:
        return not self._best.over and self._best.lateness <= self._proof.lateness

    @property
    def _timetables_serve(self) -> bool:
        """They know no calendars, speeds or shares, and say little without teams."""
        has_teams = any(sum(needs.seats) > 1 for needs in self._problem.kinds)
        return has_teams and not (self._problem.limited.any() or self._problem.has_speeds_or_shares)

    def _lower_lateness(self) -> None:
        best, goal, proof = self._best, self._goal, self._proof
        if goal.has_deadline or goal.has_budget:
            due_part, model = None, self._model(self._problem.horizon)
        else:
            due_part = DueDateProblem(self._problem)
            window = Window(0, due_part.problem.horizon, due_part.last_start(best.lateness))
            model = Model(ModelData(due_part.problem), window)
        if not best.over:
            model.model.add(model.lateness < best.lateness)
        solution, bound = self._minimise(model, model.lateness, cost_counts=goal.has_budget)
        if solution:
            plan = model.plan(solution)
            self._archive.add([due_part.completed(plan) if due_part else plan])
        bound = min(bound, math.inf if best.over else best.lateness)
        if bound == math.inf:
            proof.impossible = proof.by_exact = True
        elif bound > proof.lateness:
            proof.lateness, proof.by_exact = int(bound), True

    def _meet_deadline_by_timetables(self) -> None:
        window = Window(self._bounds.duration, int(self._goal.deadline))
        for _ in range(_MOST_UNSTAFFED):
            solution, bound = self._find_and_staff(Timetable(self._data, window))
            if bound == math.inf:
                self._proof.impossible = self._proof.by_exact = True
            if not solution or self._best.duration <= self._goal.deadline:
                return

    def _shorten_by_timetables(self) -> None:
        unstaffed = 0
        while not (best := self._best).meets(self._proof):
            if unstaffed == _MOST_UNSTAFFED:
                return self._lower_value()
            timetable = Timetable(self._data, Window(int(self._proof.bound), best.duration - 1))
            timetable.model.add(timetable.lateness <= best.lateness)
            solution, bound = self._find_and_staff(timetable)
            self._raise_bound(min(bound, best.duration))
            if not solution:
                return
            unstaffed = 0 if self._best.duration < best.duration else unstaffed + 1

    def _find_and_staff(self, timetable: Timetable) -> Answer:
        """The first timetable found. If it can be staffed, the archive gets that plan."""
        timetable.model.minimize(timetable.duration)
        answer = self._solver.ask(timetable.model, TIMETABLING, first_only=True)
        if answer.solution:
            teams = teams_for(self._problem, starts := timetable.starts(answer.solution))
            if staffed := self._solver.ask(teams.model, STAFFING).solution:
                self._archive.add([teams.plan(staffed, starts)])
        return answer

    def _lower_value(self) -> None:
        best, objective = self._best, self._goal.objective
        longest = self._problem.horizon
        if objective.per_hour:
            spare = best.value - objective(0, self._bounds.least_cost)
            longest = min(longest, int(spare / objective.per_hour + 1e-6) - (objective == DURATION))
        model = self._model(longest)
        model.model.add(model.lateness <= best.lateness)
        per_hour, per_cost = self._whole_weights(longest)
        expression: Any = per_hour * model.duration
        if per_cost:
            expression += per_cost * model.cost
        now = per_hour * best.duration + per_cost * best.cost
        model.model.add(expression < now)
        if objective in (DURATION, COST):
            model.model.add(expression >= int(self._proof.bound))
        cost_counts = per_cost > 0 or self._goal.has_budget
        solution, bound = self._minimise(model, expression, cost_counts=cost_counts)
        if solution:
            self._archive.add([model.plan(solution)])
        best, bound = self._best, min(bound, now)
        reached = bound >= per_hour * best.duration + per_cost * best.cost
        scale = objective.per_hour / per_hour if per_hour else objective.per_cost / per_cost
        self._raise_bound(best.value if reached else min(bound * scale, best.value))

    def _whole_weights(self, longest: int) -> tuple[int, int]:
        """In the objective's ratio, to the precision that its floats have."""
        objective, problem = self._goal.objective, self._problem
        if not (objective.per_hour and objective.per_cost):
            return int(objective.per_hour > 0), int(objective.per_cost > 0)
        ratio = Fraction(objective.per_hour) / Fraction(objective.per_cost)
        most = max(int(_EXACT_RANGE / (ratio * longest + problem.highest_cost)), 1)
        ratio = ratio.limit_denominator(min(most, _FINEST_RATIO))
        return max(ratio.numerator, 1), ratio.denominator

    def _model(self, longest: int) -> Model:
        goal = self._goal
        model = Model(self._data, Window(self._bounds.duration, int(min(longest, goal.deadline))))
        if goal.has_budget and goal.budget < _EXACT_RANGE:
            model.model.add(model.cost <= int(goal.budget))
        return model

    def _minimise(self, model: Model, expression: Any, *, cost_counts: bool) -> Answer:
        model.model.minimize(expression)
        if self._problem.may_stretch.any() or self._problem.limited.any():
            return self._solver.ask(model.model, SEQUENCING)
        return self._solver.ask(model.model, PRICING if cost_counts else PACKING)

    def _raise_bound(self, bound: float) -> None:
        if bound > self._proof.bound:
            self._proof.bound, self._proof.by_exact = bound, True
