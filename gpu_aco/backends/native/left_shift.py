"""Moves the tasks of many schedules of the paper's problem as early as they can start."""

import ctypes

import numpy as np

from gpu_aco.backends.native import library
from gpu_aco.backends.packing.evaluation import host_evaluation
from gpu_aco.model.arrays import Assignments, Starts
from gpu_aco.problem.paper import PaperProblem


def left_shifted_rows(problem: PaperProblem, assignments: Assignments, starts: Starts) -> Starts:
    """Raises `BackendError` without the native library."""
    described = host_evaluation(problem)  # it begins with the `PaperProblem`
    orders = np.ascontiguousarray(problem.order_by(starts), np.int32)
    moved = np.zeros(starts.shape, np.int32)
    arrays = described.records, np.ascontiguousarray(assignments, np.int16), orders, moved
    struct, *rows = (ctypes.c_void_p(array.ctypes.data) for array in arrays)
    if library.load().left_shift_schedules(struct, len(starts), *rows):
        raise MemoryError
    return moved
