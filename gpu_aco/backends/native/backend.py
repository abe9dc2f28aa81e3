"""The compiled CPU backend: runs or ants in SIMD lanes, packs on threads."""

import time
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import partial

from gpu_aco.backends.native import library
from gpu_aco.backends.native.evaluator import NativeEvaluator
from gpu_aco.backends.native.layout import VectorLayout, batch_size
from gpu_aco.backends.packing.colony import unpack
from gpu_aco.backends.packing.memory import HostMemory
from gpu_aco.backends.protocol import BatchEvaluator, GeneralSearch, Job, Outcome, Stepper, Stop
from gpu_aco.backends.run_queue import RunQueue
from gpu_aco.backends.workers import EndedBatch, Worker, run_workers
from gpu_aco.problem.paper import PaperProblem

_MOST_THREADS_A_POPULATION = 8  # more would mostly wait for each other


class NativeBackend:
    name = "native"

    def __init__(self, threads: int) -> None:
        self._library = library.load()
        self.threads = self.searchers = threads
        self.populations = -(-threads // _MOST_THREADS_A_POPULATION)
        self.decoders = min(threads, _MOST_THREADS_A_POPULATION)
        self.vector_bytes: int = self._library.vector_bytes()

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        queue = RunQueue(jobs)
        return run_workers(queue, stop, self.workers(queue))

    def workers(self, queue: RunQueue) -> list[Worker]:
        """One for each thread. Where runs are fewer than threads, a search's ants share those."""
        shares = -(-self.threads // max(len(queue.jobs), 1))
        sizes = [batch_size(job, self.vector_bytes, shares) for job in queue.jobs]
        count = min(self.threads, queue.runs_left)
        return [partial(self._work, queue, sizes, self.threads // max(count, 1))] * count

    def stepper(self, job: Job) -> Stepper:
        from gpu_aco.backends.native.stepper import NativeStepper

        return NativeStepper(job, self._library, self.vector_bytes, self.threads)

    def sampler(self, job: Job) -> None:
        return None

    def evaluator(self, problem: PaperProblem, threads: int | None = None) -> BatchEvaluator:
        return NativeEvaluator(problem, self._library, self.vector_bytes, threads or self.threads)

    def _work(
        self, queue: RunQueue, sizes: list[int], threads: int, stop: Stop
    ) -> Generator[EndedBatch, None, None]:
        while taken := queue.take(sizes):
            began, job = time.monotonic(), taken[1]
            outcome = self._run(job, 1 if job.one_thread_each else threads, stop)
            outcome = outcome.taking(time.monotonic() - began)
            yield EndedBatch(
                taken[0], outcome.repeats, partial(replace, outcome, backend=self.name)
            )
            if stop.is_set():
                return

    def _run(self, job: Job, threads: int, stop: Stop) -> Outcome:
        until, search = time.monotonic() + job.time_limit, job.search
        if isinstance(search, GeneralSearch):
            from gpu_aco.backends.native.general_search import run_general_search

            threads = min(threads, self.decoders)
            return run_general_search(job, search, self._library, threads, self.vector_bytes, stop)
        if search:
            from gpu_aco.backends.packing.paper_search import pack_paper_searches

            pack = pack_paper_searches(job, HostMemory(), dense=False, workers=1)
            advance = partial(self._library.advance_paper_search, pack.pointer, threads)
        else:
            vectors = VectorLayout.of(job, self.vector_bytes)
            pack = vectors.pack(job)
            advance = partial(self._library.advance_colonies, pack.pointer, vectors.size)
        while pack["retired"] < pack["runs"]:
            pack.assign(halt=stop.is_set() or time.monotonic() > until)
            advance()
        found = unpack(job, pack)
        if search:
            return found
        starts = self.evaluator(job.problem, 1)(found.assignments, starts=True).starts
        return replace(found, starts=starts)
