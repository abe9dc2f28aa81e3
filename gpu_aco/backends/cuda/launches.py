"""Batches of runs on a GPU, and the launches that advance them."""

import time
from collections import deque
from collections.abc import Sequence
from typing import Any

import numpy as np

from gpu_aco.backends.cuda.pace import Pace
from gpu_aco.backends.cuda.stream import KernelStream, Timing
from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.protocol import Job
from gpu_aco.kernels.layout import structs as layouts
from gpu_aco.model.arrays import Ints


class Batch:
    """Runs of one job. Their structs are uploaded once, and stay on the device until they end."""

    def __init__(self, index: int, job: Job, structs: Structs, stream: KernelStream) -> None:
        self.index, self.job, self.structs = index, job, structs
        self._began = time.monotonic()
        records = structs.records
        self._on_device = stream.upload(records.view(np.uint8))
        self.addresses = stream.address(self._on_device) + records.itemsize * np.arange(
            len(records)
        )
        self.unfinished = np.ones(len(records), bool)  # by struct, as far as the host knows

    @property
    def seconds(self) -> float:
        """Since it came to the device."""
        return time.monotonic() - self._began

    @property
    def time_spent(self) -> float:
        """The share of its time limit."""
        return self.seconds / self.job.time_limit


class Launches:
    """Kernels that are queued together, and that the host later waits for together."""

    def __init__(self, stream: KernelStream, pace: Pace, halt: bool) -> None:
        self._stream, self._pace, self._halt = stream, pace, halt
        self.batches: set[Batch] = set()
        self._entries: list[tuple[Any, Sequence[tuple[Batch, Ints]]]] = []
        self._kernels: list[tuple[Timing, int, object]] = []  # with its cycles and its arguments

    def entries(self, parts: Sequence[tuple[Batch, Ints]]) -> Any:
        """Uploads a `LaunchEntry` for each of some rows of some batches."""
        batches, counts = [batch for batch, _ in parts], [len(rows) for _, rows in parts]
        entries = np.zeros(sum(counts), layouts()["LaunchEntry"])
        entries["record"] = np.concatenate([batch.addresses[rows] for batch, rows in parts])
        entries["time_spent"] = np.repeat([batch.time_spent for batch in batches], counts)
        entries["halt"] = self._halt | (entries["time_spent"] > 1)
        self.batches.update(batches)
        self._entries.append((array := self._stream.upload(entries.view(np.uint8)), parts))
        return array

    def cycles(self, batches: Sequence[Batch]) -> int:
        """How long a kernel may work on these batches."""
        return self._pace.cycles(min(batch.job.time_limit for batch in batches))

    def add(
        self,
        kernel: Any,
        blocks: int,
        threads: int,
        *arguments: Any,
        shared: int = 0,
        cycles: int = 0,
    ) -> None:
        """Queues a kernel. If it was given `cycles`, its time corrects the pace."""
        timing = self._stream.launch(kernel, blocks, threads, *arguments, shared=shared)
        self._kernels.append((timing, cycles, arguments))

    def finish(self) -> None:
        """Waits for the kernels, and notes which structs are still unfinished."""
        for timing, cycles, _ in self._kernels:
            seconds = self._stream.seconds_of(timing)
            if cycles:
                self._pace.learn(cycles, seconds)
        for array, parts in self._entries:
            flags = self._stream.download(array).view(layouts()["LaunchEntry"])["unfinished"]
            for batch, rows in parts:
                batch.unfinished[rows], flags = flags[: len(rows)], flags[len(rows) :]


def first_rows(waiting: deque[tuple[Batch, Ints]], most: int) -> list[tuple[Batch, Ints]]:
    """Takes at most so many structs from the front of some batches' rows."""
    parts = []
    while waiting and most:
        batch, rows = waiting.popleft()
        if len(rows) > most:
            waiting.appendleft((batch, rows[most:]))
        parts.append((batch, rows[:most]))
        most -= len(rows[:most])
    return parts
