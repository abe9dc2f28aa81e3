"""Decides when the exact solver is worth its time, and shares that time with our own search."""

from dataclasses import dataclass, field
from functools import cached_property
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gpu_aco.model.arrays import Ints
from gpu_aco.model.errors import BackendError, notify
from gpu_aco.model.groups import Groups
from gpu_aco.model.team_problem import TeamProblem
from gpu_aco.solver.exact.calendars import count_mixes
from gpu_aco.solver.goal import COST, DURATION, Goal, Proof, standing
from gpu_aco.solver.goals import Pursuit
from gpu_aco.solver.request import Means
from gpu_aco.solver.workspace import TeamWorkspace, Workspace

if TYPE_CHECKING:
    from gpu_aco.solver.exact.attempt import Attempts

INSTALL = 'in a clone of gpu-aco, pip install ".[exact]"'

# Larger models settled nothing in a minute, where they were tried.
_MOST_TASKS = 300
_MOST_CHOICES = 6_000  # of a group of people for a role
_MOST_CALENDAR_CASES = 40_000
_MOST_FRONT_TASKS = 50
_SMALL, _LARGE_WITH_TEAMS = 25, 50  # in tasks

_LEAST_SECONDS = 0.3  # it takes about so long to load
_UNTIMED_SECONDS = 10


class _Turns(NamedTuple):
    patience: int  # of our first search
    search_share: float  # of the time, at which that ends even if it has not stalled
    exact_share: float  # of the time that is then left


def _turns(workspace: Workspace) -> _Turns:
    """CP-SAT settles a small project. On a large one with teams it seldom does, and our search
    still gains from every second.
    """
    if workspace.problem.tasks <= _SMALL:
        return _Turns(workspace.stall // 4 + 2, 0.3, 0.9)
    if isinstance(workspace, TeamWorkspace) and workspace.problem.tasks > _LARGE_WITH_TEAMS:
        return _Turns(workspace.stall, 0.82, 0.9)
    return _Turns(workspace.stall, 0.3, 0.5)


def is_installed() -> bool:
    try:
        return find_spec("ortools") is not None
    except ValueError:
        return False


@dataclass
class FrontProof:
    """Of the schedules of least lateness, in ticks and scaled costs."""

    shortest: int
    costs: dict[int, int] = field(default_factory=dict)  # the least at some deadlines
    by_exact: bool = False

    def costs_at(self, deadlines: Ints) -> Ints:
        """What holds at a deadline holds at every earlier one."""
        bounds = np.zeros(len(deadlines), np.int64)
        for deadline, cost in self.costs.items():
            bounds = np.maximum(bounds, cost * (deadlines <= deadline))
        return bounds


class Prover:
    search_share = 0.3  # of a front's time

    def __init__(self, workspace: Workspace, means: Means) -> None:
        self._workspace, self._means = workspace, means

    @classmethod
    def for_one_goal(cls, workspace: Workspace, means: Means) -> "Prover | None":
        return cls._if_useful(workspace, means, _MOST_TASKS)

    @classmethod
    def for_a_front(cls, workspace: Workspace, means: Means) -> "Prover | None":
        return cls._if_useful(workspace, means, _MOST_FRONT_TASKS)

    @classmethod
    def _if_useful(cls, workspace: Workspace, means: Means, most_tasks: int) -> "Prover | None":
        if means.exact and not is_installed():
            raise BackendError(f"the exact solver needs OR-Tools: {INSTALL}")
        if means.exact is False or not is_installed():
            return None
        prover = cls(workspace, means)
        if 0 < workspace.problem.tasks <= most_tasks and prover._is_small_enough():
            return prover
        if means.exact:
            notify("the project is too large for the exact solver to help, so it is not started")
        return None

    @cached_property
    def _problem(self) -> TeamProblem:
        return TeamProblem.of(self._workspace.problem)

    def _is_small_enough(self) -> bool:
        problem, groups = self._problem, Groups(self._problem)
        choices = {
            needs: sum(len(groups.among(able)) for able in needs.able) for needs in problem.kinds
        }
        if sum(choices[needs] for needs in problem.needs) > _MOST_CHOICES:
            return False
        days = 2 * int(self._workspace.archive.durations.max()) // problem.axis.day + 1
        return (
            days * sum(count_mixes(problem, task) for task in range(problem.tasks))
            <= _MOST_CALENDAR_CASES
        )

    @cached_property
    def _attempts(self) -> "Attempts":
        from gpu_aco.solver.exact.attempt import Attempts

        return Attempts(self._workspace, self._problem, self._means)

    def pursue(self, pursuit: Pursuit, goal: Goal, proof: Proof, patience: int) -> None:
        """Our search until it stalls, then CP-SAT, and our search again if time is left."""
        workspace, clock = self._workspace, self._workspace.clock
        turns = _turns(workspace)

        def is_open() -> bool:
            return not (proof.impossible or standing(workspace.archive, goal).meets(proof))

        pursuit.search(turns.patience, turns.search_share)
        if is_open() and clock.left > _LEAST_SECONDS:
            attempts, share = self._attempts, turns.exact_share  # loading it takes time too
            if not (self._means.timed or self._means.exact):
                share = min(share, _UNTIMED_SECONDS / clock.seconds)
            attempts.improve(goal, proof, clock.part(share).alarm())
        if is_open():
            pursuit.search(patience)

    def prove_front(self) -> FrontProof:
        """The shortest schedule; then from the cheap end, the least cost just under each point.

        Each goal has a share of the time that is left, so that a hard one does not starve the rest.
        """
        workspace, archive, bounds = (
            self._workspace,
            self._workspace.archive,
            self._workspace.bounds,
        )
        first = Proof(bounds.lateness, bounds.duration)
        self._settle(Goal(DURATION), first, 0.3)
        found = FrontProof(int(first.bound), by_exact=first.by_exact)
        deadline = workspace.problem.horizon
        while deadline >= archive.durations[0] and archive.lateness[0] <= first.lateness:
            goal, proof = Goal(COST, deadline), Proof(first.lateness, bounds.cost(deadline))
            points_left = int((archive.durations <= deadline).sum())
            self._settle(goal, proof, min(3 / points_left, 1))
            found.costs[deadline] = int(proof.bound)
            found.by_exact |= proof.by_exact
            deadline = standing(archive, goal).duration - 1
        return found

    def _settle(self, goal: Goal, proof: Proof, share: float) -> None:
        clock = self._workspace.clock
        least = 0 if "_attempts" in vars(self) else _LEAST_SECONDS
        if not standing(self._workspace.archive, goal).meets(proof) and clock.left > least:
            attempts = self._attempts
            attempts.improve(goal, proof, clock.part(share).alarm())
