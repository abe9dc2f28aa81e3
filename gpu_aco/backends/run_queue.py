"""The queue of runs that CPU threads and a GPU take their batches from."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from threading import Lock

import numpy as np

from gpu_aco.backends.protocol import Job
from gpu_aco.model.arrays import Flags, Ints


class RunQueue:
    """The largest jobs go first, so that all workers end at about the same time.

    The CPU takes runs, and a GPU only borrows them. Once no others wait, the CPU takes the
    borrowed runs that have not ended. So nobody ever waits for a GPU that is slow or has failed.
    """

    def __init__(self, jobs: Sequence[Job]) -> None:
        self.jobs = jobs
        self.order = sorted(range(len(jobs)), key=lambda index: -_work_of(jobs[index]))
        self.runs_left = sum(len(job.repeats) for job in jobs)
        self._waiting = [job.repeats for job in jobs]
        self._has_ended = [np.zeros(job.repeats.max(initial=0) + 1, bool) for job in jobs]
        self._open_jobs = deque(self.order)
        self._borrowed: list[tuple[int, Ints]] = []
        self._lock = Lock()

    def take(self, batch_sizes: Sequence[int]) -> tuple[int, Job] | None:
        """Gives a job's position and a batch of its runs, of at most that job's batch size."""
        with self._lock:
            while self._open_jobs:
                index = self._open_jobs[0]
                if batch := self._next_batch(index, batch_sizes[index]):
                    return index, batch
                self._open_jobs.popleft()
            while self._borrowed:  # the latest first, since the GPU has done the least of those
                index, repeats = self._borrowed.pop()
                if len(repeats := repeats[~self._has_ended[index][repeats]]):
                    size = batch_sizes[index]
                    self._borrowed.append((index, repeats[size:]))
                    return index, replace(self.jobs[index], repeats=repeats[:size])
            return None

    def borrow(self, index: int, most: int) -> Job | None:
        """Gives at most so many of a job's waiting runs, if it has any."""
        with self._lock:
            if batch := self._next_batch(index, most):
                self._borrowed.append((index, batch.repeats))
            return batch

    def mark_ended(self, index: int, repeats: Ints) -> Flags:
        """Returns which of these runs nobody else has ended before."""
        with self._lock:
            first = ~self._has_ended[index][repeats]
            self._has_ended[index][repeats] = True
            self.runs_left -= int(first.sum())
            return first

    @property
    def waiting_share(self) -> float:
        """The share of all the work that nobody has begun."""
        work = np.array([_work_of(job) for job in self.jobs])
        runs = [len(job.repeats) for job in self.jobs]
        return work @ list(map(len, self._waiting)) / max(work @ runs, 1)

    def _next_batch(self, index: int, most: int) -> Job | None:
        waiting = self._waiting[index]
        self._waiting[index] = waiting[most:]
        return replace(self.jobs[index], repeats=waiting[:most]) if len(waiting) else None


def _work_of(job: Job) -> float:
    """A rough measure of the work in one of its runs."""
    return float(len(job.initial) * job.rules.ants)
