"""Finds and loads the compiled kernels."""

import ctypes
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from subprocess import CalledProcessError

from gpu_aco.kernels.layout import FOLDER
from gpu_aco.kernels.source import native_digest
from gpu_aco.model.errors import BackendError

_STEM = "gpu_aco_native"
_NAME = f"{_STEM}.dll" if sys.platform == "win32" else f"{_STEM}.so"
_REMEDY = "install gpu-aco again on a machine with a C++17 compiler"


@cache
def load() -> ctypes.CDLL:
    """The library, if it was built from the very sources that lie beside this code."""
    try:
        spec = find_spec(f"gpu_aco.{_STEM}")  # an editable install now rebuilds what has changed
    except (CalledProcessError, OSError):
        raise BackendError("the native library does not build: see the compiler's errors") from None
    # In a checkout, or an editable install, the sources and the library lie in different places.
    folders = [FOLDER.parent, *(Path(entry, "gpu_aco") for entry in sys.path if entry)]
    if spec and spec.origin:
        folders.insert(0, Path(spec.origin).parent)
    path = next((folder / _NAME for folder in folders if (folder / _NAME).is_file()), None)
    if path is None:
        raise BackendError(f"the native library was not built: {_REMEDY}")
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise BackendError(f"the native library does not load ({error}): {_REMEDY}") from None
    if _digest(library) != native_digest():
        raise BackendError("the native library was built from other sources: install gpu-aco again")
    return library


def _digest(library: ctypes.CDLL) -> str:
    if not hasattr(library, "source_digest"):
        return ""
    library.source_digest.restype = ctypes.c_char_p
    return library.source_digest().decode()
