"""What `auto` uses for `solve` and `front`: the CPU searches, and a GPU searches beside it."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from threading import Event, Lock
from typing import TYPE_CHECKING

import numpy as np

from gpu_aco.backends.protocol import GeneralSearch, Job, Outcome, Stop, filling
from gpu_aco.backends.run_queue import RunQueue
from gpu_aco.backends.shared import POLL_SECONDS, SharedBackend
from gpu_aco.backends.workers import EndedBatch, run_workers
from gpu_aco.problem.objective import Objective

if TYPE_CHECKING:
    from gpu_aco.backends.cuda.backend import CudaBackend

CPU_ALONE_SECONDS = 0.5  # most projects are solved by then, and need no GPU
_HALT_SECONDS = 0.5  # for a GPU to end its launches and hand in its plans
_ROUND_SHARE = 0.7  # of the time that is left, for one round of the GPU's populations
_SHORTEST_ROUND_SECONDS = 1


class JointSearchBackend(SharedBackend):
    """The many small searches of a front come from one queue, as a study's runs do. A lone search
    is joined by the GPU's own searches for the same goal.
    """

    def __init__(self, threads: int, open_gpu: Callable[[], "CudaBackend"], until: float) -> None:
        """`until` is the moment at which the solver's time is up."""
        super().__init__(threads, open_gpu, warm=False)
        self._until = until

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        lone = len(jobs) == 1 and jobs[0].joint_seconds
        for index, found in self._run_jointly(jobs[0], stop) if lone else super().run(jobs, stop):
            if found.backend == "cuda":
                self.name = "native+cuda"
            yield index, found

    def _run_jointly(self, job: Job, stop: Stop) -> Iterator[tuple[int, Outcome]]:
        if isinstance(job.search, GeneralSearch):
            job = replace(job, exchange=BestPlan(job.search, job.objective))
        queue, beside = RunQueue([job]), _GpuSearch(job)
        join = partial(self._with_gpu, queue, [0], beside.work)
        yield from run_workers(queue, stop, self.workers(queue), join)
        for found in beside.outcomes():
            yield 0, found

    def _wait_until_it_pays(self, queue: RunQueue, start_seconds: float, stop: Stop) -> bool:
        """Whether the solver's time allows for the GPU's start."""
        while not stop.is_set() and time.monotonic() < self._made + CPU_ALONE_SECONDS:
            time.sleep(POLL_SECONDS)
        return not stop.is_set() and (self._warm or self._until - time.monotonic() >= start_seconds)


class BestPlan:
    """An `Exchange`. Plans rank by the goal's limits, then by lateness, then by the objective."""

    def __init__(self, search: GeneralSearch, objective: Objective) -> None:
        self.search, self._objective, self._lock = search, objective, Lock()
        self.is_wanted = False  # until a GPU joins

    def offer(self, found: Outcome) -> bool:
        with self._lock:
            search = self.search
            assignments = np.vstack([found.assignments, search.assignment])
            starts = np.vstack([found.starts, search.starts])
            durations, costs, lateness = search.problem.measure(assignments, starts)
            over = np.maximum(costs - search.budget, 0), np.maximum(durations - search.deadline, 0)
            best = np.lexsort([self._objective(durations, costs), lateness, *over])[0]
            self.search = replace(search, assignment=assignments[best], starts=starts[best])
            return bool(best == len(found.starts))


class _GpuSearch:
    """A GPU's searches for the goal of one job. Populations come in rounds, and each round begins
    with the best plan so far. The paper's problem gets one colony with many ants.
    """

    def __init__(self, job: Job) -> None:
        self._job, self._until = job, time.monotonic() + job.joint_seconds - _HALT_SECONDS
        self._found: list[Outcome] = []
        self._has_launched: Callable[[], bool] = lambda: False
        self._ended = Event()

    def work(self, gpu: "CudaBackend", stop: Stop) -> Iterable[EndedBatch]:
        """It ends none of the job's own runs."""
        kernel_seconds = gpu.device.kernel_seconds
        self._has_launched = lambda: gpu.device.kernel_seconds > kernel_seconds
        try:
            for job in self._rounds(gpu):
                found = [batch.unpack() for batch in gpu.join(RunQueue([job]), [0], stop)]
                self._found += found
                if job.exchange:
                    for each in found:
                        job.exchange.offer(each)
                if stop.is_set() or not found:
                    break
        finally:
            self._ended.set()
        return ()

    def outcomes(self) -> list[Outcome]:
        """Waits briefly for a GPU that is at work, but not for one that still compiles."""
        if self._has_launched():
            self._ended.wait(_HALT_SECONDS)
        return list(self._found)

    def _rounds(self, gpu: "CudaBackend") -> Iterator[Job]:
        for number in count(1):
            job = replace(self._job, seed=self._job.seed ^ number)
            if (left := self._until - time.monotonic()) < _SHORTEST_ROUND_SECONDS:
                return
            if not job.exchange:
                yield replace(job, rules=replace(job.rules, ants=gpu.searchers), time_limit=left)
                return
            job.exchange.is_wanted = True
            is_last = (1 - _ROUND_SHARE) * left < _SHORTEST_ROUND_SECONDS
            job = replace(job, search=job.exchange.search)
            yield filling(job, gpu, left if is_last else _ROUND_SHARE * left)
