"""Asks CP-SAT for a schedule that beats the archive's best for a goal. If there is none, that is
the proof.
"""

import math
from fractions import Fraction
from typing import Any

from gpu_aco.bounds.paths import paths_of
from gpu_aco.model.objective import Objective
from gpu_aco.model.team_problem import TeamProblem
from gpu_aco.solver.clock import Alarm
from gpu_aco.solver.exact.model import Model
from gpu_aco.solver.exact.solving import Answer, minimise
from gpu_aco.solver.goal import COST, DURATION, Goal, Proof, Standing, standing
from gpu_aco.solver.request import Means
from gpu_aco.solver.workspace import Workspace

_EXACT_RANGE = 2**53  # CP-SAT reports its bound as a double
_FINEST_RATIO = 10**6


class Attempts:
    def __init__(self, workspace: Workspace, problem: TeamProblem, means: Means) -> None:
        self._archive, self._bounds = workspace.archive, workspace.bounds
        self._problem, self._paths, self._means = problem, paths_of(problem), means

    def improve(self, goal: Goal, proof: Proof, alarm: Alarm) -> None:
        """Add to the archive and to the proof: first on the limits and lateness, then on the
        value.
        """
        if self._best(goal).over or self._best(goal).lateness > proof.lateness:
            self._lower_lateness(goal, proof, alarm)
        best = self._best(goal)
        if not best.over and best.lateness <= proof.lateness and best.value > proof.bound:
            self._lower_value(goal, proof, alarm)

    def _best(self, goal: Goal) -> Standing:
        return standing(self._archive, goal)

    def _lower_lateness(self, goal: Goal, proof: Proof, alarm: Alarm) -> None:
        best, model = self._best(goal), self._model(goal, self._problem.horizon)
        ceiling = math.inf if best.over else best.lateness
        if not best.over:
            model.model.add(model.lateness < best.lateness)
        bound = min(self._minimise(model, model.lateness, goal, alarm).bound, ceiling)
        if bound == math.inf:
            proof.impossible = proof.by_exact = True
        elif bound > proof.lateness:
            proof.lateness, proof.by_exact = math.ceil(bound), True

    def _lower_value(self, goal: Goal, proof: Proof, alarm: Alarm) -> None:
        best, objective = self._best(goal), goal.objective
        longest = self._problem.horizon
        if objective.per_hour:
            spare = best.value - objective(0, self._bounds.least_cost)
            longest = min(longest, int(spare / objective.per_hour + 1e-6) - (objective == DURATION))
        model = self._model(goal, longest)
        model.model.add(model.lateness <= best.lateness)
        per_hour, per_cost = self._whole_weights(objective, longest)
        expression: Any = per_hour * model.duration + per_cost * model.cost
        now = per_hour * best.duration + per_cost * best.cost
        model.model.add(expression < now)
        if objective in (DURATION, COST):
            model.model.add(expression >= int(proof.bound))
        bound = min(self._minimise(model, expression, goal, alarm).bound, now)
        best = self._best(goal)
        reached = bound >= per_hour * best.duration + per_cost * best.cost
        scale = objective.per_hour / per_hour if per_hour else objective.per_cost / per_cost
        value = best.value if reached else min(math.floor(bound) * scale, best.value)
        if value > proof.bound:
            proof.bound, proof.by_exact = value, True

    def _whole_weights(self, objective: Objective, longest: int) -> tuple[int, int]:
        """In the objective's ratio, to the precision that its floats have."""
        if not (objective.per_hour and objective.per_cost):
            return int(objective.per_hour > 0), int(objective.per_cost > 0)
        problem = self._problem
        dearest = int(problem.hours[problem.task_of_seat].sum()) * int(problem.salaries.max())
        ratio = Fraction(objective.per_hour) / Fraction(objective.per_cost)
        most = max(int(_EXACT_RANGE / (ratio * longest + dearest)), 1)
        ratio = ratio.limit_denominator(min(most, _FINEST_RATIO))
        return max(ratio.numerator, 1), ratio.denominator

    def _model(self, goal: Goal, longest: int) -> Model:
        horizon = int(min(longest, goal.deadline))
        model = Model(self._problem, self._paths, self._bounds.duration, horizon)
        if goal.has_budget and goal.budget < _EXACT_RANGE:
            model.model.add(model.cost <= int(goal.budget))
        return model

    def _minimise(self, model: Model, expression: Any, goal: Goal, alarm: Alarm) -> Answer:
        if alarm.is_set():
            return Answer(None, 0)
        linear = bool(goal.objective.per_cost) or goal.has_budget
        answer = minimise(model, expression, alarm, self._means.threads, self._means.seed, linear)
        if answer.plan:
            self._archive.add([answer.plan])
        return answer
