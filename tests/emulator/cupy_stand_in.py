"""The few CuPy calls that the backend makes, on the emulator, and stricter than CuPy."""

import struct
import weakref
from types import SimpleNamespace

import numpy as np

from emulator.process import ALLOCATE, FREE, LAUNCH, ORDERS, READ, WRITE, Process, build, signatures
from gpu_aco.kernels.layout import structs


class OutOfMemoryError(MemoryError):
    pass


class DeviceArray:
    def __init__(self, cupy, values):
        if values.dtype.names or not values.flags.c_contiguous:
            raise TypeError("the array is structured, or not in C order")
        self.shape, self.dtype, self.nbytes, self._cupy = (
            values.shape,
            values.dtype,
            values.nbytes,
            cupy,
        )
        self.data = SimpleNamespace(ptr=cupy.allocate(self))
        cupy.process.ask(WRITE, self.data.ptr, self.nbytes, data=values.tobytes())

    def get(self):
        self._cupy.downloads.append(self.shape)
        raw = self._cupy.process.ask(READ, self.data.ptr, self.nbytes, answer=self.nbytes)
        return np.frombuffer(raw, self.dtype).reshape(self.shape).copy()


class Kernel:
    def __init__(self, cupy, name):
        self._cupy, self._name = cupy, name

    def __call__(self, grid, block, args, *, shared_mem=0):
        cupy = self._cupy
        (blocks,), (threads,), types = grid, block, cupy.kernels[self._name]
        if not (0 < blocks < 2**31 and 0 < threads <= 1024 and 0 <= shared_mem <= cupy.shared):
            raise ValueError("the launch is over the device's limits")
        if len(args) != len(types):
            raise TypeError(f"{self._name} takes {len(types)} arguments")
        values = [self._checked(kind, value) for kind, value in zip(types, args, strict=True)]
        cupy.require_current()
        cupy.collect()
        cupy.launches.append((self._name, blocks, shared_mem))
        index, order = list(cupy.kernels).index(self._name), ORDERS.index(cupy.order)
        cupy.process.ask(LAUNCH, index, blocks, threads, shared_mem, order, *values, answer=1)

    def _checked(self, kind, value):
        if kind == "int" and type(value) is np.int32:
            return int(value) % 2**64
        if kind.endswith("*") and isinstance(value, DeviceArray):
            size = structs()[kind.removeprefix("const ")[:-1]].itemsize
            if value.dtype == np.uint8 and value.nbytes and value.nbytes % size == 0:
                return value.data.ptr
        raise TypeError(f"{self._name} wants {kind}, not {value!r}")


class StandIn:
    """Takes the place of the `cupy` module. `memory` is real, and `claimed` what it reports."""

    def __init__(
        self,
        folder,
        order="forward",
        sanitizer="",
        shared=48 * 1024,
        memory=2**30,
        claimed=None,
        edit=str,
    ):
        self.order, self.shared, self.memory = order, shared, memory
        self.used = self.refusals = 0
        self.process, self.current, self.seen = None, [], set()
        self.launches, self.downloads, self._freed = [], [], []
        self._build = lambda code: build(edit(code), sanitizer, folder)
        cupy = self

        class Device:
            def __init__(self, device=None):
                self.id = device
                self.attributes = {"MultiProcessorCount": 1, "MaxSharedMemoryPerBlock": shared}

            def __enter__(self):
                cupy.current.append(self.id)

            def __exit__(self, *_):
                cupy.current.pop()

        card = {"name": b"Emulator", "major": 8, "minor": 0, "totalGlobalMem": memory}
        self.cuda = SimpleNamespace(
            Device=Device,
            memory=SimpleNamespace(OutOfMemoryError=OutOfMemoryError),
            runtime=SimpleNamespace(
                getDeviceCount=lambda: 2,
                getDeviceProperties=lambda device: card,
                memGetInfo=lambda: (claimed or self.memory - self.collect(), memory),
            ),
        )

    def RawModule(self, code=None, *, options=()):
        if not code.isascii() or "#include" in code or "--fmad=false" not in options:
            raise ValueError("the source must be one ASCII string, built without fused products")
        if any("arch" in option or "ftz" in option for option in options):
            raise ValueError("CuPy sets these options itself")
        self.kernels = signatures(code)
        self.process = self.process or Process(self._build(code))
        return SimpleNamespace(get_function=lambda name: Kernel(self, name))

    def zeros(self, shape, dtype=float):
        return DeviceArray(self, np.zeros(shape, dtype))

    def asarray(self, a):
        return DeviceArray(self, a)

    def get_default_memory_pool(self):
        return SimpleNamespace(free_bytes=lambda: 0)

    def require_current(self):
        if not self.current:
            raise RuntimeError("no device is current")
        self.seen.add(self.current[-1])

    def allocate(self, array):
        self.require_current()
        if self.collect() + array.nbytes > self.memory:
            self.refusals += 1
            raise OutOfMemoryError
        self.used += array.nbytes
        (address,) = struct.unpack("Q", self.process.ask(ALLOCATE, array.nbytes, answer=8))
        weakref.finalize(array, self._freed.append, (address, array.nbytes))
        return address

    def collect(self):
        """Frees what Python has dropped, so that a kernel which still uses it is caught."""
        while self._freed:
            address, size = self._freed.pop()
            self.process.ask(FREE, address)
            self.used -= size
        return self.used
