"""Defines the jobs that a backend is given, and the outcomes that it returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple, Protocol

import numpy as np

from gpu_aco.model.arrays import Assignments, DeviceOrHostArray, Flags, Floats, Ints, Starts
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.objective import Objective
from gpu_aco.problem.paper import PaperProblem

UNLIMITED = 2**62
BAD_LEVELS = "pheromone must be from 0 to 1e30 wherever a resource can do a task"
UPDATES = ("elite", "diff", "all")  # in the order of `Update` in kernels/colony/ranking.hpp


def _checkpoints() -> list[int]:
    marks = [1]
    while len(marks) < 168:
        marks.append(marks[-1] + 1 + marks[-1] // 8)
    return marks


CHECKPOINTS = _checkpoints()  # the iterations after which a run's best objective is traced


@dataclass(frozen=True, kw_only=True)
class ColonyParams:
    """How a colony deposits and when it stops, as `ColonyParams` in kernels/colony/layout.hpp."""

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


class Policy(IntEnum):
    """How an ant picks its deadlines, as in kernels/paper_search/anneal.hpp."""

    SHORTEN = 0
    CHOOSE = 1
    VISIT = 2


@dataclass(frozen=True, kw_only=True)
class PaperSearch:
    """What a local search looks for. It keeps the best schedule for each of the deadlines, and
    begins with a row of `assignments` and `starts` that meets each. Costs are scaled.
    """

    policy: Policy
    deadlines: Ints
    assignments: Assignments
    starts: Starts
    targets: Ints  # the deadlines to try
    target_bounds: Floats  # under CHOOSE: on the objective at each target, ascending
    target_steps: Ints  # under VISIT: the steps to take at each target
    shortest: int  # a lower bound on duration
    goal: float  # the run ends at this objective
    budget: float
    round_steps: int


@dataclass(frozen=True, kw_only=True, eq=False)
class GeneralSearch:
    """What the generational search looks for. Times are in ticks, and costs scaled.

    It begins with the teams of `assignment`, in the order of `starts`.
    """

    problem: GeneralProblem
    scarcity: Floats  # by person: how much rather a task should take someone else
    assignment: Assignments
    starts: Starts
    goal: float  # the run ends at this objective, with no more than the least lateness
    least_lateness: int
    round_evaluations: int  # the schedules that are decoded in one iteration
    most_evaluations: int = UNLIMITED
    least_children: int = 4  # in a generation, however small the population is
    feasible: bool = True  # whether the plan that it begins with is
    deadline: int = 2**30
    budget: float = float("inf")
    usual: Flags | None = None  # task × person: an earlier plan, to change as little as may be


@dataclass(frozen=True, kw_only=True)
class Job:
    """Independent runs of one colony on one problem."""

    problem: PaperProblem  # for a `GeneralSearch`, who could join which task
    objective: Objective
    rules: ColonyParams
    seed: int
    repeats: Ints
    initial: Floats  # pheromone, by edge
    bias: Floats  # by edge: beta * log2(appeal)
    time_limit: float = float("inf")  # of each run
    first_best: Assignments | None = None
    first_objective: float = float("inf")
    search: PaperSearch | GeneralSearch | None = None
    one_thread_each: bool = False  # so that a run does the same work however many there are
    joint_seconds: float = 0  # in which a GPU may search for the same goal beside its runs
    exchange: "Exchange | None" = None

    @property
    def weighted(self) -> bool:
        """Whether Eq. 9 needs more than the pheromone itself."""
        return self.rules.alpha != 1 or bool(self.bias.any())

    @property
    def timed(self) -> bool:
        return self.time_limit < float("inf")

    @property
    def first_path(self) -> Ints:
        """The first best assignment, as each resource's place among the task's capable ones."""
        problem = self.problem
        if self.first_best is None:
            return np.zeros(problem.tasks, np.int16)
        return (problem.edge_of(self.first_best) - problem.first_edge[:-1]).astype(np.int16)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """Some runs of a job, a row for each. A search's schedules have a row for each deadline."""

    repeats: Ints
    assignments: Assignments
    starts: Starts
    iterations: Ints
    evaluations: Ints
    traces: Floats  # by checkpoint; what lies past a run's last iteration is undefined
    backend: str = field(default="", compare=False)  # set where another stood in for the one asked
    seconds: Floats | None = field(default=None, compare=False)

    def taking(self, seconds: float) -> "Outcome":
        """Divides the time of runs that were made together among them, by their work."""
        work = self.evaluations if len(self.evaluations) == len(self.repeats) else self.iterations
        return replace(self, seconds=seconds * work / max(int(work.sum()), 1))

    def rows(self, wanted: Flags) -> "Outcome":
        """Only the wanted runs, where each run has one schedule."""
        arrays: dict[str, Any] = {
            n: own[wanted] for n, own in vars(self).items() if isinstance(own, np.ndarray)
        }
        return replace(self, **arrays)


