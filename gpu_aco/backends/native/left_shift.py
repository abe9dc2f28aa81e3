"""Starts the tasks of many schedules as early as they can, in native code where there is some."""

import ctypes

import numpy as np

from gpu_aco.backends.native import library
from gpu_aco.backends.packing.general_problem import describe_problem
from gpu_aco.backends.packing.memory import HostMemory, Structs
from gpu_aco.model.arrays import Assignments, Starts
from gpu_aco.model.errors import BackendError
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.left_shift import left_shifted


def left_shifted_rows(problem: GeneralProblem, assignments: Assignments, starts: Starts) -> Starts:
    try:
        shift = library.load().left_shift_schedules
    except BackendError:
        return np.array(
            [left_shifted(problem, *row) for row in zip(assignments, starts, strict=True)]
        )
    if not problem.tasks:
        return starts
    describe_problem(search := Structs("GeneralSearch", 1, HostMemory()), problem)
    moved = np.array(starts, np.int32, order="C")
    arrays = np.array(problem.order, np.int32), np.ascontiguousarray(assignments, np.int16), moved
    if shift(search.pointer, len(starts), *(ctypes.c_void_p(each.ctypes.data) for each in arrays)):
        raise MemoryError
    return moved
