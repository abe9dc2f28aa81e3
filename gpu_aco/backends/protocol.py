"""What a backend is given, and what it gives back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Protocol

import numpy as np

from gpu_aco.model.objective import Objective
from gpu_aco.model.problem import Array, Problem

UPDATES = ("elite", "diff", "all")  # in the order of `Update` in kernels/ranking.hpp


def _checkpoints() -> list[int]:
    marks = [1]
    while len(marks) < 168:
        marks.append(marks[-1] + 1 + marks[-1] // 8)
    return marks


CHECKPOINTS = _checkpoints()  # the iterations after which a run's best objective is traced


@dataclass(frozen=True)
class Rules:
    """How a colony deposits and when it stops, as `Rules` in kernels/layout.hpp."""

    deposit: float
    variety_threshold: float
    keep: float
    floor: float
    alpha: float
    update: int
    ants: int
    counter: int
    patience: int
    max_iterations: int


@dataclass(frozen=True)
class Job:
    """Independent runs of one colony on one problem."""

    problem: Problem
    objective: Objective
    rules: Rules
    seed: int
    repeats: Array
    time_limit: float  # of each run
    initial: Array  # pheromone, by edge
    bias: Array  # by edge: beta * log2(appeal)
    first_best: Array | None  # an assignment
    first_objective: float
    quest: "Quest | None" = None  # with local search

    @property
    def weighted(self) -> bool:
        """Whether Eq. 9 needs more than the pheromone itself."""
        return self.rules.alpha != 1 or bool(self.bias.any())

    @property
    def first_path(self) -> Array:
        """The first best assignment, as each resource's place among the task's capable ones."""
        problem = self.problem
        if self.first_best is None:
            return np.zeros(problem.tasks, np.int16)
        return (problem.edge_of(self.first_best) - problem.first_edge[:-1]).astype(np.int16)


class Policy(IntEnum):
    """How an ant picks its deadlines, as in kernels/anneal.hpp."""

    SHORTEN = 0
    CHOOSE = 1
    ROUTE = 2


@dataclass(frozen=True)
class Quest:
    """What a local search looks for. It keeps the best schedule for each of the deadlines, and
    begins with a row of `assignments` and `starts` that meets each. Costs are scaled.
    """

    policy: Policy
    deadlines: Array
    assignments: Array
    starts: Array
    aims: Array
    promises: Array  # for CHOOSE an ascending bound on the objective; for ROUTE the steps to take
    shortest: int
    goal: float
    budget: float
    round_steps: int


@dataclass(frozen=True)
class Outcome:
    """Some runs of a job, a row for each. A quest's schedules have a row for each deadline."""

    repeats: Array
    assignments: Array
    starts: Array
    iterations: Array
    evaluations: Array
    traces: Array  # by checkpoint; what lies past a run's last iteration is undefined


class Stop(Protocol):
    def is_set(self) -> bool: ...


class Backend(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def searchers(self) -> int:
        """How many ants it can improve by local search at once; 0 if it has none."""
        ...

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        """Yield a job's position and some of its runs, in any order, until all have ended.

        Once `stop` is set, the runs under way end with their best so far, and no more begin.
        """
        ...

    def evaluate(self, problem: Problem, assignments: Array) -> tuple[Array, Array, Array]:
        """Fix the conflicts of each row, giving its starts, duration and scaled cost."""
        ...


def split(job: Job, most: int) -> list[Job]:
    """The job in even parts of at most so many runs."""
    parts = np.array_split(job.repeats, -(-len(job.repeats) // max(most, 1)))
    return [replace(job, repeats=part) for part in parts]
