"""The compiled CPU backend: runs in SIMD lanes, packs on threads."""

import ctypes
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from threading import Event

from gpu_aco.backends import native_library, packing
from gpu_aco.backends.memory import HostMemory, Structs
from gpu_aco.backends.protocol import Job, Outcome, Stop, split
from gpu_aco.backends.search_packing import pack_searches
from gpu_aco.model.network import Array, Network

_ANT_GROUP = 4  # as in kernels/native_pack.hpp
_STEP_WORK = 20_000_000  # edges × ants in one call: some tens of milliseconds
_BATCH_RUNS = 512
_BATCH_CELLS = 4_000_000  # runs × tasks in one batch's results
_LANE_CELLS = 2_000_000  # above this many cells for each run, a pack has one lane


class NativeBackend:
    name = "native"

    def __init__(self, threads: int) -> None:
        self._library = native_library.load()
        self.searchers = threads
        self.vector_bytes: int = self._library.vector_bytes()

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        shares = -(-self.searchers // max(len(jobs), 1))
        parts = [(i, part) for i, job in enumerate(jobs) for part in self._split(job, shares)]
        # The largest go first, so that the threads end together.
        parts.sort(key=lambda pair: -len(pair[1].initial) * len(pair[1].repeats))
        helpers = max(self.searchers // max(len(parts), 1), 1)
        waiting, abandoned = iter(parts), Event()
        going: dict[Future[Outcome], int] = {}
        with ThreadPoolExecutor(self.searchers) as pool:
            try:
                while True:
                    for index, part in islice(waiting, 2 * self.searchers - len(going)):
                        going[pool.submit(self._run, part, helpers, stop, abandoned)] = index
                    if not going:
                        return
                    for future in wait(going, 0.2, FIRST_COMPLETED).done:
                        yield going.pop(future), future.result()
                    if stop.is_set():
                        waiting = iter([])
            finally:
                abandoned.set()

    def evaluate(self, network: Network, assignments: Array) -> tuple[Array, Array, Array]:
        evaluation = packing.pack_evaluation(network, assignments, HostMemory())
        self._library.evaluate_assignments(_pointer(evaluation))
        return packing.unpack_evaluation(evaluation)

    def _lanes(self, job: Job) -> int:
        cells = len(job.initial) + job.rules.ants * job.network.tasks
        if len(job.repeats) == 1 or cells > _LANE_CELLS:
            return 1
        return max(self.vector_bytes // packing.hour_type(job.network).itemsize, 1)

    def _split(self, job: Job, shares: int) -> list[Job]:
        if job.quest:
            return split(job, 1)
        lanes, runs = self._lanes(job), len(job.repeats)
        if job.time_limit < float("inf"):
            return split(job, lanes)  # all runs of a pack start together, and share one clock
        batches = -(-runs // max(min(_BATCH_RUNS, _BATCH_CELLS // job.network.tasks), lanes))
        return split(job, max(-(-runs // (batches + -batches % shares)), lanes))

    def _run(self, job: Job, threads: int, *stops: Stop) -> Outcome:
        until = time.monotonic() + job.time_limit
        pack = pack_searches(job, False, HostMemory()) if job.quest else self._pack_colonies(job)
        while pack["retired"] < pack["runs"]:
            pack.assign(halt=any(stop.is_set() for stop in stops) or time.monotonic() > until)
            if job.quest:
                self._library.advance_search(_pointer(pack), threads)
            else:
                self._library.advance_colonies(_pointer(pack))
        return packing.unpack(job, pack)

    def _pack_colonies(self, job: Job) -> Structs:
        lanes, slots = self._lanes(job), packing.finish_slots(job.network)
        rows = 2 * job.network.resources + int(slots.max()) + 1
        ant_rows = job.rules.ants + -job.rules.ants % _ANT_GROUP
        shape = packing.Shape(1, lanes, ant_rows, False, rows * _ANT_GROUP * lanes)
        pack = packing.pack_colonies(job, shape, slots, HostMemory())
        work = _STEP_WORK // (16 if job.time_limit < float("inf") else 1)
        pack.assign(step=max(work // (job.network.size * ant_rows), 1))
        return pack


def _pointer(structs: Structs) -> ctypes.c_void_p:
    return ctypes.c_void_p(structs.records.ctypes.data)
