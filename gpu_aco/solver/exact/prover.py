"""Decides when the exact solver is worth its time, and shares that time with our own search."""

from dataclasses import dataclass, field
from importlib.util import find_spec

import numpy as np

from gpu_aco.model.arrays import Ints
from gpu_aco.model.errors import BackendError, notify
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.objective import COST, DURATION
from gpu_aco.solver.exact.model_data import ModelData
from gpu_aco.solver.exact.time_shares import loading_seconds, time_shares_for
from gpu_aco.solver.goal import Goal, Proof, incumbent_of
from gpu_aco.solver.options import SearchOptions
from gpu_aco.solver.search.one_goal import GoalSearch
from gpu_aco.solver.search.workspace import AnyWorkspace

INSTALL = 'in a clone of gpu-aco, pip install ".[exact]"'

# Larger models settled nothing in a minute, where they were tried.
_MOST_TASKS = 300
_MOST_FRONT_TASKS = 50

_UNTIMED_SECONDS = 10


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

    def __init__(self, workspace: AnyWorkspace, data: ModelData, options: SearchOptions) -> None:
        self._workspace, self._data, self._options = workspace, data, options
        self.shares, self._is_broken = time_shares_for(workspace), False

    @classmethod
    def for_one_goal(cls, workspace: AnyWorkspace, options: SearchOptions) -> "Prover | None":
        return cls._if_useful(workspace, options, _MOST_TASKS)

    @classmethod
    def for_a_front(cls, workspace: AnyWorkspace, options: SearchOptions) -> "Prover | None":
        return cls._if_useful(workspace, options, _MOST_FRONT_TASKS)

    @classmethod
    def _if_useful(
        cls, workspace: AnyWorkspace, options: SearchOptions, most_tasks: int
    ) -> "Prover | None":
        if options.exact and not is_installed():
            raise BackendError(f"the exact solver needs OR-Tools: {INSTALL}")
        if options.exact is False or not is_installed():
            return None
        if 0 < workspace.problem.tasks <= most_tasks:
            data = ModelData(GeneralProblem.of(workspace.problem))
            if data.is_small_enough(int(workspace.archive.durations.max())):
                return cls(workspace, data, options)
        if options.exact:
            notify("the project is too large for the exact solver to help, so it is not started")
        return None

    def search_and_prove(self, search: GoalSearch, goal: Goal, proof: Proof, patience: int) -> None:
        """Our search for its turn, then CP-SAT, and our search again if time is left."""
        clock, shares = self._workspace.clock, self.shares
        search_share = clock.spent + shares.search_share * (1 - clock.spent)
        search.search(min(shares.patience, patience), search_share)
        exact_share = shares.exact_share
        if not (self._options.timed or self._options.exact):
            exact_share = min(exact_share, _UNTIMED_SECONDS / clock.seconds)
        self._settle(goal, proof, exact_share)
        if self._is_open(goal, proof):
            search.search(patience)

    def prove_front(self) -> FrontProof:
        """The shortest schedule; then from the cheap end, the least cost just under each point.

        Each goal has a share of the time that is left, so that a hard one does not starve the rest.
        """
        workspace = self._workspace
        archive, bounds = workspace.archive, workspace.bounds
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
            deadline = incumbent_of(archive, goal).duration - 1
        return found

    def _is_open(self, goal: Goal, proof: Proof) -> bool:
        return not (proof.impossible or incumbent_of(self._workspace.archive, goal).meets(proof))

    def _settle(self, goal: Goal, proof: Proof, share: float) -> None:
        """The share is of the time that is left once OR-Tools is loaded."""
        clock = self._workspace.clock
        if self._is_broken or not self._is_open(goal, proof) or clock.left <= loading_seconds():
            return
        try:
            from gpu_aco.solver.exact.attempt import Attempt
            from gpu_aco.solver.exact.solving import Solver
        except Exception as error:  # its native libraries fail in many ways, as beside highspy's
            self._is_broken = True
            cause = " ".join(str(error).split())
            return notify(f"OR-Tools does not load, so our own search goes on alone: {cause:.200}")

        solver = Solver(self._options, clock.part(share).alarm())
        Attempt(self._workspace, self._data, goal, proof, solver).run()
