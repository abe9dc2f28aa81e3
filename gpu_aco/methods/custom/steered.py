"""Steps a colony one iteration at a time, with its ants and its pheromone open to the user."""

from typing import Any

import numpy as np

from gpu_aco.backends.numpy.stepper import NumpyStepper
from gpu_aco.backends.protocol import BAD_LEVELS, BatchEvaluator, Job, Sampler
from gpu_aco.model.arrays import Assignments, DeviceOrHostArray, Flags, Floats, is_on_device
from gpu_aco.model.errors import InputError

_LEAST_LEVEL, _MOST_LEVEL = 1e-25, 1e30  # zero leaves no wheel to spin, and sums must fit a float


class SteeredStepper(NumpyStepper):
    """It gives the answers of the backends' own steppers. With a sampler and no update of its own,
    the pheromone stays on the GPU.
    """

    def __init__(
        self, job: Job, evaluate: BatchEvaluator, sampler: Sampler | None, updates: bool
    ) -> None:
        super().__init__(job)
        self._evaluate, self._sampler, self.updates = evaluate, sampler, updates
        self._on_device = sampler.upload(self._table.table) if sampler and not updates else None
        self.ants: Assignments = np.zeros((len(job.repeats), 0, job.problem.tasks), np.int16)
        self.objectives: Floats = np.zeros((len(job.repeats), 0))

    def advance(self, iterations: int) -> None:
        job, runs = self._job, len(self._job.repeats)
        for _ in range(iterations):
            if self._sampler and self._on_device is not None:
                rows = self._sampler.draw(self._on_device, self._iteration)
                found = [self._sampler.download(each) for each in self._evaluate(rows)[:2]]
                rows = self._sampler.download(rows)
            else:
                choices = self.pheromone.sample(self._keys, self._iteration)
                rows = self.pheromone.assignments(choices).transpose(2, 0, 1)
                found = list(self._evaluate(rows := rows.reshape(-1, job.problem.tasks))[:2])
            self.ants = rows.reshape(runs, -1, job.problem.tasks)
            self.objectives = np.asarray(job.objective(*found), float).reshape(runs, -1)
            self.learn(self.pheromone.choices(self.ants), self.objectives.T)
            self._iteration += 1

    def for_user(self, array: Any) -> DeviceOrHostArray:
        return self._sampler.upload(array) if self._sampler else array.copy()

    def copy_pheromone(self, runs: Flags) -> DeviceOrHostArray:
        if self._on_device is not None:
            return self._on_device
        return self.for_user(super().copy_pheromone(runs & self.updates))

    def set_pheromone(self, given: Any) -> None:
        shape, problem = self._table.table.shape, self._job.problem
        if is_on_device(given):
            if self._on_device is not None and given.shape == shape:
                self._on_device = given.copy() if given.dtype == np.float32 else given.astype("f4")
                return
            given = given.get()
        try:
            table = np.broadcast_to(np.asarray(given, float), shape)
        except (TypeError, ValueError):
            raise InputError(f"pheromone must be numbers in the shape {shape}") from None
        levels = table[:, *problem.edges]
        if not ((levels >= 0) & (levels <= _MOST_LEVEL)).all():
            raise InputError(BAD_LEVELS)
        self._table.table = np.where(problem.capable, table, 0).astype(np.float32)
        levels = np.maximum(levels.T[self.pheromone.edges], _LEAST_LEVEL)
        self.pheromone.levels = np.ascontiguousarray(levels, np.float32)
        if self._sampler and self._on_device is not None:
            self._on_device = self._sampler.upload(self._table.table)
