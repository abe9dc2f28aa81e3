"""Batch evaluation of assignments, for methods of your own."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpu_aco.backends.choice import choose
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError
from gpu_aco.model.objective import Objective
from gpu_aco.model.problem import Array
from gpu_aco.model.project import Project, problem_of
from gpu_aco.model.schedule import Schedule, verified

_BATCH_CELLS = 1_000_000


class Evaluator:
    """Turns assignments into schedules by the paper's conflict fixing, alike on every backend.

    An assignment holds, for each task in order, the position of a resource in the project.
    """

    def __init__(self, project: Project, *, backend: str = "auto", device: int = 0) -> None:
        self._project, self._problem = project, problem_of(project)
        self._backend = choose(backend, device=device)

    @property
    def capable(self) -> Array:
        """A task × resource table of who can do what."""
        return self._problem.capable.copy()

    def __call__(self, assignments: ArrayLike) -> tuple[Array, Array]:
        """The duration and the cost of each row."""
        problem, rows = self._problem, self._checked(assignments)
        durations, costs = np.zeros(len(rows), np.int64), np.zeros(len(rows))
        most = _BATCH_CELLS // (problem.tasks + problem.resources)
        for part in (slice(first, first + most) for first in range(0, len(rows), most)):
            durations[part], costs[part] = self._backend.evaluate(problem, rows[part])[1:]
        return durations, costs / problem.scale

    def objective(self, durations: Array, costs: Array, weight: float) -> Array:
        """The paper's weighted objective, where `weight` is duration's."""
        limits.require("weight", weight, 0, 1)
        return Objective.of(self._problem, weight)(durations, np.rint(costs * self._problem.scale))

    def schedule(self, assignment: ArrayLike) -> Schedule:
        """The verified schedule of one assignment."""
        rows = self._checked([assignment])
        starts = self._backend.evaluate(self._problem, rows)[0]
        return verified(self._project, rows, starts)[0]

    def _checked(self, assignments: Any) -> Array:
        problem = self._problem
        rows: Array = np.zeros(0)
        with suppress(ValueError):  # rows of uneven length
            rows = np.asarray(assignments)
        if rows.ndim != 2 or rows.shape[1] != problem.tasks or rows.dtype.kind not in "iu":
            raise InputError(f"assignments must be rows of {problem.tasks} whole numbers")
        known = (rows >= 0) & (rows < problem.resources)
        able = known & problem.capable[np.arange(problem.tasks), rows * known]
        if not able.all():
            row, task = np.argwhere(~able)[0]
            name = self._project.tasks[task].id
            raise InputError(
                f"row {row}: no resource at position {rows[row, task]} can do task {name}"
            )
        return rows.astype(np.int16)
