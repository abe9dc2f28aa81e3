"""Turns the errors of CuPy and of NVIDIA's driver into messages with a remedy."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from gpu_aco.model.errors import BackendError, Error, NoCardError

_EXTRAS = 'in a clone of gpu-aco, pip install ".[cuda12]" (or ".[cuda13]")'
_NO_CARD = "this machine has no NVIDIA driver, or no card"
_TIMED_OUT = (
    "the driver ended a launch for taking too long, as it does on a card that drives a display: "
    "stop other work on that card, pick another with --device, or use --backend native"
)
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
    ("LaunchTimeout", _TIMED_OUT),  # as the runtime names it
    ("LAUNCH_TIMEOUT", _TIMED_OUT),  # as the driver does
]


def has_card() -> bool:
    """Whether NVIDIA's driver is here and sees a card. It needs no CuPy, and opens no card."""
    try:
        driver = ctypes.CDLL("nvcuda.dll" if sys.platform == "win32" else "libcuda.so.1")
    except OSError:
        return False
    count = ctypes.c_int()
    failed = driver.cuInit(0) or driver.cuDeviceGetCount(ctypes.byref(count))
    return not failed and count.value > 0


def require_card() -> None:
    """Once CuPy is imported, it is left to say what is missing."""
    if not (sys.modules.get("cupy") or has_card()):
        raise NoCardError(_NO_CARD)


@contextmanager
def explained() -> Iterator[None]:
    """Turns any failure of CuPy, whose errors share no base class, into one line with the fix."""
    try:
        yield
    except Error:
        raise
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and not has_card():
            raise NoCardError(_NO_CARD) from error
        text = " ".join(f"{type(error).__name__}: {error}".split())
        known = [cause for sign, cause in _CAUSES if sign in text]
        raise BackendError(known[0] if known else f"CUDA failed: {text:.300}") from error
