"""Holds the kernels' structs and the arrays they point to, on the host or on a GPU."""

import ctypes
import math
from functools import cache
from typing import Any, Protocol

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gpu_aco.kernels.layout import structs
from gpu_aco.model.arrays import Flags
from gpu_aco.problem.paper import PaperProblem


class Memory(Protocol):
    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> Any: ...
    def upload(self, array: NDArray[Any]) -> Any: ...
    def download(self, array: Any) -> NDArray[Any]: ...
    def address(self, array: Any) -> int: ...


class HostMemory:
    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
        """Aligned to a cache line, which vectors need."""
        size = math.prod(shape) * np.dtype(dtype).itemsize
        raw = np.zeros(size + 128, np.uint8)
        skip = -self.address(raw) % 64
        return raw[skip : skip + size].view(dtype).reshape(shape)

    def upload(self, array: NDArray[Any]) -> NDArray[Any]:
        return array

    def download(self, array: NDArray[Any]) -> NDArray[Any]:
        return array

    def address(self, array: NDArray[Any]) -> int:
        return array.ctypes.data


class Structs:
    """Structs of the kernels, one for each block, and the arrays that they point to."""

    def __init__(self, kind: str, blocks: int, memory: Memory) -> None:
        self.records = np.zeros(blocks, structs()[kind])
        self.arrays: dict[str, Any] = {}
        self._kind, self._memory, self._rows = kind, memory, np.arange(blocks)

    def __getitem__(self, path: str) -> NDArray[Any]:
        """A field of every record. A search also answers for the fields of its `Pack`."""
        kind, offset = _field(self._kind, path)
        return self.records.getfield(kind, offset)

    @property
    def pointer(self) -> ctypes.c_void_p:
        """To the records, for a native entry point."""
        return ctypes.c_void_p(self.records.ctypes.data)

    def assign(self, prefix: str = "", **values: Any) -> None:
        for name, value in values.items():
            self.records.setfield(value, *_field(self._kind, prefix + name))

    def share(self, path: str, values: Any, dtype: DTypeLike) -> None:
        """Point every block to one copy of the values."""
        array = np.array(values, dtype, order="C")
        raw = array.reshape(-1).view(np.uint8) if array.size else np.zeros(1, np.uint8)
        self._point(path, self._memory.upload(raw), 0)

    def share_bits(self, path: str, flags: Flags) -> None:
        """Point every block to the flags, eight to a byte."""
        self.share(path, np.packbits(flags, bitorder="little"), np.uint8)

    def deal(self, path: str, rows: NDArray[Any]) -> None:
        """Point each block to a copy of its row."""
        self._point(path, self._memory.upload(np.array(rows, order="C")), rows[0].nbytes)

    def reserve(self, path: str, dtype: DTypeLike, *shape: int) -> None:
        """Point each block to zeros of its own."""
        array = self._memory.zeros((len(self.records), *shape), dtype)
        self._point(path, array, math.prod(shape) * np.dtype(dtype).itemsize)

    def reserve_columns(self, path: str, dtype: DTypeLike, rows: int, columns: int) -> None:
        """Point each block to so many columns of one table of zeros."""
        array = self._memory.zeros((rows, len(self.records) * columns), dtype)
        self._point(path, array, columns * np.dtype(dtype).itemsize)

    def fetch_rows(self, path: str, rows: int) -> NDArray[Any]:
        """The first rows of such a table."""
        return self._memory.download(self.arrays[path][:rows])

    def fetch(self, path: str) -> NDArray[Any]:
        """All blocks' rows of an array, end to end."""
        array = self._memory.download(self.arrays[path])
        return array.reshape(math.prod(array.shape[:2]), *array.shape[2:])

    def describe(self, problem: PaperProblem) -> None:
        """Fill in the `PaperProblem`."""
        self.assign("problem.", tasks=problem.tasks, resources=problem.resources)
        self.share("problem.hours", problem.hours, np.int32)
        self.share("problem.salary", problem.salaries, np.float64)
        self.share("problem.order", problem.order, np.int32)
        self.share("problem.first_edge", problem.first_edge, np.int32)
        self.share("problem.owner", problem.edges[1], np.int16)
        first, before = problem.flat_predecessors
        self.share("problem.first_before", first, np.int32)
        self.share("problem.before", before, np.int32)

    def _point(self, path: str, array: Any, step: int) -> None:
        self.arrays[path] = array
        address = self._memory.address(array)
        addresses = address + step * self._rows if len(self._rows) > 1 else address
        self.records.setfield(addresses, *_field(self._kind, path))


@cache
def _field(struct: str, path: str) -> tuple[np.dtype[Any], int]:
    """The type of a field, and its offset in the struct."""
    kind: np.dtype[Any] = structs()[struct]
    offset = 0
    for name in path.split("."):
        for step in [name] if name in (kind.names or ()) else ["pack", name]:
            assert kind.fields
            kind, within = kind.fields[step][:2]
            offset += within
    return kind, offset
