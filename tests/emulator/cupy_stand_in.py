"""The few CuPy calls that the backend makes, on the emulator, and stricter than CuPy."""

import copy
import struct
import threading
import time
import weakref
from collections import deque
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from emulator import process
from emulator.process import ORDERS, Process, build_module, build_server, signatures
from gpu_aco.kernels.layout import structs

PLAIN_SHARED_BYTES = 48 * 1024


class OutOfMemoryError(MemoryError):
    pass


class Launch(NamedTuple):
    kernel: str
    blocks: int
    shared: int
    numbers: list  # its arguments that are no arrays


class DeviceArray:
    __cuda_array_interface__ = None

    def __init__(self, cupy, values):
        if values.dtype.names or not values.flags.c_contiguous:
            raise TypeError("the array is structured, or not in C order")
        self.shape, self.ndim, self.dtype = values.shape, values.ndim, values.dtype
        self.nbytes, self._cupy = values.nbytes, cupy
        self.data = SimpleNamespace(ptr=cupy.allocate(self))
        self.device = SimpleNamespace(id=cupy.current)
        cupy.process.ask(process.WRITE, self.data.ptr, self.nbytes, data=values.tobytes())

    def __len__(self):
        return self.shape[0]

    def __array__(self, *_, **__):
        raise TypeError("implicit conversion to a NumPy array is not allowed")

    def __getitem__(self, rows):
        """Only the first rows, as a view."""
        assert rows.start is rows.step is None and rows.stop <= len(self)
        view = copy.copy(self)
        view.shape, view.base = (rows.stop, *self.shape[1:]), self
        view.nbytes = self.nbytes // len(self) * rows.stop
        return view

    def copy(self):
        return DeviceArray(self._cupy, self.get())

    def get(self):
        self._cupy.downloads.append(self.shape)
        raw = self._cupy.process.ask(process.READ, self.data.ptr, self.nbytes, answer=self.nbytes)
        return np.frombuffer(raw, self.dtype).reshape(self.shape).copy()


class Kernel:
    def __init__(self, cupy, module, kernels, name):
        self._cupy, self._module, self._name = cupy, module, name
        self._index, self._types = list(kernels).index(name), kernels[name]
        self.max_dynamic_shared_size_bytes = PLAIN_SHARED_BYTES

    def __call__(self, grid, block, args, *, shared_mem=0):
        cupy, (blocks,), (threads,) = self._cupy, grid, block
        most_shared = min(cupy.shared, self.max_dynamic_shared_size_bytes)
        if not (0 < blocks < 2**31 and 0 < threads <= 1024 and 0 <= shared_mem <= most_shared):
            raise ValueError("the launch is over the device's limits")
        if len(args) != len(self._types):
            raise TypeError(f"{self._name} takes {len(self._types)} arguments")
        values = [self._checked(kind, value) for kind, value in zip(self._types, args, strict=True)]
        cupy.require_current()
        numbers = [int(value) for value in args if type(value) is np.int32]
        cupy.launches.append(launch := Launch(self._name, blocks, shared_mem, numbers))
        shape = self._index, blocks, threads, shared_mem, ORDERS.index(cupy.order), cupy.tick

        def run():
            cupy.collect()
            modelled, began = cupy.on_launch(launch), time.monotonic()
            cupy.process.ask(process.LAUNCH, self._module, *shape, *values, answer=1)
            cupy.clock += time.monotonic() - began if modelled is None else modelled

        cupy.thread.stream.queue(run)

    def _checked(self, kind, value):
        if kind == "int" and type(value) is np.int32:
            return int(value) % 2**64
        if kind.endswith("*") and isinstance(value, DeviceArray):
            pointee = kind.removeprefix("const ")[:-1]
            dtype, size = (
                (np.int32, 4) if pointee == "int" else (np.uint8, structs()[pointee].itemsize)
            )
            if value.dtype == dtype and value.nbytes and value.nbytes % size == 0:
                return value.data.ptr
        raise TypeError(f"{self._name} wants {kind}, not {value!r}")


class Stream:
    """What is queued on a stream of its own is done only when the host waits for it."""

    def __init__(self, cupy, lazy):
        self._cupy, self._lazy, self.waiting = cupy, lazy, deque()

    def __enter__(self):
        self._before, self._cupy.thread.stream = self._cupy.thread.stream, self

    def __exit__(self, *_):
        self._cupy.thread.stream = self._before

    def queue(self, work):
        self.waiting.append(work) if self._lazy else work()

    def synchronize(self):
        while self.waiting:
            self.waiting.popleft()()


