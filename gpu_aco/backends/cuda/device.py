"""One CUDA device through CuPy: its memory and its kernels."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gpu_aco.backends.cuda.failures import explained
from gpu_aco.kernels.source import OPTIONS
from gpu_aco.model.errors import BackendError

_RESERVED_SHARED_BYTES = 1024  # by the driver, for each block
_PLAIN_SHARED_BYTES = 48 * 1024  # a kernel must ask for more than this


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
        self.number = number
        with explained():
            self.cupy = import_module("cupy")
            if number >= (count := self.cupy.cuda.runtime.getDeviceCount()):
                raise BackendError(
                    f"there is no device {number}: CUDA sees {count}, numbered from 0"
                )
            attributes = self.cupy.cuda.Device(number).attributes
        self.processors: int = attributes["MultiProcessorCount"]
        self.processor_shared_bytes: int = attributes["MaxSharedMemoryPerMultiprocessor"]
        self.block_shared_bytes: int = max(
            attributes["MaxSharedMemoryPerBlock"], attributes["MaxSharedMemoryPerBlockOptin"]
        )
        self.out_of_memory: type[Exception] = self.cupy.cuda.memory.OutOfMemoryError
        self.kernel_seconds = 0.0  # that its colonies and searches have taken
        self._modules: dict[str, Any] = {}

    @contextmanager
    def current(self) -> Iterator[None]:
        """Make this the thread's device, and afterwards go back to one that was in use.

        CuPy's own `with Device` always goes back, at first to card 0. That would open card 0, and
        fail where another process holds it.
        """
        with explained():
            cuda = self.cupy.cuda
            before = cuda.runtime.getDevice() if cuda.driver.ctxGetCurrent() else self.number
            cuda.Device(self.number).use()
            try:
                yield
            finally:
                if before != self.number:
                    cuda.Device(before).use()

    def shared_bytes_each(self, blocks: int) -> int:
        """The shared memory for each of so many blocks on a multiprocessor."""
        share = self.processor_shared_bytes // blocks - _RESERVED_SHARED_BYTES
        return min(share, self.block_shared_bytes)

    def free_bytes(self) -> int:
        pooled = self.cupy.get_default_memory_pool().free_bytes()
        return self.cupy.cuda.runtime.memGetInfo()[0] + pooled

    def kernel(self, source: str, name: str) -> Any:
        """The kernel of that name. A source is compiled when it is first asked for."""
        if source not in self._modules:
            self._modules[source] = self.cupy.RawModule(code=source, options=OPTIONS)
        return self._modules[source].get_function(name)

    def launch(
        self, kernel: Any, blocks: int, threads: int, *arguments: Any, shared: int = 0
    ) -> None:
        """CuPy would pass a plain int as 64 bits, so each is wrapped."""
        if shared > _PLAIN_SHARED_BYTES:
            kernel.max_dynamic_shared_size_bytes = shared
        values = tuple(np.int32(a) if isinstance(a, int) else a for a in arguments)
        kernel((blocks,), (threads,), values, shared_mem=shared)

    def wait(self) -> None:
        """Until all launches have ended."""
        self.cupy.cuda.Device(self.number).synchronize()

    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> Any:
        return self.cupy.zeros(shape, dtype)

    def upload(self, array: NDArray[Any]) -> Any:
        return self.cupy.asarray(array)

    def download(self, array: Any) -> NDArray[Any]:
        return array.get()

    def address(self, array: Any) -> int:
        return array.data.ptr
