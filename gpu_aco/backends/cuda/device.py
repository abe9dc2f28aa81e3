"""One CUDA device through CuPy: its memory, its kernels, and what to say when it fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from gpu_aco.kernels.source import OPTIONS, cuda_source
from gpu_aco.model.errors import BackendError, Error
from gpu_aco.model.problem import Array

_EXTRAS = 'in a clone of gpu-aco, pip install ".[cuda12]" (or ".[cuda13]")'
_CAUSES = [
    ("ModuleNotFoundError", f"CuPy is not installed: {_EXTRAS}"),
    ("InsufficientDriver", "no NVIDIA driver, or an old one: CUDA 12 needs 525, CUDA 13 needs 580"),
    ("NoDevice", "no CUDA device is visible: check nvidia-smi and CUDA_VISIBLE_DEVICES"),
    ("DynamicLibNotFound", f"a CUDA library (NVRTC) is missing: {_EXTRAS}"),
    ("CUDA headers", f"the CUDA runtime headers are missing: {_EXTRAS}"),
    ("gpu-architecture", "the card is too old: CUDA 12 needs sm_60, and CUDA 13 needs sm_75"),
    ("PermissionError", "CuPy cannot write its cache: set CUPY_CACHE_DIR to a writable folder"),
    ("Read-only file", "CuPy cannot write its cache: set CUPY_CACHE_DIR to a writable folder"),
    ("OutOfMemory", "the device is out of memory: free it, pick another, or use --backend native"),
]


@contextmanager
def explained() -> Iterator[None]:
    """Turns any failure of CuPy, whose errors share no base class, into one line with the fix."""
    try:
        yield
    except Error:
        raise
    except Exception as error:
        text = " ".join(f"{type(error).__name__}: {error}".split())
        known = [cause for sign, cause in _CAUSES if sign in text]
        raise BackendError(known[0] if known else f"CUDA failed: {text:.300}") from error


def device_names() -> list[str]:
    with explained():
        runtime = import_module("cupy").cuda.runtime
        cards = map(runtime.getDeviceProperties, range(runtime.getDeviceCount()))
        return [
            f"{card['name'].decode()}, sm_{card['major']}{card['minor']}, "
            f"{card['totalGlobalMem'] / 2**30:.0f} GiB"
            for card in cards
        ]


class Device:
    """Also the `Memory` of the CUDA backend. Every call must come within `current`."""

    def __init__(self, number: int) -> None:
        with explained():
            self._cupy = import_module("cupy")
            if number >= (count := self._cupy.cuda.runtime.getDeviceCount()):
                raise BackendError(
                    f"there is no device {number}: CUDA sees {count}, numbered from 0"
                )
            self._number = number
            with self.current():
                attributes = self._cupy.cuda.Device(number).attributes
                self._module = self._cupy.RawModule(code=cuda_source(), options=OPTIONS)
        self.processors: int = attributes["MultiProcessorCount"]
        self.shared_bytes: int = attributes["MaxSharedMemoryPerBlock"]
        self.out_of_memory: type[Exception] = self._cupy.cuda.memory.OutOfMemoryError

    @contextmanager
    def current(self) -> Iterator[None]:
        with explained(), self._cupy.cuda.Device(self._number):
            yield

    def free_bytes(self) -> int:
        pooled = self._cupy.get_default_memory_pool().free_bytes()
        return self._cupy.cuda.runtime.memGetInfo()[0] + pooled

    def launch(
        self, kernel: str, blocks: int, threads: int, *arguments: Any, shared: int = 0
    ) -> None:
        """CuPy would pass a plain int as 64 bits, so each is wrapped."""
        values = tuple(np.int32(a) if isinstance(a, int) else a for a in arguments)
        self._module.get_function(kernel)((blocks,), (threads,), values, shared_mem=shared)

    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> Any:
        return self._cupy.zeros(shape, dtype)

    def upload(self, array: Array) -> Any:
        return self._cupy.asarray(array)

    def download(self, array: Any) -> Array:
        return array.get()

    def address(self, array: Any) -> int:
        return array.data.ptr
