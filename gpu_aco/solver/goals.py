"""The searches that `solve` makes for each kind of goal."""

import math
from decimal import Decimal
from typing import Any

from gpu_aco.model.errors import UnmetError, money
from gpu_aco.model.objective import Objective
from gpu_aco.solver.workspace import WEIGHTS, Workspace

_BRIEFLY = {"patience": 25, "max_iterations": 60}

_Answer = tuple[int, str, Any, Any]  # a row of the archive, the measure, its value and its bound


class Goals:
    def __init__(self, workspace: Workspace, patience: int) -> None:
        self._workspace, self._patience = workspace, patience
        self._archive, self._bounds = workspace.archive, workspace.bounds
        self._problem, self._searching = workspace.problem, bool(workspace.backend.searchers)

    def minimise(self, weight: float) -> _Answer:
        archive, workspace, scale = self._archive, self._workspace, self._problem.scale
        objective = Objective.of(self._problem, weight)
        bound = self._bounds.weighted(objective)[0]

        def best() -> int:
            return int(objective(archive.durations, archive.costs).argmin())

        if not self._searching:
            workspace.sweep_weights([weight])
        elif not objective.per_cost:
            self._shorten(0, 0.93)
            self._polish(0)
        elif not objective.per_hour:
            workspace.shorten_cheapest(1, patience=self._patience)
        else:
            searches = workspace.searches(patience=self._patience)
            workspace.run([searches.weigh(archive.plan(best()), objective)])
        if weight == 1:
            return 0, "duration", int(archive.durations[0]), self._bounds.duration
        if weight == 0:
            return -1, "cost", int(archive.costs[-1]) / scale, self._problem.least_cost / scale
        value = objective(archive.durations[best()], archive.costs[best()])
        return best(), "weighted", float(value), bound

    def meet(self, deadline: int, budget: float | None) -> _Answer:
        archive, scale = self._archive, self._problem.scale
        if deadline < (shortest := self._bounds.duration):
            raise UnmetError(
                f"no schedule meets a deadline of {deadline} hours: the lower bound is {shortest}"
            )
        deadline = min(deadline, self._problem.total_hours)
        bound = self._bounds.cost(deadline)
        if budget is not None and bound > self._scaled(budget):
            raise UnmetError(
                f"no schedule of {deadline} hours is within a budget of {money(budget)}: the lower "
                f"bound on its cost is {money(bound / scale)}"
            )
        if not self._searching:
            self._workspace.sweep_weights(WEIGHTS)
        elif archive.meeting(deadline) < 0:
            self._shorten(deadline, 1)
        if archive.meeting(deadline) < 0:
            raise UnmetError(
                f"found no schedule of {deadline} hours: the shortest found takes "
                f"{archive.durations[0]}, and the lower bound is {shortest}"
            )
        if self._searching:
            self._cheapen(deadline, patience=self._patience)
            if archive.meeting(deadline) == len(archive.costs) - 1:
                self._workspace.shorten_cheapest(1, **_BRIEFLY)
        row = int(archive.meeting(deadline))
        cost = int(archive.costs[row])
        if budget is not None and cost > self._scaled(budget):
            raise UnmetError(
                f"found no schedule of {deadline} hours within {money(budget)}: the cheapest found "
                f"costs {money(cost / scale)}, and the lower bound is {money(bound / scale)}"
            )
        return row, "cost", cost / scale, bound / scale

    def afford(self, budget: float) -> _Answer:
        archive, workspace, most = self._archive, self._workspace, self._scaled(budget)
        if most < (least := self._problem.least_cost):
            raise UnmetError(
                f"no schedule is within a budget of {money(budget)}: the least cost is "
                f"{money(least / self._problem.scale)}"
            )
        bound = self._bounds.within(most)

        def best() -> int:
            return int((archive.costs <= most).argmax())

        if not self._searching:
            workspace.sweep_weights(WEIGHTS)
        else:
            # A budget near either end of the front is met best by that end's own search.
            if bound == self._bounds.duration:
                self._shorten(0, 0.4)
            if bound >= workspace.cheapest_bounds.duration:
                workspace.shorten_cheapest(0.4, patience=self._patience)
            searches = workspace.searches(patience=self._patience)
            workspace.run([searches.afford(archive.plan(best()), most)], 0.95)
            self._polish(best())
        return best(), "duration", int(archive.durations[best()]), bound

    def _shorten(self, enough: int, share: float) -> None:
        searches = self._workspace.searches(patience=self._patience)
        self._workspace.run([searches.shorten(self._archive.plan(0), enough)], share)

    def _cheapen(self, deadline: int, **changes: int) -> None:
        if self._workspace.clock.left:
            start = self._archive.plan(self._archive.meeting(deadline))
            self._workspace.run([self._workspace.searches(**changes).cheapen(start, deadline)])

    def _polish(self, row: int) -> None:
        self._cheapen(int(self._archive.durations[row]), **_BRIEFLY)

    def _scaled(self, budget: float) -> int:
        return math.floor(Decimal(str(budget)) * self._problem.scale)