class Event:
    def __init__(self, cupy):
        self._cupy, self.time = cupy, None

    def record(self):
        self._stream = self._cupy.thread.stream
        self._stream.queue(lambda: setattr(self, "time", self._cupy.clock))

    def synchronize(self):
        while self.time is None:
            self._stream.waiting.popleft()()


class StandIn:
    """Takes the place of the `cupy` module.

    `memory` is real, and `claimed` what it reports. `tick` is the cycles that pass whenever a
    thread looks at the clock: by default, a launch has room for some tens of iterations.
    `on_launch` may return the seconds that a kernel is to have taken, by the device's clock.
    """

    def __init__(
        self,
        folder,
        order="forward",
        sanitizer="",
        shared=99 * 1024,
        processors=1,
        memory=2**30,
        claimed=None,
        tick=2_000_000,
        edit=str,
    ):
        self.order, self.shared, self.memory, self.tick = order, shared, memory, tick
        self.used = self.refusals = 0
        self.opened, self.clock = set(), 0.0  # the devices that have been in use
        self.launches, self.downloads, self.compiled, self._freed = [], [], [], []
        self.on_launch = lambda launch: None
        self._build = lambda code: build_module(edit(code), sanitizer, folder)
        self.process = Process(build_server(sanitizer, folder))
        cupy = self

        class ThreadState(threading.local):
            device, stream = None, Stream(cupy, lazy=False)

        self.thread = ThreadState()

        class Device:
            def __init__(self, device=None):
                self.id = device
                self.attributes = {
                    "MultiProcessorCount": processors,
                    "MaxSharedMemoryPerBlock": min(shared, PLAIN_SHARED_BYTES),
                    "MaxSharedMemoryPerBlockOptin": shared,
                    "MaxSharedMemoryPerMultiprocessor": shared + 1024,
                }

            def use(self):
                cupy.thread.device = self.id
                cupy.opened.add(self.id)

            def synchronize(self):
                cupy.require_current()

        card = {"name": b"Emulator", "major": 8, "minor": 0, "totalGlobalMem": memory}
        self.cuda = SimpleNamespace(
            Device=Device,
            Stream=lambda null=False, non_blocking=False: Stream(self, lazy=non_blocking),
            Event=lambda block=False: Event(self),
            get_current_stream=lambda: self.thread.stream,
            get_elapsed_time=lambda start_event, end_event: (
                1000 * (end_event.time - start_event.time)
            ),
            memory=SimpleNamespace(OutOfMemoryError=OutOfMemoryError),
            driver=SimpleNamespace(ctxGetCurrent=lambda: int(self.current is not None)),
            runtime=SimpleNamespace(
                getDevice=lambda: self.current or 0,
                getDeviceCount=lambda: 2,
                getDeviceProperties=lambda device: card,
                memGetInfo=lambda: (claimed or self.memory - self.collect(), memory),
            ),
        )

    @property
    def current(self):
        return self.thread.device

    def RawModule(self, code=None, *, options=()):
        if not code.isascii() or "#include" in code or "--fmad=false" not in options:
            raise ValueError("the source must be one ASCII string, built without fused products")
        if any("arch" in option or "ftz" in option for option in options):
            raise ValueError("CuPy sets these options itself")
        kernels, path = signatures(code), bytes(self._build(code))
        self.compiled.append(list(kernels))
        (module,) = struct.unpack(
            "Q", self.process.ask(process.LOAD, len(path), data=path, answer=8)
        )
        return SimpleNamespace(get_function=lambda name: Kernel(self, module, kernels, name))

    def zeros(self, shape, dtype=float):
        return DeviceArray(self, np.zeros(shape, dtype))

    def asarray(self, a):
        return DeviceArray(self, a)

    def ascontiguousarray(self, a):
        assert isinstance(a, DeviceArray)
        return a

    def get_default_memory_pool(self):
        return SimpleNamespace(free_bytes=lambda: 0)

    def require_current(self):
        if self.current is None:
            raise RuntimeError("no device is current")

    def allocate(self, array):
        self.require_current()
        if self.collect() + array.nbytes > self.memory:
            self.refusals += 1
            raise OutOfMemoryError
        self.used += array.nbytes
        (address,) = struct.unpack("Q", self.process.ask(process.ALLOCATE, array.nbytes, answer=8))
        weakref.finalize(array, self._freed.append, (address, array.nbytes))
        return address

    def collect(self):
        """Frees what Python has dropped, so that a kernel which still uses it is caught."""
        while self._freed:
            address, size = self._freed.pop()
            self.process.ask(process.FREE, address)
            self.used -= size
        return self.used
