"""How a job's runs are laid out on a GPU: in lanes, blocks and memory."""

from dataclasses import dataclass

from gpu_aco.backends.packing import colony as packing
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.packing.search import pack_searches
from gpu_aco.backends.protocol import CHECKPOINTS, Job
from gpu_aco.kernels.layout import structs

THREADS = 96  # 8 runs of the paper's 12 ants fill three warps


def lanes(job: Job) -> int:
    """The runs that a block holds at once: a power of two that divides its threads."""
    count = 1
    while (
        not job.quest
        and count < min(len(job.repeats), 32)
        and 2 * count * job.rules.ants <= THREADS
    ):
        count *= 2
    return count


def bytes_each(job: Job) -> int:
    """A little more than the device memory that one run takes while it has a lane."""
    problem, ants = job.problem, job.rules.ants
    tasks, slots = problem.tasks, len(job.quest.deadlines) if job.quest else 1
    colony = 4 * (problem.capable.size + len(job.initial) + (ants + 2) * tasks) + 16 * ants
    results = 6 * tasks * slots + 8 * len(CHECKPOINTS) + 1024
    if job.quest:
        return colony + results + ants * (tasks * (80 + 6 * slots) + 16 * problem.resources + 256)
    return colony + results + 4 * (tasks + problem.resources) * THREADS // lanes(job)


@dataclass
class Batch:
    """Runs of one job that are on the device."""

    index: int
    job: Job
    structs: Structs
    shared_bytes: int
    until: float


def pack(job: Job, turns: int, shared_limit: int, memory: Memory) -> tuple[Structs, int]:
    """The job's structs, with `turns` runs for each lane, and the shared memory that they need."""
    if job.quest:
        return pack_searches(job, True, memory), 0
    slots, own = packing.finish_slots(job.problem), structs()["Pack"].itemsize
    cells = (job.problem.resources + int(slots.max()) + 1) * THREADS
    wanted = own + cells * packing.hour_type(job.problem).itemsize
    fits = wanted <= shared_limit
    blocks = -(-len(job.repeats) // (lanes(job) * turns))
    shape = packing.Shape(blocks, lanes(job), job.rules.ants, True, 0 if fits else cells)
    return packing.pack_colonies(job, shape, slots, memory), wanted if fits else own
