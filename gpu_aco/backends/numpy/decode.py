"""Conflict fixing (section 4.4) for many assignments at once."""

import numpy as np

from gpu_aco.model.problem import Array, Problem


def finishes(problem: Problem, assignments: Array) -> Array:
    """Each task's finish. Both arrays are task × schedule."""
    count = assignments.shape[1]
    cells = assignments.astype(np.intp) * count + np.arange(count)
    idle = np.zeros(problem.resources * count, np.int32)
    finish = np.zeros(assignments.shape, np.int32)
    hours = problem.hours.tolist()
    for task in problem.order:
        time = finish[task]
        if hours[task]:
            idle.take(cells[task], out=time, mode="clip")
        for before in problem.predecessors[task]:
            np.maximum(time, finish[before], out=time)
        if hours[task]:
            time += hours[task]
            idle[cells[task]] = time
    return finish


def evaluate(problem: Problem, assignments: Array) -> tuple[Array, Array, Array]:
    finish = finishes(problem, np.ascontiguousarray(assignments.T)).T
    starts = (finish - problem.hours).astype(np.int32)
    return starts, finish.max(axis=1), problem.cost(assignments)
