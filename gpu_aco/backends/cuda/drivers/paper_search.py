"""Drives the local search for the paper's problem on a GPU."""

from collections.abc import Iterator

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.drivers.colony_layout import WARP
from gpu_aco.backends.cuda.launches import Batch, Launches
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.packing.paper_search import pack_paper_searches
from gpu_aco.backends.protocol import CHECKPOINTS, UPDATES, Job, Outcome, PaperSearch
from gpu_aco.kernels.source import cuda_source
from gpu_aco.model.arrays import Ints

_WARPS_EACH = 16  # on a multiprocessor at once: the kernel's registers are held to that

# High estimates of cycles on a full card, where nearly every access goes to memory.
_SWEPT_TASK_CYCLES = 150_000
_ACCESS_CYCLES = 3_000
_NEIGHBOUR_CYCLES = 500  # an access next to the one before


def search_source() -> str:
    preamble = f"constexpr int SEARCH_THREADS = {WARP}, SEARCH_BLOCKS_EACH = {_WARPS_EACH};\n"
    return cuda_source("paper_search", preamble)


class PaperSearchDriver:
    """A `Driver` whose places are threads, one for each ant."""

    def __init__(self, device: Device) -> None:
        self._device = device
        self._resident_warps = _WARPS_EACH * device.processors
        self.capacity = WARP * self._resident_warps

    def piece_cycles(self, job: Job) -> float:
        """The longer of an ant's step, and of a warp's work between two rounds."""
        assert isinstance(job.search, PaperSearch)
        problem, ants, slots = job.problem, job.rules.ants, len(job.search.deadlines)
        links, edges = len(problem.flat_links[1]), len(job.initial)
        accesses = links + 4 * problem.resources + slots
        step = _SWEPT_TASK_CYCLES * problem.tasks + _ACCESS_CYCLES * accesses
        by_rank = job.rules.update == UPDATES.index("all")
        shared_out = problem.tasks * ants * (slots + by_rank) + 4 * edges
        results = -(-slots // WARP) * (4 * problem.tasks + 2 * len(problem.flat_predecessors[1]))
        between = _ACCESS_CYCLES * (shared_out / WARP + results + 3 * ants)
        return max(
            step + _NEIGHBOUR_CYCLES * edges, between + _NEIGHBOUR_CYCLES * by_rank * ants**2
        )

    def runs_in(self, places: int, job: Job) -> int:
        return max(places // job.rules.ants, 1)

    def places_of(self, batch: Batch) -> int:
        return int(batch.unfinished.sum()) * batch.job.rules.ants

    def bytes_each(self, job: Job) -> int:
        """A little more than the device memory that one run takes."""
        assert isinstance(job.search, PaperSearch)
        problem, ants, slots = job.problem, job.rules.ants, len(job.search.deadlines)
        colony = 4 * (problem.capable.size + len(job.initial) + WARP * problem.resources)
        results = 6 * problem.tasks * slots + 8 * len(CHECKPOINTS) + 1024
        each_ant = problem.tasks * (88 + 6 * slots) + 16 * (problem.resources + slots) + 256
        return colony + results + ants * each_ant

    def pack(self, job: Job, memory: Memory) -> Structs:
        return pack_paper_searches(job, memory, dense=True, workers=WARP)

    def advance(self, batches: list[Batch], launches: Launches) -> None:
        """No launch has more warps than are resident, so none waits for a second wave."""
        begin, improve, end = (
            self._device.kernel(search_source(), name)
            for name in ("begin_searches", "improve_ants", "end_iterations")
        )
        parts = [(batch, np.flatnonzero(batch.unfinished)) for batch in batches]
        entries = launches.entries(parts)
        ants_each = np.repeat([b.job.rules.ants for b in batches], [len(rows) for _, rows in parts])

        def for_each_run(kernel: object) -> None:
            for first in range(0, len(ants_each), self._resident_warps):
                blocks = min(len(ants_each) - first, self._resident_warps)
                launches.add(kernel, blocks, WARP, entries, first)

        for_each_run(begin)
        for pairs in self._ants(ants_each):
            cycles = launches.cycles(batches)
            arguments = entries, self._device.upload(pairs), len(pairs), cycles
            launches.add(improve, -(-len(pairs) // WARP), WARP, *arguments, cycles=cycles)
        for_each_run(end)

    def _ants(self, counts: Ints) -> Iterator[Ints]:
        """Pairs of a run and one of its ants, as many at a time as the device holds."""
        run = np.repeat(np.arange(len(counts)), counts)
        ant = np.arange(len(run)) - (np.cumsum(counts) - counts)[run]
        pairs = np.stack([run, ant], axis=1).astype(np.int32)
        for first in range(0, len(pairs), self.capacity):
            yield pairs[first : first + self.capacity]

    def complete(self, job: Job, found: Outcome) -> Outcome:
        return found
