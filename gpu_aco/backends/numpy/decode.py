"""Conflict fixing (section 4.4) for many assignments at once."""

import numpy as np

from gpu_aco.backends.protocol import Evaluated
from gpu_aco.model.arrays import Assignments, Ints
from gpu_aco.problem.paper import PaperProblem

_BATCH_CELLS = 1_000_000


def finishes(problem: PaperProblem, assignments: Assignments) -> Ints:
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


def evaluate(
    problem: PaperProblem, assignments: Assignments, *, starts: bool = False, scale: int = 1
) -> Evaluated:
    """With the problem given, a `BatchEvaluator`."""
    count = len(assignments)
    durations, costs = np.zeros(count, np.int64), np.zeros(count)
    begins = np.zeros((count * starts, problem.tasks), np.int32)
    most = _BATCH_CELLS // (problem.tasks + problem.resources)
    for part in (slice(first, first + most) for first in range(0, count, most)):
        known = (assignments[part] >= 0) & (assignments[part] < problem.resources)
        rows = assignments[part] * known
        sound = (known & problem.capable[np.arange(problem.tasks), rows]).all(axis=1)
        finish = finishes(problem, np.ascontiguousarray(rows.T)).T
        durations[part] = np.where(sound, finish.max(axis=1), -1)
        costs[part] = problem.cost(rows) / scale
        if starts:
            begins[part] = finish - problem.hours
    return Evaluated(durations, costs, begins, bool(durations.min(initial=0) < 0))