class Probe(NamedTuple):
    """The kind of colony that the work ahead runs, so that testing a GPU compiles no other."""

    weight: float
    update: str
    weighted: bool


class Evaluated(NamedTuple):
    """A row for each assignment. The arrays are CuPy's where the assignments were."""

    durations: Ints  # -1 where a task has a resource that cannot do it
    costs: Floats
    starts: Starts  # empty unless they were asked for
    faulty: bool  # whether any duration is -1


class BatchEvaluator(Protocol):
    def __call__(
        self, assignments: DeviceOrHostArray, *, starts: bool = False, scale: int = 1
    ) -> Evaluated:
        """Fix the conflicts of each row. Costs are the scaled ones, divided by `scale`."""
        ...


class Stepper(Protocol):
    """All runs of a job, in lockstep. The job must let none of them end."""

    def advance(self, iterations: int) -> None: ...

    def stalls(self) -> Ints:
        """By run: the iterations since its last new best."""
        ...

    def best_choices(self) -> Ints:
        """Run × task: the place of its best ant's resource among the task's capable ones."""
        ...

    def copy_pheromone(self, runs: Flags) -> DeviceOrHostArray:
        """Bring these runs up to date in its own `first_table`, and give that, on the device."""
        ...


class Sampler(Protocol):
    """Draws a colony's ants on a GPU, from a run × task × resource table that lies there."""

    def upload(self, array: DeviceOrHostArray) -> DeviceOrHostArray: ...

    def download(self, array: DeviceOrHostArray) -> DeviceOrHostArray: ...

    def draw(self, table: DeviceOrHostArray, iteration: int) -> DeviceOrHostArray:
        """A row of resources for each ant of each run."""
        ...


class Exchange(Protocol):
    """Where generational searches for one goal share their best plan while they run."""

    is_wanted: bool
    search: GeneralSearch  # as it would now begin, from the best plan that anyone has offered

    def offer(self, found: Outcome) -> bool:
        """Returns whether the exchange holds a plan that is better than all of these."""
        ...


def first_table(job: Job) -> Floats:
    """The pheromone before any iteration, as task × resource. A task with one capable resource has
    no choice, and a stepper leaves its row as it is here.
    """
    table = np.zeros(job.problem.capable.shape, np.float32)
    table[job.problem.edges] = job.initial
    return table


class Stop(Protocol):
    def is_set(self) -> bool: ...


class Backend(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def threads(self) -> int:
        """How many CPU threads may call its evaluators at once."""
        ...

    @property
    def searchers(self) -> int:
        """How many ants it can improve by local search at once; 0 if it has none."""
        ...

    @property
    def populations(self) -> int:
        """How many runs of the generational search it takes to keep it busy."""
        ...

    @property
    def decoders(self) -> int:
        """How many children of one population it decodes at once."""
        ...

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        """Yield a job's position and some of its runs, in any order, until all have ended.

        Once `stop` is set, the runs under way end with their best so far, and no more begin.
        """
        ...

    def stepper(self, job: Job) -> Stepper:
        """For a colony with no local search."""
        ...

    def sampler(self, job: Job) -> Sampler | None:
        """None on a CPU."""
        ...

    def evaluator(self, problem: PaperProblem, threads: int | None = None) -> BatchEvaluator:
        """An evaluator that keeps the problem ready, and uses at most so many CPU threads."""
        ...


def split(job: Job, most: int) -> list[Job]:
    """The job in even parts of at most so many runs."""
    parts = np.array_split(job.repeats, -(-len(job.repeats) // max(most, 1)))
    return [replace(job, repeats=part) for part in parts]


def filling(job: Job, backend: Backend, seconds: float) -> Job:
    """A generational search's one run as enough runs to keep the backend busy for that time."""
    assert isinstance(job.search, GeneralSearch)
    count, children = backend.populations, max(job.search.least_children, backend.decoders)
    return replace(
        job,
        repeats=job.repeats[0] * count + np.arange(count),
        time_limit=max(seconds, 1e-3),
        search=replace(job.search, least_children=children),
    )
