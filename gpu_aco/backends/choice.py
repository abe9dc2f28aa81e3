"""The choice among the backends."""

import os

from gpu_aco.backends.protocol import Backend
from gpu_aco.model import limits
from gpu_aco.model.errors import BackendError, InputError, notify, quoted

NAMES = ("native", "numpy")


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def choose(name: str = "auto", threads: int | None = None) -> Backend:
    """The backend of that name, or for `auto` the first that works."""
    if threads is not None:
        limits.require("threads", threads, 1, limits.THREADS, whole=True)
    if name == "auto":
        try:
            return choose("native", threads)
        except BackendError as error:
            notify(f"using numpy: {error}")
            return choose("numpy")
    if name == "native":
        from gpu_aco.backends.native import NativeBackend

        return NativeBackend(threads or cores())
    if name == "numpy":
        from gpu_aco.backends.numpy_backend import NumpyBackend

        return NumpyBackend()
    raise InputError(f"backend must be auto, {', '.join(NAMES)}, not {quoted(name)}")
