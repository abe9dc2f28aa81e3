"""Batch evaluation on a GPU. The problem stays on the device between calls."""

from typing import Any

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.pace import LONGEST_PIECE
from gpu_aco.backends.packing.evaluation import describe_evaluation
from gpu_aco.backends.protocol import BatchEvaluator, Evaluated
from gpu_aco.kernels.source import cuda_source
from gpu_aco.problem.paper import PaperProblem

_THREADS = 128
_MOST_SCRATCH_CELLS = 64_000_000
# High estimates for one access to memory: its wait, and its share of a multiprocessor's bandwidth.
_LATENCY_CYCLES = 600
_BANDWIDTH_CYCLES = 6


def accesses(problem: PaperProblem) -> int:
    """To memory, in evaluating one assignment."""
    return 6 * problem.tasks + len(problem.flat_predecessors[1]) + problem.resources


def fits_a_launch(problem: PaperProblem) -> bool:
    return accesses(problem) * _LATENCY_CYCLES <= LONGEST_PIECE


class CudaEvaluator:
    """Gives CuPy arrays for a CuPy array. All that then comes to the host is a count of faults."""

    def __init__(self, problem: PaperProblem, device: Device) -> None:
        self._problem, self._device = problem, device
        with device.current():
            self._evaluation = describe_evaluation(problem, device)
        self._cells = problem.tasks + problem.resources
        timely = int(LONGEST_PIECE / (accesses(problem) * _BANDWIDTH_CYCLES)) * device.processors
        self._most_rows = max(min(timely, _MOST_SCRATCH_CELLS // self._cells), 1)

    def __call__(self, assignments: Any, *, starts: bool = False, scale: int = 1) -> Evaluated:
        device, count, tasks = self._device, len(assignments), self._problem.tasks
        from_host = isinstance(assignments, np.ndarray)
        with device.current():
            if from_host:
                rows = device.upload(np.ascontiguousarray(assignments))
            else:
                rows = device.cupy.ascontiguousarray(assignments)
            outputs = {
                "duration": device.zeros((count,), np.int64),
                "cost": device.zeros((count,), np.float64),
                "start": device.zeros((count * starts, tasks), np.int32),
            }
            faults = self._launch(rows, outputs, starts, scale)
            found = [device.download(array) if from_host else array for array in outputs.values()]
        return Evaluated(found[0], found[1], found[2], faults > 0)

    def _launch(self, rows: Any, outputs: dict[str, Any], starts: bool, scale: int) -> int:
        device, evaluation, tasks = self._device, self._evaluation, self._problem.tasks
        kernel = device.kernel(cuda_source("evaluate"), "evaluate_assignments")
        most, item_bytes = min(self._most_rows, len(rows)), rows.dtype.itemsize
        scratch, faults = device.zeros((self._cells, most), np.int32), device.zeros((1,), np.int32)
        for first in range(0, len(rows), max(most, 1)):
            count = min(most, len(rows) - first)
            evaluation.assign(
                count=count,
                item_bytes=item_bytes,
                cost_divisor=scale,
                assignment=device.address(rows) + first * tasks * item_bytes,
                duration=device.address(outputs["duration"]) + first * 8,
                cost=device.address(outputs["cost"]) + first * 8,
                start=device.address(outputs["start"]) + first * tasks * 4 if starts else 0,
                scratch=device.address(scratch),
                faults=device.address(faults),
            )
            record = device.upload(evaluation.records.view(np.uint8))
            device.launch(kernel, -(-count // _THREADS), _THREADS, record)
        return int(device.download(faults)[0])


class ViaHost:
    """A CPU's evaluator that also takes CuPy arrays, and then gives them."""

    def __init__(self, evaluate: BatchEvaluator, device: Device) -> None:
        self._evaluate, self._device = evaluate, device

    def __call__(self, assignments: Any, *, starts: bool = False, scale: int = 1) -> Evaluated:
        if isinstance(assignments, np.ndarray):
            return self._evaluate(assignments, starts=starts, scale=scale)
        device = self._device
        with device.current():
            found = self._evaluate(device.download(assignments), starts=starts, scale=scale)
            durations, costs, begins = map(device.upload, map(np.ascontiguousarray, found[:3]))
        return Evaluated(durations, costs, begins, found.faulty)
