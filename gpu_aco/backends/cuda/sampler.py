"""Draws ants on a GPU from a table of pheromone that a user keeps there."""

from typing import Any

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.protocol import BAD_LEVELS, Job
from gpu_aco.kernels.random import run_keys
from gpu_aco.kernels.source import cuda_source
from gpu_aco.model.errors import InputError

_THREADS = 128
_MOST_READS = 50_000_000  # of levels in one launch, so that it stays short


class CudaSampler:
    def __init__(self, job: Job, device: Device) -> None:
        problem, self._device = job.problem, device
        self._shape = len(job.repeats) * job.rules.ants, problem.tasks
        self._blocks = max(_MOST_READS // problem.resources // _THREADS, 1)
        with device.current():
            self._draw = draw = Structs("AntDraw", 1, device)
            draw.assign(
                cells=self._shape[0] * problem.tasks,
                tasks=problem.tasks,
                resources=problem.resources,
                ants=job.rules.ants,
                weighted=job.weighted,
                alpha=job.rules.alpha,
            )
            draw.share("run_keys", run_keys(job.seed, job.repeats), np.uint32)
            draw.share("first_edge", problem.first_edge, np.int32)
            draw.share("owner", problem.edges[1], np.int16)
            draw.share("bias", job.bias, np.float32)

    def upload(self, array: Any) -> Any:
        with self._device.current():
            return self._device.upload(np.ascontiguousarray(array))

    def download(self, array: Any) -> Any:
        with self._device.current():
            return self._device.download(array)

    def draw(self, table: Any, iteration: int) -> Any:
        device, cells = self._device, self._shape[0] * self._shape[1]
        with device.current():
            table = device.cupy.ascontiguousarray(table)
            ants, faults = device.zeros(self._shape, np.int16), device.zeros((1,), np.int32)
            kernel = device.kernel(cuda_source("draw_ants"), "draw_ants")
            for first in range(0, cells, self._blocks * _THREADS):
                self._draw.assign(
                    first_cell=first,
                    iteration=iteration,
                    table=device.address(table),
                    assignment=device.address(ants),
                    faults=device.address(faults),
                )
                blocks = min(self._blocks, -((first - cells) // _THREADS))
                device.launch(
                    kernel, blocks, _THREADS, device.upload(self._draw.records.view(np.uint8))
                )
            if device.download(faults)[0]:
                raise InputError(BAD_LEVELS)
        return ants
