"""The GPU backend: keeps the device full of batches, and advances them in bounded launches."""

import time
from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from gpu_aco.backends.cuda import layout as cuda_layout
from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.layout import THREADS, Batch
from gpu_aco.backends.packing import colony as packing
from gpu_aco.backends.protocol import Job, Outcome, Stop, split
from gpu_aco.model.problem import Array, Problem

_BLOCKS_EACH = 16  # in flight for each multiprocessor
_MOST_TURNS = 8
_LAUNCH_SECONDS = 0.1  # well under the two seconds after which Windows resets a display GPU
_WARP = 32


class CudaBackend:
    name = "cuda"
    searchers = 256

    def __init__(self, device: int) -> None:
        self._device = Device(device)
        self._blocks = _BLOCKS_EACH * self._device.processors

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        for searching in (False, True):
            chosen = [(i, job) for i, job in enumerate(jobs) if bool(job.quest) == searching]
            yield from self._run(chosen, searching, stop)

    def evaluate(self, problem: Problem, assignments: Array) -> tuple[Array, Array, Array]:
        device = self._device
        with device.current():
            evaluation = packing.pack_evaluation(problem, assignments, device)
            struct = device.upload(evaluation.records.view(np.uint8))
            device.launch("evaluate_assignments", -(-len(assignments) // THREADS), THREADS, struct)
            return packing.unpack_evaluation(evaluation)

    def _run(
        self, jobs: list[tuple[int, Job]], searching: bool, stop: Stop
    ) -> Iterator[tuple[int, Outcome]]:
        # Lanes take turns only where there are more runs than the device holds at once.
        demand = sum(len(job.repeats) // cuda_layout.lanes(job) for _, job in jobs)
        turns = min(max(demand // self._blocks, 1), _MOST_TURNS)
        waiting, going = deque(jobs), list[Batch]()
        work = 0.0  # what a block may do in a launch; it follows the time that launches take
        while waiting or going:
            with self._device.current():
                self._admit(waiting, going, turns, searching)
                for batch in going:
                    batch.structs.assign(halt=stop.is_set() or time.monotonic() > batch.until)
                if searching:
                    self._advance_searches(going)
                else:
                    work = self._advance_colonies(going, work)
                ended = [
                    (b.index, packing.unpack(b.job, b.structs)) for b in going if not _open(b).any()
                ]
            going = [batch for batch in going if _open(batch).any()]
            yield from ended
            if stop.is_set():
                waiting.clear()

    def _admit(
        self, waiting: deque[tuple[int, Job]], going: list[Batch], turns: int, searching: bool
    ) -> None:
        """Move runs to the device while it has room. What does not fit is halved, or waits."""
        device, capacity = self._device, self._blocks * (_WARP if searching else 1)
        room = capacity - sum(int(_open(batch).sum()) for batch in going)
        while waiting and room > 0:
            index, job = waiting.popleft()
            own_turns = 1 if searching or job.time_limit < float("inf") else turns
            affordable = device.free_bytes() // 2 // cuda_layout.bytes_each(job)
            # No batch takes the whole device, so one that ends makes room while others go on.
            most = min(affordable, max(capacity // 4, 1) * cuda_layout.lanes(job) * own_turns)
            if not most and going:
                return waiting.appendleft((index, job))
            if len(job.repeats) > max(most, 1):
                waiting.extendleft((index, part) for part in reversed(split(job, most)))
                continue
            try:
                structs, shared = cuda_layout.pack(job, own_turns, device.shared_bytes, device)
            except device.out_of_memory:
                if going:
                    return waiting.appendleft((index, job))
                if len(job.repeats) == 1:
                    raise
                waiting.extendleft((index, p) for p in split(job, (len(job.repeats) + 1) // 2))
                continue
            going.append(Batch(index, job, structs, shared, time.monotonic() + job.time_limit))
            room -= len(structs.records)

    def _advance_colonies(self, going: list[Batch], work: float) -> float:
        """One launch. Returns the work for the next: all blocks' together, so that the time holds
        as batches come and go.
        """
        device = self._device
        crowd = max(sum(int(_open(batch).sum()) for batch in going), self._blocks)
        efforts = [b.job.problem.size * -(-b.job.rules.ants // THREADS) for b in going]
        work = max(work, min(efforts) * crowd)
        for batch, effort in zip(going, efforts, strict=True):
            batch.structs.assign(step=min(max(int(work / crowd / effort), 1), 2**20))
        records, began = _gather(going), time.monotonic()
        packs = device.upload(records.view(np.uint8))
        shared = max(batch.shared_bytes for batch in going)
        device.launch("advance_colonies", len(records), THREADS, packs, shared=shared)
        _scatter(going, device.download(packs).view(records.dtype))
        aim = min(_LAUNCH_SECONDS, *(batch.job.time_limit / 10 for batch in going))
        factor = min(aim / max(time.monotonic() - began, 1e-6), 2)
        # A launch that ran out of runs says nothing of how long more work would take.
        return work * (factor if any(_open(batch).any() for batch in going) else min(factor, 1))

    def _advance_searches(self, going: list[Batch]) -> None:
        device, records = self._device, _gather(going)
        searches, runs = device.upload(records.view(np.uint8)), len(records)
        seats = max(batch.job.rules.ants for batch in going)
        device.launch("begin_searches", -(-runs // _WARP), _WARP, searches, runs)
        device.launch("improve_ants", -(-runs * seats // _WARP), _WARP, searches, runs, seats)
        device.launch("end_iterations", -(-runs // _WARP), _WARP, searches, runs)
        _scatter(going, device.download(searches).view(records.dtype))


def _open(batch: Batch) -> Array:
    """Which of its structs have runs left."""
    return batch.structs["retired"] < batch.structs["runs"]


def _gather(going: list[Batch]) -> Array:
    parts = [batch.structs.records[_open(batch)] for batch in going]
    return np.concatenate(parts, dtype=parts[0].dtype)


def _scatter(going: list[Batch], records: Array) -> None:
    for batch in going:
        rows = np.flatnonzero(_open(batch))
        batch.structs.records[rows], records = records[: len(rows)], records[len(rows) :]
