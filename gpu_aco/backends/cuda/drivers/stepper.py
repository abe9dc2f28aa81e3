"""Steps the runs of a colony on a GPU, each in a lane of its own."""

from typing import Any

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.drivers.colonies import ColonyDriver
from gpu_aco.backends.cuda.drivers.colony_layout import THREADS
from gpu_aco.backends.cuda.launches import Batch, Launches
from gpu_aco.backends.cuda.pace import Pace
from gpu_aco.backends.cuda.stream import KernelStream
from gpu_aco.backends.packing.colony import colony_records
from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.packing.steps import QUAD
from gpu_aco.backends.protocol import Job, first_table
from gpu_aco.kernels.source import cuda_source
from gpu_aco.model.arrays import Flags, Ints

_BEST_HALF = 0xFFFF  # of an entry of `paths`


class CudaStepper:
    def __init__(self, job: Job, device: Device, driver: ColonyDriver) -> None:
        self._job, self._device, self._driver = job, device, driver
        self._layout, self._pace, driver.last_iteration = driver.layout(job), Pace(), 0
        self._open_tasks = self._layout.steps.open_tasks[:, 0]
        with device.current():
            self._stream = KernelStream(device)
            self._blocks = driver.pack(job, self._stream)
            self._batch = Batch(0, job, self._blocks, self._stream)
            self._each = int(self._blocks["runs"][0])
            self._copy = self._pack_copy()
            self._stream.wait()

    def _pack_copy(self) -> Structs:
        problem, runs, lanes = self._job.problem, len(self._job.repeats), self._layout.lanes
        row_of = np.full(problem.tasks, -1)
        row_of[self._open_tasks] = np.arange(len(self._open_tasks))
        quad, within = np.divmod(problem.capable.cumsum(axis=1) - 1, QUAD)
        source = (quad * problem.tasks + row_of[:, None]) * lanes * QUAD + within
        copy = Structs("PheromoneCopy", 1, self._device)
        copy.assign(
            runs=runs,
            runs_a_block=self._each,
            cells=source.size,
            block_floats=self._layout.row_quads * problem.tasks * lanes * QUAD,
            pheromone=self._blocks["pheromone"][0],
        )
        copy.share(
            "source", np.where(problem.capable & (row_of >= 0)[:, None], source, -1), np.int32
        )
        self._table = self._device.upload(np.repeat(first_table(self._job)[None], runs, axis=0))
        copy.assign(table=self._device.address(self._table))
        return copy

    def advance(self, iterations: int) -> None:
        """A launch may pause a block early, so each is launched until it has caught up."""
        self._driver.last_iteration += iterations
        self._batch.unfinished[:] = True
        with self._device.current():
            while self._batch.unfinished.any():
                launches = Launches(self._stream, self._pace, halt=False)
                self._driver.advance([self._batch], launches)
                launches.finish()

    def stalls(self) -> Ints:
        with self._device.current():
            return self._by_run(colony_records(self._blocks)["stall"])

    def best_choices(self) -> Ints:
        with self._device.current():
            paths = self._device.download(self._blocks.arrays["paths"])
        choices = np.zeros((len(self._job.repeats), self._job.problem.tasks), np.int32)
        choices[:, self._open_tasks] = self._by_run(paths.swapaxes(1, 2))[
            :, : len(self._open_tasks)
        ]
        return choices & _BEST_HALF

    def copy_pheromone(self, runs: Flags) -> Any:
        device = self._device
        with device.current():
            self._copy.share("wanted", runs, np.int32)
            kernel = device.kernel(cuda_source("copy_pheromone"), "copy_pheromone")
            device.launch(
                kernel, len(runs), THREADS, device.upload(self._copy.records.view(np.uint8))
            )
            device.wait()
        return self._table

    def _by_run(self, array: Ints) -> Ints:
        """From block × lane."""
        return np.concatenate(list(array[:, : self._each]))[: len(self._job.repeats)]
