"""What `auto` uses for a study: the CPU's threads, and a GPU that joins them if that pays.

Both give the same answers, so it does not matter which of them takes a run.
"""

import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from threading import Lock
from typing import TYPE_CHECKING

from gpu_aco.backends.native.backend import NativeBackend
from gpu_aco.backends.protocol import GeneralSearch, Job, Outcome, PaperSearch, Stop
from gpu_aco.backends.run_queue import RunQueue
from gpu_aco.backends.workers import EndedBatch, run_workers
from gpu_aco.model.errors import NoCardError

if TYPE_CHECKING:
    from gpu_aco.backends.cuda.backend import CudaBackend

# The CPU seconds that importing CuPy and a first compile take, by a job's kind of search.
START_SECONDS = {type(None): 3.0, PaperSearch: 5.0, GeneralSearch: 6.0}
POLL_SECONDS = 0.05

GpuWork = Callable[["CudaBackend", Stop], Iterable[EndedBatch]]


class SharedBackend(NativeBackend):
    """The CPU starts at once, and never waits for the GPU: see `RunQueue`."""

    def __init__(self, threads: int, open_gpu: Callable[[], "CudaBackend"], warm: bool) -> None:
        """A `warm` GPU has already been started by this process, so it joins at once."""
        super().__init__(threads)
        self._open_gpu, self._warm = open_gpu, warm
        self._gpu: CudaBackend | None = None
        self._gpu_failed, self._gpu_in_use = False, Lock()
        self._made = time.monotonic()

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        """Runs with a time limit stay on the CPU, where each makes more iterations."""
        queue = RunQueue(jobs)
        untimed = [index for index in queue.order if not jobs[index].timed]
        join = partial(self._with_gpu, queue, untimed, lambda gpu, s: gpu.join(queue, untimed, s))
        return run_workers(queue, stop, self.workers(queue), join if untimed else None)

    def _with_gpu(
        self, queue: RunQueue, indices: list[int], work: GpuWork, stop: Stop
    ) -> Generator[EndedBatch, None, None]:
        """Starts the GPU when that pays for these jobs, and gives it the work."""
        start_seconds = min(START_SECONDS[type(queue.jobs[index].search)] for index in indices)
        with self._gpu_in_use, suppress(NoCardError):
            if self._gpu_failed or not self._wait_until_it_pays(queue, start_seconds, stop):
                return
            self._gpu_failed = True  # unless it gets to the end
            self._gpu, self._warm = self._gpu or self._open_gpu(), True
            if not stop.is_set():
                yield from work(self._gpu, stop)
            self._gpu_failed = False

    def _wait_until_it_pays(self, queue: RunQueue, start_seconds: float, stop: Stop) -> bool:
        """Whether the CPU, at its pace so far, will still be working when the GPU has started.

        The start takes a thread's share of the cores. A long study comes in several queues, and is
        expected to go on for as long as it has before this one.
        """
        began, needed = time.monotonic(), start_seconds * (1 + 1 / self.threads)
        seconds_left = began - self._made
        while not (self._warm or seconds_left >= needed):
            time.sleep(POLL_SECONDS)
            if stop.is_set() or not (waiting := queue.waiting_share):
                return False
            if waiting < 1:
                seconds_left = (time.monotonic() - began) * waiting / (1 - waiting)
        return True
