"""Keeps a GPU full of batches of runs, until all have ended.

One set of launches always waits behind the one that runs. While the card works, the host packs new
batches, queues the next set, and fetches the batches that have ended.
"""

from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from typing import Protocol

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.launches import Batch, Launches
from gpu_aco.backends.cuda.pace import Pace
from gpu_aco.backends.cuda.stream import KernelStream
from gpu_aco.backends.packing.colony import unpack
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.protocol import Job, Outcome, Stop, split
from gpu_aco.backends.run_queue import RunQueue
from gpu_aco.backends.workers import EndedBatch
from gpu_aco.model.errors import BackendError

_BATCHES_AT_ONCE = 4  # so that one that ends makes room while the others go on


class Driver(Protocol):
    """One kind of kernel. A batch takes up places on the device: blocks, or threads."""

    capacity: int  # in places

    def piece_cycles(self, job: Job) -> float:
        """A high estimate of the longest work in which the kernel cannot pause."""
        ...

    def runs_in(self, places: int, job: Job) -> int: ...

    def places_of(self, batch: Batch) -> int: ...

    def bytes_each(self, job: Job) -> int: ...

    def pack(self, job: Job, memory: Memory) -> Structs: ...

    def advance(self, batches: list[Batch], launches: Launches) -> None:
        """Queues the kernels that take the batches' unfinished runs a step further."""
        ...

    def complete(self, job: Job, found: Outcome) -> Outcome:
        """Adds, on the CPU, what the kernels leave out of their results."""
        ...


class BatchLoop:
    """Runs some jobs of a queue, all of which need the same driver."""

    def __init__(
        self, device: Device, driver: Driver, queue: RunQueue, indices: Sequence[int]
    ) -> None:
        self._device, self._driver, self._queue = device, driver, queue
        self._open_jobs = deque(indices)
        self._put_off: deque[tuple[int, Job]] = deque()  # borrowed, but there was no memory
        self._going: list[Batch] = []
        self._queued: deque[Launches] = deque()
        self._pace = Pace()
        self._helper = ThreadPoolExecutor(1)  # completes one batch while the caller checks another
        with device.current():
            self._stream = KernelStream(device)

    def run(self, stop: Stop) -> Generator[EndedBatch, None, None]:
        try:
            while self._open_jobs or self._put_off or self._going or self._queued:
                queued_more = self._queue_launches(stop.is_set())
                yield from self._fetch_ended()
                if len(self._queued) > queued_more:  # the newest is left to wait behind it
                    with self._device.current():
                        self._queued[0].finish()
                    self._queued.popleft()
                if stop.is_set():
                    self._open_jobs.clear()
                    self._put_off.clear()
        finally:  # no memory may be freed under a kernel that still runs
            with suppress(BackendError), self._device.current():
                self._stream.wait()
            self._helper.shutdown(wait=False)

    def _queue_launches(self, halt: bool) -> bool:
        """Returns whether there was any work for them."""
        with self._device.current():
            if batches := self._next_batches():
                self._queued.append(Launches(self._stream, self._pace, halt))
                self._driver.advance(batches, self._queued[-1])
        return bool(batches)

    def _next_batches(self) -> list[Batch]:
        """Those that no queued launch holds, then new ones, and then, if room is left, the others.

        A batch with a time limit is in every launch, since its time passes anyway.
        """
        going = [batch for batch in self._going if batch.unfinished.any()]
        held = [batch for batch in going if not batch.job.timed and self._is_queued(batch)]
        chosen = [batch for batch in going if batch not in held]
        room = self._driver.capacity - sum(map(self._driver.places_of, chosen))
        while room > 0 and (batch := self._admit(room)):
            self._going.append(batch)
            chosen.append(batch)
            room -= self._driver.places_of(batch)
        for batch in held:
            if (room := room - self._driver.places_of(batch)) >= 0:
                chosen.append(batch)
        return chosen

    def _is_queued(self, batch: Batch) -> bool:
        return any(batch in launches.batches for launches in self._queued)

    def _admit(self, room: int) -> Batch | None:
        """Moves a batch to the device. What does not fit its memory waits, or is halved."""
        in_use = bool(self._going or self._queued)
        while part := self._put_off.popleft() if self._put_off else self._borrow(room, in_use):
            index, job = part
            try:
                return Batch(index, job, self._driver.pack(job, self._stream), self._stream)
            except self._device.out_of_memory:
                if in_use:
                    self._put_off.appendleft(part)
                    return None
                if len(job.repeats) == 1:
                    raise
                self._put_off.extend((index, half) for half in split(job, len(job.repeats) // 2))
        return None

    def _borrow(self, room: int, in_use: bool) -> tuple[int, Job] | None:
        driver = self._driver
        places = max(min(room, driver.capacity // _BATCHES_AT_ONCE), 1)
        while self._open_jobs:
            job = self._queue.jobs[index := self._open_jobs[0]]
            affordable = self._device.free_bytes() // 2 // driver.bytes_each(job)
            if in_use and not affordable:
                return None
            if part := self._queue.borrow(
                index, max(min(affordable, driver.runs_in(places, job)), 1)
            ):
                return index, part
            self._open_jobs.popleft()
        return None

    def _fetch_ended(self) -> list[EndedBatch]:
        ended = [batch for batch in self._going if not batch.unfinished.any()]
        self._going = [batch for batch in self._going if batch not in ended]
        with self._device.current():
            found = [(b, _outcome_of(b)) for b in ended]
        complete = self._driver.complete
        return [
            EndedBatch(
                batch.index, runs.repeats, self._helper.submit(complete, batch.job, runs).result
            )
            for batch, runs in found
        ]


def _outcome_of(batch: Batch) -> Outcome:
    """Runs with a time limit each had all of the batch's time."""
    found = replace(unpack(batch.job, batch.structs), backend="cuda")
    if batch.job.timed:
        return replace(found, seconds=np.full(len(found.repeats), batch.seconds))
    return found.taking(batch.seconds)
