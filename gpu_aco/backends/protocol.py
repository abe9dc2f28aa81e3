"""What a backend is given, and what it gives back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from threading import Event
from typing import Protocol, TypeVar

import numpy as np

from gpu_aco.model.network import Array, Network
from gpu_aco.model.objective import Objective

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
    """Independent runs of one colony on one network."""

    network: Network
    objective: Objective
    rules: Rules
    seed: int
    repeats: Array
    time_limit: float  # of each run
    initial: Array  # pheromone, by edge
    bias: Array  # by edge: beta * log2(appeal)
    first_best: Array | None  # an assignment
    first_objective: float

    @property
    def weighted(self) -> bool:
        """Whether Eq. 9 needs more than the pheromone itself."""
        return self.rules.alpha != 1 or bool(self.bias.any())

    @property
    def first_path(self) -> Array:
        """The first best assignment, as each resource's place among the task's capable ones."""
        network = self.network
        if self.first_best is None:
            return np.zeros(network.tasks, np.int16)
        return (network.edge_of(self.first_best) - network.first_edge[:-1]).astype(np.int16)


@dataclass(frozen=True)
class Outcome:
    """Some runs of a job, a row for each."""

    repeats: Array
    assignments: Array
    starts: Array
    iterations: Array
    evaluations: Array
    traces: Array  # by checkpoint; what lies past a run's last iteration is undefined


class Backend(Protocol):
    @property
    def name(self) -> str: ...

    def run(self, jobs: Sequence[Job], stop: Event) -> Iterator[tuple[int, Outcome]]:
        """Yield a job's position and some of its runs, in any order, until all have ended.

        Once `stop` is set, the runs under way end with their best so far, and no more begin.
        """
        ...

    def evaluate(self, network: Network, assignments: Array) -> tuple[Array, Array, Array]:
        """Fix the conflicts of each row, giving its starts, duration and scaled cost."""
        ...


AnyJob = TypeVar("AnyJob", bound=Job)


def split(job: AnyJob, most: int) -> list[AnyJob]:
    """The job in even parts of at most so many runs."""
    parts = np.array_split(job.repeats, -(-len(job.repeats) // max(most, 1)))
    return [replace(job, repeats=part) for part in parts]
