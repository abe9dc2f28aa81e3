"""Drives the generational search on a GPU. Each run is a block."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.launches import Batch, Launches, first_rows
from gpu_aco.backends.cuda.pace import LONGEST_PIECE
from gpu_aco.backends.packing.general_problem import tables_of
from gpu_aco.backends.packing.general_search import pack_general_searches, with_people_named
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.packing.population import PopulationLayout
from gpu_aco.backends.protocol import CHECKPOINTS, UPDATES, GeneralSearch, Job, Outcome
from gpu_aco.kernels.layout import structs
from gpu_aco.kernels.source import cuda_source

THREADS = 128  # of a block
BLOCKS_EACH = 3  # on a multiprocessor at once: the kernel's registers are held to that
DECODERS = THREADS // 4  # at most, of four lanes each
_WARP_DECODERS = 8
_LEAST_SHARED_DECODERS = 16  # with room for fewer, all work in global memory
_MOST_TURNS = 16  # of the decoders, between two looks at the clock
# High estimates of cycles on a full card.
_SHARED_ACCESS_CYCLES, _GLOBAL_ACCESS_CYCLES = 200, 1_000
_ACCESSES_A_TASK = 40  # to breed, sort and sign an ant, and to place a task where there is room
_ACCESSES_A_DAY = 6  # of a task whose people have calendars, for each of them


def general_source(decoder: str, in_shared: bool) -> str:
    return cuda_source(
        "general_search",
        f"#define DECODER {decoder}\nconstexpr bool IN_SHARED = {int(in_shared)};\n"
        f"constexpr int BLOCK_THREADS = {THREADS}, BLOCKS_EACH = {BLOCKS_EACH};\n",
    )


class _Plan(NamedTuple):
    """How the runs of one job lie on the device."""

    search: GeneralSearch
    layout: PopulationLayout
    decoders: int
    in_shared: bool
    source: str


class GeneralSearchDriver:
    """A `Driver` whose places are blocks."""

    def __init__(self, device: Device) -> None:
        self._device, self.capacity = device, BLOCKS_EACH * device.processors
        self._plans: dict[GeneralSearch, _Plan] = {}

    def _plan(self, job: Job) -> _Plan:
        search = job.search
        assert isinstance(search, GeneralSearch)
        if search not in self._plans:
            layout = PopulationLayout(job, search)
            room = self._device.shared_bytes_each(BLOCKS_EACH) - structs()["GeneralSearch"].itemsize
            fitting = min(room // layout.decoder_bytes, DECODERS)
            if layout.pools:
                fitting -= fitting % _WARP_DECODERS  # they interleave their memory
                decoder = f"CountedPeople<{'Word' if layout.wide else 'unsigned'}>"
            else:
                words = layout.words if layout.words <= 2 else "MOST_WORDS"
                rules = "PLAIN" if tables_of(search.problem).plain else "CALENDARS"
                rules = "SPEEDS_AND_SHARES" if search.problem.has_speeds_or_shares else rules
                decoder = f"NamedPeople<{words}, {rules}>"
            in_shared = fitting >= _LEAST_SHARED_DECODERS
            decoders = fitting if in_shared else DECODERS
            source = general_source(decoder, in_shared)
            self._plans[search] = _Plan(search, layout, decoders, in_shared, source)
        return self._plans[search]

    def piece_cycles(self, job: Job) -> float:
        """One ant's decoding, and a thread's share of a generation's breeding and selection.

        A task may look for a gap among the periods before it, and walk its calendar by days.
        """
        search, layout, _, in_shared, _ = self._plan(job)
        problem, edges = search.problem, len(job.initial)
        decode = _ACCESSES_A_TASK * problem.tasks + sum(map(len, problem.predecessors))
        if layout.pools:
            decode += problem.tasks * layout.cells // 16
        else:
            days = problem.longest // problem.axis.day + problem.axis.week_days
            calendars = int((days * np.diff(problem.first_seat))[problem.may_pause].sum())
            decode += (
                problem.tasks**2 * (layout.words + int(problem.shared.sum()))
                + 4 * edges
                + _ACCESSES_A_DAY * calendars
            )
        each_ant = _ACCESSES_A_TASK * problem.tasks + edges + layout.capacity * layout.marks // 16
        depositors = job.rules.ants if job.rules.update == UPDATES.index("all") else 1
        colony = depositors * (edges / THREADS + job.rules.ants)
        generation = -(-layout.capacity // THREADS) * each_ant + colony
        access = _SHARED_ACCESS_CYCLES if in_shared else _GLOBAL_ACCESS_CYCLES
        return access * decode + _SHARED_ACCESS_CYCLES * generation

    def runs_in(self, places: int, job: Job) -> int:
        return places

    def places_of(self, batch: Batch) -> int:
        return int(batch.unfinished.sum())

    def bytes_each(self, job: Job) -> int:
        """A little more than the device memory that one run takes."""
        _, layout, decoders, _, _ = self._plan(job)
        colony = 5 * job.problem.capable.size + 64 * job.problem.tasks + 8 * len(CHECKPOINTS)
        scratch = 4 * THREADS * layout.breeder_numbers + decoders * layout.decoder_bytes
        return colony + 2048 + scratch + 3 * layout.capacity * layout.ant_bytes

    def pack(self, job: Job, memory: Memory) -> Structs:
        search, layout, decoders, in_shared, _ = self._plan(job)
        runs = pack_general_searches(job, search, layout, memory, dense=True, workers=THREADS)
        turns = min(max(int(LONGEST_PIECE // self.piece_cycles(job)), 1), _MOST_TURNS)
        runs.assign(decoders=decoders, chunk=turns * decoders)
        if not in_shared:
            runs.reserve("decoder_scratch", np.uint8, decoders, layout.decoder_bytes)
        return runs

    def advance(self, batches: list[Batch], launches: Launches) -> None:
        by_source: dict[str, list[Batch]] = {}
        for batch in batches:
            by_source.setdefault(self._plan(batch.job).source, []).append(batch)
        for source, group in by_source.items():
            self._advance_group(group, source, launches)

    def _advance_group(self, batches: Sequence[Batch], source: str, launches: Launches) -> None:
        """No launch has more blocks than are resident, so none waits for a second wave."""
        kernel = self._device.kernel(source, "advance_generations")
        plans = [self._plan(batch.job) for batch in batches]
        scratch = max(plan.in_shared * plan.decoders * plan.layout.decoder_bytes for plan in plans)
        shared = structs()["GeneralSearch"].itemsize + scratch
        waiting = deque((batch, np.flatnonzero(batch.unfinished)) for batch in batches)
        while waiting:
            parts, cycles = first_rows(waiting, self.capacity), launches.cycles(batches)
            blocks, entries = sum(len(rows) for _, rows in parts), launches.entries(parts)
            launches.add(kernel, blocks, THREADS, entries, cycles, shared=shared, cycles=cycles)

    def complete(self, job: Job, found: Outcome) -> Outcome:
        plan = self._plan(job)
        return with_people_named(plan.search, plan.layout, found)
