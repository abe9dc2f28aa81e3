"""Jobs as the structs that the native and CUDA kernels share, and their results back."""

from dataclasses import asdict, dataclass

import numpy as np

from gpu_aco.backends.memory import Memory, Structs
from gpu_aco.backends.protocol import CHECKPOINTS, Job, Outcome
from gpu_aco.backends.random import run_keys
from gpu_aco.kernels.layout import structs
from gpu_aco.model.network import Array, Network


@dataclass(frozen=True)
class Shape:
    """How a backend lays out the colonies of a job."""

    blocks: int
    lanes: int
    ant_rows: int
    dense: bool
    hot_cells: int  # of a block's timetables in global memory


def is_narrow(network: Network) -> bool:
    """Whether every hour fits 16 bits."""
    return network.total_hours < 2**15


def finish_slots(network: Network) -> Array:
    """Where an ant keeps each task's finish. A slot is reused once the last successor has read
    it, and tasks without successors share slot 0.
    """
    readers = [len(after) for after in network.successors]
    slots, count = [0] * network.tasks, 1
    free: list[int] = []
    for task in network.order:
        for before in network.predecessors[task]:
            readers[before] -= 1
            if not readers[before]:
                free.append(slots[before])
        if readers[task]:
            slots[task] = free.pop() if free else count
            count = max(count, slots[task] + 1)
    return np.array(slots)


def begin(kind: str, job: Job, blocks: int, memory: Memory) -> Structs:
    """What colonies with and without local search have in common. Runs are dealt out in order."""
    each, tasks = -(-len(job.repeats) // blocks), job.network.tasks
    packs = Structs(kind, blocks, memory)
    packs.describe(job.network)
    packs.assign("rules.", **asdict(job.rules), **asdict(job.objective))
    packs.assign(weighted=job.weighted)
    packs.deal("keys", np.resize(run_keys(job.seed, job.repeats), (blocks, each)))
    packs.share("initial", job.initial, np.float32)
    packs.share("bias", job.bias, np.float32)
    packs.reserve("results.assignment", np.int16, each, tasks)
    packs.reserve("results.start", np.int32, each, tasks)
    packs.reserve("results.iterations", np.int32, each)
    packs.reserve("results.evaluations", np.int64, each)
    packs.reserve("results.trace", np.float64, each, len(CHECKPOINTS))
    return packs


def pack_colonies(job: Job, shape: Shape, slots: Array, memory: Memory) -> Structs:
    network, blocks, lanes = job.network, shape.blocks, shape.lanes
    tasks, edges, each = network.tasks, len(job.initial), -(-len(job.repeats) // blocks)
    hour = np.int16 if is_narrow(network) else np.int32
    packs = begin("Pack", job, blocks, memory)
    packs.assign(
        lanes=lanes,
        narrow=is_narrow(network),
        ant_rows=shape.ant_rows,
        finish_slots=slots.max() + 1,
        runs=np.clip(len(job.repeats) - each * np.arange(blocks), 0, each),
        seed_objective=job.first_objective,
    )
    packs.share("finish_slot", slots, np.int32)
    packs.share("seed_path", job.first_path, np.int16)
    empty = np.zeros((blocks, lanes), structs()["Colony"])
    empty["run"] = -1
    packs.deal("colonies", empty.view(np.uint8))
    cells = (tasks, network.resources) if shape.dense else (edges,)
    packs.reserve("pheromone", np.float32, *cells, lanes)
    packs.reserve("scores", np.float64, shape.ant_rows, lanes)
    packs.reserve("amounts", np.float32, shape.ant_rows, lanes)
    packs.reserve("idle", np.int32, lanes, network.resources)
    packs.reserve("wheel", hour, edges, lanes)
    packs.reserve("choices", hour, tasks, shape.ant_rows, lanes)
    packs.reserve("paths", hour, tasks, 2, lanes)
    packs.reserve("hot", hour, max(shape.hot_cells, 1))
    return packs


def unpack(job: Job, packs: Structs) -> Outcome:
    """The runs that have ended."""
    ended = np.flatnonzero(packs.fetch("results.iterations"))
    assignments, starts, iterations, evaluations, traces = (
        packs.fetch(f"results.{name}")[ended]
        for name in ("assignment", "start", "iterations", "evaluations", "trace")
    )
    repeats = job.repeats[ended]
    return Outcome(repeats, assignments, starts, iterations, evaluations, traces)


def pack_evaluation(network: Network, assignments: Array, memory: Memory) -> Structs:
    count = len(assignments)
    evaluation = Structs("Evaluation", 1, memory)
    evaluation.describe(network)
    evaluation.assign(count=count)
    evaluation.share("assignment", assignments.T, np.int16)
    evaluation.reserve("start", np.int32, network.tasks, count)
    evaluation.reserve("idle", np.int32, network.resources, count)
    evaluation.reserve("duration", np.int32, count)
    evaluation.reserve("cost", np.float64, count)
    return evaluation


def unpack_evaluation(evaluation: Structs) -> tuple[Array, Array, Array]:
    costs = evaluation.fetch("cost").astype(np.int64)
    return evaluation.fetch("start").T, evaluation.fetch("duration"), costs
