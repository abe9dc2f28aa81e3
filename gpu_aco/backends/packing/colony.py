"""Jobs as the structs that the native and CUDA kernels share, and their results back."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.protocol import CHECKPOINTS, Job, Outcome
from gpu_aco.kernels.layout import structs
from gpu_aco.kernels.random import run_keys
from gpu_aco.model.problem import Array, Problem


@dataclass(frozen=True)
class Shape:
    """How a backend lays out the colonies of a job."""

    blocks: int
    lanes: int
    ant_rows: int
    dense: bool
    hot_cells: int = 0  # of a block's timetables in global memory


def hour_type(problem: Problem) -> np.dtype[Any]:
    """16 bits where every hour fits them."""
    return np.dtype(np.int16 if problem.total_hours < 2**15 else np.int32)


def finish_slots(problem: Problem) -> Array:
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


def fill_pack(packs: Structs, job: Job, shape: Shape, hour: DTypeLike) -> None:
    """What colonies with and without local search have in common. Runs are dealt out in order."""
    problem, blocks, lanes = job.problem, shape.blocks, shape.lanes
    tasks, edges, each = problem.tasks, len(job.initial), -(-len(job.repeats) // blocks)
    packs.describe(problem)
    packs.assign("rules.", **vars(job.rules), **vars(job.objective))
    packs.assign(
        lanes=lanes,
        narrow=hour == np.int16,
        ant_rows=shape.ant_rows,
        runs=np.clip(len(job.repeats) - each * np.arange(blocks), 0, each),
        weighted=job.weighted,
        seed_objective=job.first_objective,
    )
    packs.deal("keys", np.resize(run_keys(job.seed, job.repeats), (blocks, each)))
    packs.share("initial", job.initial, np.float32)
    packs.share("bias", job.bias, np.float32)
    packs.share("seed_path", job.first_path, np.int16)
    empty = np.zeros((blocks, lanes), structs()["Colony"])
    empty["run"] = -1
    packs.deal("colonies", empty.view(np.uint8))
    cells = (tasks, problem.resources) if shape.dense else (edges,)
    packs.reserve("pheromone", np.float32, *cells, lanes)
    packs.reserve("scores", np.float64, shape.ant_rows, lanes)
    packs.reserve("amounts", np.float32, shape.ant_rows, lanes)
    packs.reserve("idle", np.int32, lanes, problem.resources)
    packs.reserve("wheel", hour, edges, lanes)
    packs.reserve("choices", hour, tasks, shape.ant_rows, lanes)
    packs.reserve("paths", hour, tasks, 2, lanes)
    packs.reserve("results.assignment", np.int16, each, _slots(job), tasks)
    packs.reserve("results.start", np.int32, each, _slots(job), tasks)
    packs.reserve("results.iterations", np.int32, each)
    packs.reserve("results.evaluations", np.int64, each)
    packs.reserve("results.trace", np.float64, each, len(CHECKPOINTS))


def pack_colonies(job: Job, shape: Shape, slots: Array, memory: Memory) -> Structs:
    packs, hour = Structs("Pack", shape.blocks, memory), hour_type(job.problem)
    fill_pack(packs, job, shape, hour)
    packs.assign(finish_slots=slots.max() + 1)
    packs.share("finish_slot", slots, np.int32)
    if shape.hot_cells:
        packs.reserve("hot", hour, shape.hot_cells)
    return packs


def unpack(job: Job, packs: Structs) -> Outcome:
    """The runs that have ended."""
    ended = np.flatnonzero(packs.fetch("results.iterations"))
    assignments, starts, iterations, evaluations, traces = (
        packs.fetch(f"results.{name}")[ended]
        for name in ("assignment", "start", "iterations", "evaluations", "trace")
    )
    assignments, starts = (part.reshape(-1, job.problem.tasks) for part in (assignments, starts))
    return Outcome(job.repeats[ended], assignments, starts, iterations, evaluations, traces)


def _slots(job: Job) -> int:
    return len(job.quest.deadlines) if job.quest else 1


def pack_evaluation(problem: Problem, assignments: Array, memory: Memory) -> Structs:
    count = len(assignments)
    evaluation = Structs("Evaluation", 1, memory)
    evaluation.describe(problem)
    evaluation.assign(count=count)
    evaluation.share("assignment", assignments.T, np.int16)
    evaluation.reserve("start", np.int32, problem.tasks, count)
    evaluation.reserve("idle", np.int32, problem.resources, count)
    evaluation.reserve("duration", np.int32, count)
    evaluation.reserve("cost", np.float64, count)
    return evaluation


def unpack_evaluation(evaluation: Structs) -> tuple[Array, Array, Array]:
    costs = evaluation.fetch("cost").astype(np.int64)
    return evaluation.fetch("start").T, evaluation.fetch("duration"), costs
