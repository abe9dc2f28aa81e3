"""Steps the runs of a colony on the CPU, each in a lane of its own."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from gpu_aco.backends.host_table import HostTable
from gpu_aco.backends.native.layout import VectorLayout
from gpu_aco.backends.packing.colony import colony_records
from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.protocol import Job, split
from gpu_aco.model.arrays import Flags, Floats, Ints


class NativeStepper:
    def __init__(self, job: Job, library: Any, vector_bytes: int, threads: int) -> None:
        self._library, self._threads, self._table = library, threads, HostTable(job)
        self._vectors = VectorLayout.of(job, vector_bytes)
        self._packs = [self._vectors.pack(part) for part in split(job, self._vectors.lanes)]
        self._most_each_call = int(self._packs[0]["iterations_each_call"][0])

    def advance(self, iterations: int) -> None:
        with ThreadPoolExecutor(self._threads) as pool:
            for done in range(0, iterations, self._most_each_call):
                for pack in self._packs:
                    pack.assign(iterations_each_call=min(iterations - done, self._most_each_call))
                list(pool.map(self._advance, self._packs))

    def _advance(self, pack: Structs) -> None:
        self._library.advance_colonies(pack.pointer, self._vectors.size)

    def stalls(self) -> Ints:
        return self._by_run([colony_records(pack)["stall"][0] for pack in self._packs])

    def best_choices(self) -> Ints:
        return self._by_run([pack.fetch("paths")[:, 0] for pack in self._packs]).T

    def copy_pheromone(self, runs: Flags) -> Floats:
        return self._table.updated(self._by_run([p.fetch("pheromone") for p in self._packs]), runs)

    def _by_run(self, arrays: list[Any]) -> Any:
        """From one for each pack, whose last axis is its lanes."""
        used = (
            array[..., : pack["runs"][0]] for array, pack in zip(arrays, self._packs, strict=True)
        )
        return np.concatenate(list(used), axis=-1)
