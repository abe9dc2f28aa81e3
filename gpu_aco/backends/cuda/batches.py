"""Keeps a device full of batches of runs, until all have ended."""

import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.protocol import Job, Outcome, Stop, split
from gpu_aco.model.arrays import Flags

_BATCHES_AT_ONCE = 4  # so that one that ends makes room while the others go on


@dataclass
class Batch:
    """Runs of one job that are on the device."""

    index: int
    job: Job
    structs: Structs
    until: float
    held: Flags | bool = False  # which of its structs are to stay as they are

    @property
    def unfinished(self) -> Flags:
        """Which of its structs have runs to advance."""
        return (self.structs["retired"] < self.structs["runs"]) & np.logical_not(self.held)


class Driver(Protocol):
    """One kind of kernel. A batch takes up places on the device: blocks, or threads."""

    capacity: int  # in places

    def runs_in(self, places: int, job: Job) -> int: ...
    def places_of(self, batch: Batch) -> int: ...
    def bytes_each(self, job: Job) -> int: ...
    def pack(self, job: Job) -> Structs: ...
    def advance(self, batches: list[Batch]) -> None: ...
    def unpack(self, batch: Batch) -> Outcome: ...


def run_batches(
    device: Device, driver: Driver, jobs: Sequence[tuple[int, Job]], stop: Stop
) -> Iterator[tuple[int, Outcome]]:
    waiting, going = deque(jobs), list[Batch]()
    while waiting or going:
        with device.current():
            _admit(device, driver, waiting, going)
            _halt_if_due(going, stop)
            driver.advance(going)
            ended = [(b.index, driver.unpack(b)) for b in going if not b.unfinished.any()]
        going = [batch for batch in going if batch.unfinished.any()]
        yield from ended
        if stop.is_set():
            waiting.clear()


def _halt_if_due(batches: list[Batch], stop: Stop) -> None:
    for batch in batches:
        batch.structs.assign(halt=stop.is_set() or time.monotonic() > batch.until)


def _admit(
    device: Device, driver: Driver, waiting: deque[tuple[int, Job]], going: list[Batch]
) -> None:
    """Move runs to the device while it has room. What does not fit is halved, or waits."""
    room = driver.capacity - sum(map(driver.places_of, going))
    while waiting and room > 0:
        index, job = waiting.popleft()
        affordable = device.free_bytes() // 2 // driver.bytes_each(job)
        most = min(affordable, driver.runs_in(max(driver.capacity // _BATCHES_AT_ONCE, 1), job))
        if not most and going:
            return waiting.appendleft((index, job))
        if len(job.repeats) > max(most, 1):
            waiting.extendleft((index, part) for part in reversed(split(job, most)))
            continue
        try:
            structs = driver.pack(job)
        except device.out_of_memory:
            if going:
                return waiting.appendleft((index, job))
            if len(job.repeats) == 1:
                raise
            waiting.extendleft((index, part) for part in split(job, (len(job.repeats) + 1) // 2))
            continue
        going.append(Batch(index, job, structs, time.monotonic() + job.time_limit))
        room -= driver.places_of(going[-1])


@contextmanager
def on_device(device: Device, parts: Sequence[tuple[Batch, Any]]) -> Iterator[Any]:
    """Some rows of some batches' structs as one device array, and afterwards back again."""
    dtype = parts[0][0].structs.records.dtype
    records = np.concatenate([batch.structs.records[rows] for batch, rows in parts], dtype=dtype)
    array = device.upload(records.view(np.uint8))
    yield array
    records = device.download(array).view(dtype)
    for batch, rows in parts:
        batch.structs.records[rows], records = records[: len(rows)], records[len(rows) :]
