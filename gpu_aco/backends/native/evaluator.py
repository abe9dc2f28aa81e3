"""Batch evaluation on the CPU: an assignment in each SIMD lane, and large batches on threads."""

import ctypes
from typing import Any

import numpy as np

from gpu_aco.backends.packing.colony import hour_type
from gpu_aco.backends.packing.evaluation import host_evaluation
from gpu_aco.backends.protocol import Evaluated
from gpu_aco.kernels.layout import structs
from gpu_aco.model.arrays import Assignments, Numbers
from gpu_aco.problem.paper import PaperProblem

_THREAD_WORK = 200_000  # schedules × their size: about twice what it costs to start a thread

# A call's fields are set many times faster through ctypes than through NumPy.
_LAYOUT: Any = structs()["Evaluation"]
_Evaluation: Any = np.ctypeslib.as_ctypes_type(_LAYOUT)


class NativeEvaluator:
    def __init__(
        self, problem: PaperProblem, library: ctypes.CDLL, widest: int, threads: int
    ) -> None:
        self._tasks, self._size, self._threads = problem.tasks, problem.size, threads
        self._evaluate = library.evaluate_assignments
        self._evaluation = host_evaluation(problem)
        self._record = self._evaluation.records.tobytes()
        hour_bytes = hour_type(problem).itemsize
        self._narrow = hour_bytes == 2
        # A vector visits all edges for its lanes; plain code visits one a task for each schedule.
        edges_each = len(problem.edges[0]) / problem.tasks
        self._vector_bytes = widest if edges_each < 2 * widest / hour_bytes else 0

    def __call__(
        self, assignments: Assignments, *, starts: bool = False, scale: int = 1
    ) -> Evaluated:
        rows, count = np.ascontiguousarray(assignments), len(assignments)
        durations, costs = np.empty(count, np.int64), np.empty(count)
        begins = np.empty((count * starts, self._tasks), np.int32)
        call = _Evaluation.from_buffer_copy(self._record)  # so that threads may share the evaluator
        call.count, call.item_bytes, call.cost_divisor = count, rows.itemsize, scale
        call.assignment, call.duration, call.cost = map(_address, (rows, durations, costs))
        call.start = _address(begins) if starts else 0
        threads = min(max(count * self._size // _THREAD_WORK, 1), self._threads)
        faults = self._evaluate(ctypes.byref(call), self._vector_bytes, self._narrow, threads)
        if faults < 0:
            raise MemoryError
        return Evaluated(durations, costs, begins, faults > 0)


def _address(array: Numbers) -> int:
    return array.ctypes.data
