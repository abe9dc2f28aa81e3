"""Batch evaluation of assignments, for methods of your own."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpu_aco.backends.choice import choose
from gpu_aco.backends.protocol import BatchEvaluator, Evaluated
from gpu_aco.formats.files import AnyPath, as_project
from gpu_aco.model import limits
from gpu_aco.model.arrays import Flags, Floats, Ints, is_on_device
from gpu_aco.model.errors import InputError
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import Project, paper_problem_of, with_staffed_milestones
from gpu_aco.schedule.schedule import Schedule, verified


class Evaluator:
    """Turns assignments into schedules by the paper's conflict fixing, alike on every backend.

    An assignment holds, for each task in order, the position of a resource in the project.

    Args:
        project: A project of the paper's kind, or its path.
        backend: "auto", "cuda", "native" or "numpy". With "auto", CuPy arrays are evaluated on
            the GPU and all others on the CPU, so that nothing has to be moved.
        device: The number of the CUDA device.
        threads: How many CPU threads to use; by default all cores.

    Raises:
        InputError: The project cannot be used.
        BackendError: The backend cannot be used.
    """

    def __init__(
        self,
        project: Project | AnyPath,
        *,
        backend: str = "auto",
        device: int = 0,
        threads: int | None = None,
    ) -> None:
        self._project = with_staffed_milestones(as_project(project))
        self._problem = paper_problem_of(self._project, "an Evaluator")
        self._backend, self._device, self._threads = backend, device, threads
        chosen = choose(backend, threads, device)
        self._for_host = chosen.evaluator(self._problem)
        self._for_device = self._for_host if chosen.name == "cuda" else None

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds its arguments, and opens its backend again."""
        make = partial(Evaluator, backend=self._backend, device=self._device, threads=self._threads)
        return make, (self._project,)

    @property
    def capable(self) -> Flags:
        """A task × resource table of who can do what."""
        return self._problem.capable.copy()

    def __call__(self, assignments: ArrayLike) -> tuple[Ints, Floats]:
        """Evaluate a batch, on all cores or on the GPU.

        Args:
            assignments: A row for each schedule and a column for each task.

        Returns:
            The duration and the cost of each row: CuPy arrays for a CuPy array, else NumPy's.

        Raises:
            InputError: The shape is wrong, or a task has a resource that cannot do it.
        """
        found = self._evaluate(self._rows(assignments), starts=False)
        return found.durations, found.costs

    def objective(self, durations: Ints, costs: Floats, weight: float) -> Floats:
        """The paper's weighted objective (Eq. 10 to 12).

        Args:
            durations: As a call gives them.
            costs: Likewise.
            weight: Duration's weight, from 0 to 1.

        Returns:
            The objective of each schedule.

        Raises:
            InputError: The weight is out of range.
        """
        limits.require("weight", weight, 0, 1)
        return Objective.of(self._problem, weight)(
            durations, np.rint(costs * self._problem.units.scale)
        )

    def schedule(self, assignment: ArrayLike) -> Schedule:
        """The verified schedule of one assignment.

        Args:
            assignment: The position of a resource for each task.

        Returns:
            The schedule that conflict fixing makes of it.

        Raises:
            InputError: The length is wrong, or a task has a resource that cannot do it.
        """
        rows = self._rows([_on_host(assignment)])
        starts = self._evaluate(rows, starts=True).starts
        return verified(self._project, rows.astype(np.int16), starts)[0]

    def _rows(self, assignments: Any) -> Any:
        """The assignments as an array of a type that the kernels read."""
        rows: Any = assignments if is_on_device(assignments) else np.zeros(0)
        if not is_on_device(assignments):
            with suppress(ValueError):  # rows of uneven length
                rows = np.asarray(assignments)
        if rows.ndim != 2 or rows.shape[1] != self._problem.tasks or rows.dtype.kind not in "iu":
            raise InputError(f"assignments must be rows of {self._problem.tasks} whole numbers")
        if rows.dtype.itemsize == 1:
            return rows.astype(np.int16)
        return rows if rows.dtype.isnative else rows.astype(np.int64)

    def _evaluate(self, rows: Any, starts: bool) -> Evaluated:
        evaluate = self._on_device(rows) if is_on_device(rows) else self._for_host
        found = evaluate(rows, starts=starts, scale=self._problem.units.scale)
        if found.faulty:
            row = int(_on_host(found.durations).argmin())
            raise InputError(f"row {row}: {self._fault(_on_host(rows)[row].tolist())}")
        return found

    def _on_device(self, rows: Any) -> BatchEvaluator:
        if self._backend not in ("auto", "cuda"):
            raise InputError(
                f"the {self._backend} backend takes no CuPy arrays: use .get() on them"
            )
        if rows.device.id != self._device:
            raise InputError(
                f"the assignments are on device {rows.device.id}, and the evaluator on "
                f"{self._device}: give it device={rows.device.id}"
            )
        if self._for_device is None:
            self._for_device = choose("cuda", device=self._device).evaluator(self._problem)
        return self._for_device

    def _fault(self, assignment: list[int]) -> str:
        problem = self._problem
        task = next(
            task
            for task, resource in enumerate(assignment)
            if not (0 <= resource < problem.resources and problem.capable[task, resource])
        )
        name = self._project.tasks[task].id
        return f"no resource at position {assignment[task]} can do task {name}"


def _on_host(array: Any) -> Any:
    return array.get() if is_on_device(array) else array
