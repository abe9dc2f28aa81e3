"""Launches that the host does not wait for, timed by the device itself."""

from typing import Any, NamedTuple

from numpy.typing import DTypeLike

from gpu_aco.backends.cuda.device import Device


class Timing(NamedTuple):
    """The CUDA events just before and just after one kernel."""

    began: Any
    ended: Any


class KernelStream:
    """A CUDA stream for kernels, and the `Memory` of their structs.

    Copies go through the default stream, so that they need not wait for the kernel that runs.
    """

    def __init__(self, device: Device) -> None:
        self.device, self._cuda = device, device.cupy.cuda
        self._stream = self._cuda.Stream(non_blocking=True)
        self.upload, self.download, self.address = device.upload, device.download, device.address

    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> Any:
        """Clearing memory takes a kernel, so it is queued with the others."""
        with self._stream:
            return self.device.zeros(shape, dtype)

    def launch(
        self, kernel: Any, blocks: int, threads: int, *arguments: Any, shared: int = 0
    ) -> Timing:
        """Queues a kernel behind the others. Its arrays must be kept until it has ended."""
        self._cuda.get_current_stream().synchronize()  # its uploads must have arrived
        timing = Timing(self._cuda.Event(), self._cuda.Event(block=True))
        with self._stream:
            timing.began.record()
            self.device.launch(kernel, blocks, threads, *arguments, shared=shared)
            timing.ended.record()
        return timing

    def seconds_of(self, timing: Timing) -> float:
        """Sleeps until that kernel has ended, and returns how long it ran."""
        timing.ended.synchronize()
        seconds = self._cuda.get_elapsed_time(*timing) / 1000
        self.device.kernel_seconds += seconds
        return seconds

    def wait(self) -> None:
        """Until all that is queued has ended."""
        self._stream.synchronize()
