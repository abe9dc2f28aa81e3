"""Works out lower bounds on duration, on cost at a deadline, and on the weighted objective."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from gpu_aco.bounds.flow import Cut, Flow
from gpu_aco.bounds.packing import packed_duration
from gpu_aco.model.arrays import Flags, Ints, Numbers
from gpu_aco.problem.objective import Objective
from gpu_aco.problem.paper import PaperProblem

# These keep the window bound linear in the tasks; fewer sets or levels only weaken it.
_WINDOW_SETS = 96
_WINDOW_LEVELS = 256


class Bounds:
    """The bounds of one problem, each worked out when first needed. Costs are scaled.

    Where all hours share a divisor, as whole days do, so do all loads and the best durations. The
    private parts count time in that unit, which rounds every bound up.

    Without `whole_tasks`, several people may share a task's hours.
    Once `time_is_up`, the bounds that take many flows settle for those they have.
    """

    lateness = 0  # no schedule is less late, in ticks

    def __init__(
        self,
        problem: PaperProblem,
        time_is_up: Callable[[], bool] = lambda: False,
        *,
        whole_tasks: bool = True,
    ) -> None:
        self.least_cost = problem.least_cost
        self._unit = max(int(np.gcd.reduce(problem.hours)), 1) if whole_tasks else 1
        if self._unit > 1:
            problem = replace(problem, hours=problem.hours // self._unit)
        self._problem, self._time_is_up, self._whole_tasks = problem, time_is_up, whole_tasks
        self._flow = Flow(problem)
        self._cuts: dict[int, Cut] = {}

    @cached_property
    def duration(self) -> int:
        """The highest of the critical path, the window bound and the least deadline that fits."""
        bound = self._windows(self._pressed_sets(), self._critical_path)
        while bound and (cut := self._cut(bound)).full_hours > bound * len(cut.full):
            bound = self._windows(self._full(cut)[None], -(-cut.full_hours // len(cut.full)))
            if self._time_is_up():
                break
        if self._whole_tasks and bound > 1 and not self._time_is_up():
            # Those who cannot do their work any sooner have the least time to spare.
            bound = packed_duration(self._problem, self._full(self._cut(bound - 1)), bound)
        return bound * self._unit

    def cost(self, deadline: int) -> int:
        """No schedule that meets the deadline is cheaper."""
        units = min(deadline // self._unit, self._problem.total_hours)
        return max(self._cut(units).cost(units) * self._unit, self.least_cost) if units else 0

    def costs(self, deadlines: Ints) -> Ints:
        """`cost` at many deadlines, in ascending order. The curve is convex, so few flows do."""
        units = deadlines // self._unit
        spans = deque([(int(units[0]), int(units[-1]))] if units[0] else [])
        while spans and not self._time_is_up():
            low, high = spans.popleft()
            left, right = self._cut(low), self._cut(high)
            bent = left.cost(high) < right.cost(high) and right.cost(low) < left.cost(low)
            if bent and high - low > 1:
                meeting = (left.base - right.base) // (left.slope - right.slope)
                middle = min(max(meeting, low + 1), high - 1)
                spans += [(low, middle), (middle, high)]
        best = np.full(len(units), self.least_cost // self._unit)
        for cut in self._cuts.values():
            # Beyond its zero a line says nothing, and its product could overflow.
            reach = np.minimum(units, cut.base // cut.slope + 1 if cut.slope else 0)
            best = np.maximum(best, cut.base - cut.slope * reach)
        return best * self._unit

    def within(self, budget: int) -> int:
        """No schedule within the budget is shorter. The budget must cover the least cost."""
        deadline, unit = self.duration, self._unit
        while self.cost(deadline) > budget:
            cut = self._cut(deadline // unit)
            deadline = -((budget // unit - cut.base) // cut.slope) * unit
        return deadline

    def weighted(self, objective: Objective) -> tuple[float, int]:
        """The least value that the objective can have, and the duration at which it would."""
        unit, high = self._unit, self._problem.total_hours * self._unit
        if not objective.per_hour:
            return objective(0, self.least_cost), high
        low = self.duration
        if not objective.per_cost:
            return objective(low, 0), low
        while low < high:
            if self._time_is_up():
                return objective(low, self.cost(high)), low
            middle = (low + high) // (2 * unit) * unit
            saving = self.cost(middle) - self.cost(middle + unit)
            if objective.per_cost * saving > objective.per_hour * unit:
                low = middle + unit
            else:
                high = middle
        return objective(low, self.cost(low)), low

    @property
    def _critical_path(self) -> int:
        return int((self._problem.heads + self._problem.hours + self._problem.tails).max())

    @cached_property
    def _margins(self) -> tuple[Ints, Ints]:
        """The time that must pass before each task, and after it."""
        return self._problem.heads, self._problem.tails

    def _pressed_sets(self) -> Flags:
        """Everyone, and then the sets of capable resources that have the most hours for each."""
        flow = self._flow
        pressed = np.argsort(-flow.hours / flow.groups.sum(axis=1), kind="stable")[:_WINDOW_SETS]
        return np.concatenate([np.ones((1, self._problem.resources), bool), flow.groups[pressed]])

    def _cut(self, deadline: int) -> Cut:
        if deadline not in self._cuts:
            self._cuts[deadline] = self._flow.fill(deadline)
        return self._cuts[deadline]

    def _full(self, cut: Cut) -> Flags:
        return np.bincount(np.array(cut.full, int), minlength=self._problem.resources) > 0

    def _windows(self, teams: Flags, bound: int) -> int:
        """Raise the bound by windows. Take the tasks that only a team can do, with at least h
        hours before them and q after: they need h + q + ceil(their hours / the team's size).
        """
        problem, flow = self._problem, self._flow
        before, after = self._margins
        sizes, margins = teams.sum(axis=1), np.zeros(len(flow.groups), int)
        np.maximum.at(margins, flow.group_of, before + after)
        # Whether only the team can do each group of tasks, and the most that it could then need.
        within = (~teams).astype(np.float32) @ flow.groups.T.astype(np.float32) == 0
        most = (within * margins).max(axis=1) - (within @ -flow.hours) // sizes
        for team in np.argsort(-most, kind="stable").tolist():
            if most[team] <= bound:
                break
            own = np.flatnonzero(within[team, flow.group_of])
            hours, size = problem.hours[own], sizes[team]
            heads, row = _levels(before[own])
            tails, column = _levels(after[own])
            grid = np.bincount(row * len(tails) + column, hours, len(heads) * len(tails))
            work = grid.reshape(len(heads), -1)[::-1, ::-1].cumsum(0).cumsum(1)[::-1, ::-1]
            needed = heads[:, None] + tails + np.ceil(work / size)
            bound = int(needed.max(where=work > 0, initial=bound))
        return bound


def _levels(values: Numbers) -> tuple[Ints, Ints]:
    """A few of the distinct values, and for each value the highest of them that it reaches."""
    levels = np.array(sorted(set(values.tolist())))
    levels = levels[:: -(-len(levels) // _WINDOW_LEVELS)]
    return levels, np.searchsorted(levels, values, side="right") - 1
