"""Holds the user's goal and options, as the solver takes them once the files are read."""

from dataclasses import dataclass

from gpu_aco.backends.protocol import Backend
from gpu_aco.problem.objective import Objective
from gpu_aco.solver.clock import Clock


@dataclass(frozen=True, kw_only=True)
class SearchOptions:
    """What a search may use."""

    backend: Backend
    clock: Clock
    timed: bool  # whether the user set the time, which is then used up unless the goal is proven
    seed: int
    threads: int
    exact: bool | None  # None for wherever it is installed and helps


@dataclass(frozen=True, kw_only=True)
class GoalRequest:
    """A goal in hours and money."""

    weight: float
    deadline: float | None = None
    budget: float | None = None
    weights: Objective | None = None  # where the weight is not to be scaled by the project itself
