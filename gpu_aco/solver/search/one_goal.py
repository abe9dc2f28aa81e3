"""The searches that `solve` makes for each kind of goal."""

from gpu_aco.problem.objective import COST, DURATION
from gpu_aco.solver.goal import Goal
from gpu_aco.solver.search.relaxation import Relaxation
from gpu_aco.solver.search.workspace import WEIGHTS, GeneralWorkspace, PaperWorkspace, Workspace

_POLISH_PATIENCE, _POLISH_ITERATIONS = 25, 60
_ENDS_SHARE = 0.4  # for the end of the front that a budget lies near
_RELAXED_SHARE = 0.4


def bound_of(workspace: Workspace, goal: Goal) -> float:
    """No schedule within the goal's limits has a lower objective. The budget must be possible."""
    bounds = workspace.bounds
    if goal.has_deadline:
        return bounds.cost(int(goal.deadline))
    if goal.has_budget:
        return bounds.within(int(goal.budget))
    return bounds.weighted(goal.objective)[0]


class GoalSearch:
    """Adds to the archive what the searches find for one goal."""

    def __init__(self, workspace: Workspace, goal: Goal, enough: int = 0) -> None:
        """The search for the shortest schedule is content with `enough` ticks."""
        self._workspace, self._goal, self._archive = workspace, goal, workspace.archive
        self._enough = enough

    @property
    def best(self) -> int:
        return self._archive.best(self._goal.objective, self._goal.deadline, self._goal.budget)

    def prepare(self, weight: float, patience: int) -> None:
        """Find the first schedules, or with no local search the only ones."""
        workspace, goal = self._workspace, self._goal
        if isinstance(workspace, GeneralWorkspace) and (goal.objective.per_cost or goal.has_budget):
            workspace.add_cheapest()
        if not workspace.backend.searchers:
            workspace.without_search(WEIGHTS if goal.has_deadline or goal.has_budget else [weight])
        elif isinstance(workspace, GeneralWorkspace):
            self._follow_relaxation(workspace, patience)

    def _follow_relaxation(self, workspace: GeneralWorkspace, patience: int) -> None:
        if not workspace.clock.left or not (relaxation := Relaxation.of(workspace.problem)):
            return
        clock = workspace.clock.part(_RELAXED_SHARE)
        relaxed = PaperWorkspace(relaxation.problem, workspace.backend, clock, workspace.seed)
        goal = self._goal
        if goal.deadline >= relaxed.bounds.duration and goal.budget >= relaxed.bounds.least_cost:
            search = GoalSearch(relaxed, goal, enough=workspace.bounds.duration)
            search.search(min(patience, relaxed.stall))
            search.polish(min(patience, _POLISH_PATIENCE))
            workspace.adopt([relaxation.guide(relaxed.archive.plan(search.best))])

    def search(self, patience: int, share: float = 1) -> None:
        """Until the goal's bound is met, that share of the time has passed, or so many
        iterations bring nothing.
        """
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

    def polish(self, patience: int = _POLISH_PATIENCE) -> None:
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
        workspace, shortest = self._workspace, self._workspace.bounds.within(budget)
        if isinstance(workspace, PaperWorkspace):
            if shortest == workspace.bounds.duration:
                self._shorten(0, patience, _ENDS_SHARE * share)
            if shortest >= workspace.cheapest_bounds.duration:
                workspace.shorten_cheapest(_ENDS_SHARE * share, patience=patience)
        searches = workspace.searches(patience=patience)
        workspace.run([searches.afford(self._archive.plan(self.best), budget)], share)

    def _shorten(self, enough: int, patience: int, share: float) -> None:
        start = self._archive.plan(self._archive.best(DURATION, enough or float("inf")))
        searches = self._workspace.searches(patience=patience)
        self._workspace.run([searches.shorten(start, enough)], share)

    def _cheapen(self, deadline: int, share: float, **changes: int) -> None:
        archive, bounds = self._archive, self._workspace.bounds
        row = archive.best(COST, deadline)
        settled = (
            archive.costs[row] == bounds.least_cost and archive.lateness[row] == bounds.lateness
        )
        if self._workspace.clock.left and not settled:
            job = self._workspace.searches(**changes).cheapen(archive.plan(row), deadline)
            self._workspace.run([job], share)
