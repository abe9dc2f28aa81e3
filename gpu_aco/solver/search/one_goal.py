"""Runs the searches that one goal needs: the shortest, the cheapest, or one within limits."""

from gpu_aco.problem.objective import COST, DURATION
from gpu_aco.solver.goal import Goal
from gpu_aco.solver.search.workspace import AnyWorkspace

POLISH_PATIENCE, _POLISH_ITERATIONS = 25, 60
_ENDS_SHARE = 0.4  # for the end of the front that a budget lies near


def bound_of(workspace: AnyWorkspace, goal: Goal) -> float:
    """No schedule within the goal's limits has a lower objective. The budget must be possible."""
    bounds = workspace.bounds
    if goal.has_deadline:
        return bounds.cost(int(goal.deadline))
    if goal.has_budget:
        return bounds.within(int(goal.budget))
    return bounds.weighted(goal.objective)[0]


class GoalSearch:
    """Adds to the archive what the searches find for one goal."""

    def __init__(self, workspace: AnyWorkspace, goal: Goal, enough: int = 0) -> None:
        """The search for the shortest schedule is content with `enough` ticks."""
        self._workspace, self._goal, self._archive = workspace, goal, workspace.archive
        self._enough = enough

    @property
    def best(self) -> int:
        return self._archive.best(self._goal.objective, self._goal.deadline, self._goal.budget)

    def search(self, patience: int, share: float = 1) -> None:
        """Searches until the bound is met, that share of the time is spent, or patience ends."""
        workspace, goal = self._workspace, self._goal
        if not workspace.backend.searchers:
            return
        if goal.has_deadline:
            self._meet(int(goal.deadline), patience, share)
        elif goal.has_budget:
            self._afford(int(goal.budget), patience, min(share, workspace.main_share))
        elif goal.objective == COST:
            workspace.shorten_cheapest(share, patience=patience)
        elif goal.objective == DURATION:
            self._shorten(self._enough, patience, min(share, workspace.main_share))
        else:
            searches = workspace.searches(patience=patience)
            workspace.run([searches.weigh(self._archive.plan(self.best), goal.objective)], share)

    def polish(self, patience: int = POLISH_PATIENCE) -> None:
        """Briefly improve the measure that the goal leaves free."""
        workspace, row = self._workspace, self.best
        briefly = {"patience": patience, "max_iterations": _POLISH_ITERATIONS}
        if not workspace.backend.searchers:
            return
        if self._goal.objective == DURATION:
            self._cheapen(int(self._archive.durations[row]), 1, **briefly)
        elif self._goal.has_deadline and self._archive.costs[row] == workspace.bounds.least_cost:
            workspace.shorten_cheapest(1, **briefly)

    def _meet(self, deadline: int, patience: int, share: float) -> None:
        if self._archive.durations.min() > deadline:
            self._shorten(deadline, patience, share)
        if self._archive.durations.min() <= deadline:
            self._cheapen(deadline, share, patience=patience)

    def _afford(self, budget: int, patience: int, share: float) -> None:
        """A budget near either end of the front is met best by that end's own search."""
        workspace = self._workspace
        near_shortest, near_cheapest = workspace.ends_near(workspace.bounds.within(budget))
        if near_shortest:
            self._shorten(0, patience, _ENDS_SHARE * share)
        if near_cheapest:
            workspace.shorten_cheapest(_ENDS_SHARE * share, patience=patience)
        searches = workspace.searches(patience=patience)
        workspace.run([searches.afford(self._archive.plan(self.best), budget)], share)

    def _shorten(self, enough: int, patience: int, share: float) -> None:
        start = self._archive.plan(self._archive.best(DURATION, enough or float("inf")))
        searches = self._workspace.searches(patience=patience)
        self._workspace.run([searches.shorten(start, enough)], share)

    def _cheapen(self, deadline: int, share: float, **changes: int) -> None:
        archive, bounds = self._archive, self._workspace.bounds
        row = archive.best(COST, deadline, budget := self._goal.budget)
        settled = (
            archive.costs[row] == bounds.least_cost and archive.lateness[row] == bounds.lateness
        )
        if self._workspace.clock.left and not settled:
            job = self._workspace.searches(**changes).cheapen(archive.plan(row), deadline, budget)
            self._workspace.run([job], share)
