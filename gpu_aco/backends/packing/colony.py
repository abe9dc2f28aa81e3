"""Packs a colony's job into the kernels' structs, and unpacks its results."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.protocol import CHECKPOINTS, Job, Outcome, PaperSearch
from gpu_aco.kernels.layout import structs as layouts
from gpu_aco.kernels.random import run_keys
from gpu_aco.model.arrays import Ints, Records
from gpu_aco.problem.base import per_problem
from gpu_aco.problem.paper import PaperProblem


@dataclass(frozen=True, kw_only=True)
class Shape:
    """How a backend lays out a `Pack`."""

    lanes: int
    ant_rows: int
    dense: bool


def hour_type(problem: PaperProblem) -> np.dtype[Any]:
    """16 bits where every hour fits them."""
    return np.dtype(np.int16 if problem.total_hours < 2**15 else np.int32)


@per_problem
def finish_slots(problem: PaperProblem) -> Ints:
    """Where an ant keeps each task's finish. A slot is reused once the last successor has read
    it, and tasks without successors share slot 0.
    """
    readers = [len(after) for after in problem.successors]
    slots, count = [0] * problem.tasks, 1
    free: list[int] = []
    for task in problem.order:
        for before in problem.predecessors[task]:
            readers[before] -= 1
            if not readers[before]:
                free.append(slots[before])
        if readers[task]:
            slots[task] = free.pop() if free else count
            count = max(count, slots[task] + 1)
    return np.array(slots)


def deal_runs(
    structs: Structs, job: Job, *, lanes: int, ant_rows: int, assignment_shape: tuple[int, int]
) -> None:
    """The rules, the runs and room for their results. Runs are dealt out in order."""
    count = len(structs.records)
    each = -(-len(job.repeats) // count)
    structs.assign("rules.", **vars(job.rules), **vars(job.objective))
    structs.assign(
        lanes=lanes,
        ant_rows=ant_rows,
        runs=np.clip(len(job.repeats) - each * np.arange(count), 0, each),
        seed_objective=job.first_objective,
    )
    structs.deal("run_keys", np.resize(run_keys(job.seed, job.repeats), (count, each)))
    structs.share("seed_path", job.first_path, np.int16)
    empty = np.zeros((count, lanes), layouts()["Colony"])
    empty["run"] = -1
    structs.deal("colonies", empty.view(np.uint8))
    structs.reserve("results.assignment", np.int16, each, *assignment_shape)
    structs.reserve("results.iterations", np.int32, each)
    structs.reserve("results.evaluations", np.int64, each)
    checkpoints = bisect_right(CHECKPOINTS, job.rules.max_iterations)
    structs.reserve_columns("results.trace", np.float64, max(checkpoints, 1), each)
    structs.assign("results.", trace_stride=count * each)


def fill_pack(packs: Structs, job: Job, shape: Shape, hour: DTypeLike) -> None:
    """What a CPU's colonies and all colonies with local search have in common."""
    problem, lanes = job.problem, shape.lanes
    tasks, edges = problem.tasks, len(job.initial)
    schedules = len(job.search.deadlines) if isinstance(job.search, PaperSearch) else 1
    deal_runs(packs, job, lanes=lanes, ant_rows=shape.ant_rows, assignment_shape=(schedules, tasks))
    packs.describe(problem)
    packs.assign(narrow=hour == np.int16, weighted=job.weighted)
    packs.share("initial", job.initial, np.float32)
    packs.share("bias", job.bias, np.float32)
    cells = (tasks, problem.resources) if shape.dense else (edges,)
    packs.reserve("pheromone", np.float32, *cells, lanes)
    packs.reserve("scores", np.float64, shape.ant_rows, lanes)
    packs.reserve("amounts", np.float32, shape.ant_rows, lanes)
    packs.reserve("wheel", hour, edges, lanes)
    packs.reserve("choices", hour, tasks, shape.ant_rows, lanes)
    packs.reserve("paths", hour, tasks, 2, lanes)


def colony_records(structs: Structs) -> Records:
    """The `Colony` in each lane of each struct."""
    return structs.fetch("colonies").reshape(len(structs.records), -1).view(layouts()["Colony"])


def unpack(job: Job, structs: Structs) -> Outcome:
    """The runs that have ended. The starts are empty where the kernels gave none."""
    iterations = structs.fetch("results.iterations")
    ended = slice(np.count_nonzero(iterations))
    if not iterations[ended].all():  # a halt has left runs out
        ended = np.flatnonzero(iterations)  # type: ignore[assignment]
    checkpoints = bisect_right(CHECKPOINTS, int(iterations.max()))

    def result(name: str) -> NDArray[Any]:
        path = f"results.{name}"
        return structs.fetch(path)[ended] if path in structs.arrays else np.zeros(0, np.int32)

    assignments = result("assignment")
    return Outcome(
        repeats=job.repeats[ended],
        assignments=assignments.reshape(math.prod(assignments.shape[:2]), assignments.shape[2]),
        starts=result("start").reshape(-1, job.problem.tasks),
        iterations=iterations[ended],
        evaluations=result("evaluations"),
        traces=structs.fetch_rows("results.trace", checkpoints).T[ended],
    )
