"""A stand-in for CuPy that computes nothing: each kernel only takes the time that it would.

Its memory is the host's. A run ends after its share of modelled cycles, with its first schedule.
"""

import ctypes
import math
import mmap
import time
from collections.abc import Callable
from contextlib import nullcontext
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from gpu_aco.backends.cuda.drivers.colony_layout import BLOCKS_EACH
from gpu_aco.kernels.layout import structs

_LAUNCH_SECONDS = 10e-6  # that even an empty kernel takes
_BYTES_A_SECOND = 10e9  # of a copy to or from the card


class Card(NamedTuple):
    name: str
    processors: int
    hertz: float
    shared_bytes: int  # of a multiprocessor
    gigabytes: int


class _Array(np.ndarray):
    data = property(lambda self: SimpleNamespace(ptr=self.ctypes.data))  # type: ignore[assignment]

    def get(self) -> np.ndarray:
        time.sleep(self.nbytes / _BYTES_A_SECOND)
        return np.asarray(self)


def _struct_at(kind: str, address: int) -> Any:
    dtype = structs()[kind]
    return np.frombuffer((ctypes.c_char * dtype.itemsize).from_address(address), dtype)[0]


class ModelledCupy:
    """`run_cycles` is what a run takes: of a full multiprocessor, or in a search of each ant."""

    def __init__(
        self, card: Card, run_cycles: float, schedule: tuple[np.ndarray, np.ndarray]
    ) -> None:
        self._card, self._run_cycles, self._schedule = card, run_cycles, schedule
        self._cycles_left: dict[int, float] = {}  # by the address of a struct
        self._kept: list[np.ndarray] = []  # so that no address comes twice
        self.busy_seconds = self.free_at = 0.0
        attributes = {
            "MultiProcessorCount": card.processors,
            "MaxSharedMemoryPerMultiprocessor": card.shared_bytes,
            "MaxSharedMemoryPerBlock": 48 * 1024,
            "MaxSharedMemoryPerBlockOptin": card.shared_bytes - 1024,
        }
        stream = type("Stream", (nullcontext,), {"synchronize": lambda _: self._wait(self.free_at)})
        self.cuda = SimpleNamespace(
            Device=lambda _: SimpleNamespace(attributes=attributes, use=lambda: None),
            Stream=lambda non_blocking: stream(),
            Event=self._event,
            get_current_stream=lambda: SimpleNamespace(synchronize=lambda: None),
            get_elapsed_time=lambda began, ended: 1000 * (ended.time - began.time),
            memory=SimpleNamespace(OutOfMemoryError=MemoryError),
            driver=SimpleNamespace(ctxGetCurrent=lambda: 0),
            runtime=SimpleNamespace(
                getDeviceCount=lambda: 1, memGetInfo=lambda: (card.gigabytes * 2**30 // 2,)
            ),
        )

    def zeros(self, shape: tuple[int, ...], dtype: Any) -> _Array:
        """A card clears its memory itself, so these pages are only mapped, and never touched."""
        count = math.prod(shape)
        pages = mmap.mmap(-1, max(count * np.dtype(dtype).itemsize, 1))
        return np.frombuffer(pages, dtype, count).reshape(shape).view(_Array)

    def asarray(self, array: np.ndarray) -> _Array:
        self._kept.append(copy := array.copy())
        return copy.view(_Array)

    def get_default_memory_pool(self) -> Any:
        return SimpleNamespace(free_bytes=lambda: 0)

    def RawModule(self, **_: object) -> Any:
        return SimpleNamespace(get_function=self._kernel)

    def _kernel(self, name: str) -> Callable[..., None]:
        def launch(grid: object, block: object, arguments: Any, shared_mem: int) -> None:
            began = max(self.free_at, time.perf_counter())
            entries = np.asarray(arguments[0]).view(structs()["LaunchEntry"])
            cycles = getattr(self, f"_{name}", lambda *_: 0)(entries, *arguments[1:])
            self.busy_seconds += cycles / self._card.hertz
            self.free_at = began + cycles / self._card.hertz + _LAUNCH_SECONDS

        return launch

    def _advance_colonies(self, entries: np.ndarray, cycles: int, _: int) -> float:
        def needed(address: int) -> float:
            return _struct_at("Block", address)["runs"] * self._run_cycles * BLOCKS_EACH

        spent = self._spend(entries, cycles, needed)
        return max(spent.max(), spent.sum() / (BLOCKS_EACH * self._card.processors))

    def _improve_ants(self, entries: np.ndarray, ants: object, count: int, cycles: int) -> float:
        return self._spend(entries, cycles, lambda _: self._run_cycles).max()

    def _spend(self, entries: np.ndarray, cycles: int, needed: Callable[[int], float]) -> Any:
        addresses, known = entries["record"].tolist(), self._cycles_left
        before = np.array([known[at] if at in known else needed(at) for at in addresses])
        after = np.maximum(before - cycles, 0)
        known.update(zip(addresses, after.tolist(), strict=True))
        entries["unfinished"] = after > 0
        return before - after

    def _event(self, block: bool = False) -> Any:
        event = SimpleNamespace(synchronize=lambda: self._wait(event.time))
        event.record = lambda: setattr(event, "time", max(self.free_at, time.perf_counter()))
        return event

    def _wait(self, until: float) -> None:
        time.sleep(max(until - time.perf_counter(), 0))

    def write_results(self, batch_structs: Any, runs: int) -> None:
        """What the kernels would have left in a batch's arrays."""
        arrays = batch_structs.arrays
        arrays["results.iterations"].reshape(-1)[:runs] = 1
        if "results.start" in arrays:
            arrays["results.assignment"][:], arrays["results.start"][:] = self._schedule
