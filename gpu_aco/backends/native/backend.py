"""The compiled CPU backend: runs or ants in SIMD lanes, packs on threads."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import islice
from threading import Event

from gpu_aco.backends.native import library
from gpu_aco.backends.native.evaluator import NativeEvaluator
from gpu_aco.backends.native.layout import Vectors
from gpu_aco.backends.native.stepper import NativeStepper
from gpu_aco.backends.packing.colony import unpack
from gpu_aco.backends.packing.memory import HostMemory
from gpu_aco.backends.packing.search import pack_searches
from gpu_aco.backends.packing.teams import pack_teams, unpack_teams
from gpu_aco.backends.protocol import BatchEvaluator, Job, Outcome, Stepper, Stop, TeamSearch
from gpu_aco.model.problem import Problem


class NativeBackend:
    name = "native"

    def __init__(self, threads: int) -> None:
        self._library = library.load()
        self.threads = self.searchers = threads
        self.vector_bytes: int = self._library.vector_bytes()

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        shares = -(-self.threads // max(len(jobs), 1))
        vectors = [Vectors.of(job, self.vector_bytes) for job in jobs]
        parts = [(i, part) for i, job in enumerate(jobs) for part in vectors[i].split(job, shares)]
        # The largest go first, so that the threads end together.
        parts.sort(key=lambda pair: -len(pair[1].initial) * len(pair[1].repeats))
        helpers = max(self.threads // max(len(parts), 1), 1)
        waiting, abandoned = iter(parts), Event()
        going: dict[Future[Outcome], int] = {}
        with ThreadPoolExecutor(self.threads) as pool:
            try:
                while True:
                    for index, part in islice(waiting, 2 * self.threads - len(going)):
                        work = part, vectors[index], helpers, stop, abandoned
                        going[pool.submit(self._run, *work)] = index
                    if not going:
                        return
                    for future in wait(going, 0.2, FIRST_COMPLETED).done:
                        yield going.pop(future), future.result()
                    if stop.is_set():
                        waiting = iter([])
            finally:
                abandoned.set()

    def stepper(self, job: Job) -> Stepper:
        return NativeStepper(job, self._library, self.vector_bytes, self.threads)

    def evaluator(self, problem: Problem, threads: int | None = None) -> BatchEvaluator:
        return NativeEvaluator(problem, self._library, self.vector_bytes, threads or self.threads)

    def _run(self, job: Job, vectors: Vectors, threads: int, *stops: Stop) -> Outcome:
        until, search, memory = time.monotonic() + job.time_limit, job.search, HostMemory()
        if isinstance(search, TeamSearch):
            pack = pack_teams(job, search, memory, dense=False)
            advance = partial(self._library.advance_teams, pack.pointer, threads, self.vector_bytes)
        elif search:
            pack = pack_searches(job, memory, dense=False, workers=1)
            advance = partial(self._library.advance_search, pack.pointer, threads)
        else:
            pack = vectors.pack(job)
            advance = partial(self._library.advance_colonies, pack.pointer, vectors.size)
        while pack["retired"] < pack["runs"]:
            pack.assign(halt=any(stop.is_set() for stop in stops) or time.monotonic() > until)
            advance()
        return (
            unpack_teams(job, search, pack) if isinstance(search, TeamSearch) else unpack(job, pack)
        )
