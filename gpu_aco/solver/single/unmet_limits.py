"""Words the error for a deadline or a budget that cannot be met, or was not."""

from gpu_aco.model.errors import UnmetError, money
from gpu_aco.model.hours import hours_text
from gpu_aco.solver.goal import Goal, Proof
from gpu_aco.solver.search.workspace import AnyWorkspace


class UnmetLimits:
    """A goal's deadline and budget, in the user's own figures."""

    def __init__(
        self, workspace: AnyWorkspace, goal: Goal, deadline: float | None, budget: float | None
    ) -> None:
        self._bounds, self._archive, self._goal = workspace.bounds, workspace.archive, goal
        self._units = workspace.problem.units
        self._deadline, self._budget = hours_text(deadline or 0), money(budget or 0)

    def refuse_the_impossible(self) -> None:
        """What the bounds alone rule out."""
        goal, bounds = self._goal, self._bounds
        if goal.deadline < bounds.duration:
            raise UnmetError(
                f"no schedule meets a deadline of {self._deadline} hours: the lower bound is "
                f"{self._hours(bounds.duration)}"
            )
        if goal.has_deadline and goal.budget < bounds.cost(int(goal.deadline)):
            raise UnmetError(
                f"no schedule of {self._deadline} hours is within a budget of {self._budget}: the "
                f"lower bound on its cost is {self._money(bounds.cost(int(goal.deadline)))}"
            )
        if goal.budget < bounds.least_cost:
            raise UnmetError(
                f"no schedule is within a budget of {self._budget}: the least cost is "
                f"{self._money(bounds.least_cost)}"
            )

    def refuse_a_miss(self, row: int, proof: Proof) -> None:
        """Unless that row of the archive is within them."""
        goal, archive = self._goal, self._archive
        if archive.durations[row] > goal.deadline:
            shortest = f"the shortest found takes {self._hours(archive.durations.min())}"
            if proof.impossible:
                within = f" within {self._budget}" * goal.has_budget
                raise UnmetError(
                    f"no schedule meets a deadline of {self._deadline} hours{within}, as CP-SAT "
                    f"proved: {shortest}"
                )
            raise UnmetError(
                f"found no schedule of {self._deadline} hours: {shortest}, and the lower bound is "
                f"{self._hours(self._bounds.duration)}"
            )
        if archive.costs[row] > goal.budget:
            cheapest = f"the cheapest found costs {self._money(archive.costs[row])}"
            wanted = f"schedule of {self._deadline} hours within {self._budget}"
            if proof.impossible:
                raise UnmetError(f"there is no {wanted}, as CP-SAT proved: {cheapest}")
            raise UnmetError(
                f"found no {wanted}: {cheapest}, and the lower bound is {self._money(proof.bound)}"
            )

    def _hours(self, ticks: float) -> str:
        return hours_text(self._units.hours(ticks))

    def _money(self, cost: float) -> str:
        return money(self._units.money(cost))
