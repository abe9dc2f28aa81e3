"""Finds and loads the compiled kernels."""

import ctypes
import sys
from functools import cache
from pathlib import Path

from gpu_aco.kernels.layout import FOLDER, structs
from gpu_aco.model.errors import BackendError

_NAME = "gpu_aco_native.dll" if sys.platform == "win32" else "gpu_aco_native.so"
_REMEDY = "install gpu-aco again on a machine with a C++17 compiler"


@cache
def load() -> ctypes.CDLL:
    # In a checkout, or an editable install, the sources and the library lie in different places.
    folders = [FOLDER.parent, *(Path(entry, "gpu_aco") for entry in sys.path if entry)]
    path = next((folder / _NAME for folder in folders if (folder / _NAME).is_file()), None)
    if path is None:
        raise BackendError(f"the native library was not built: {_REMEDY}")
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise BackendError(f"the native library does not load ({error}): {_REMEDY}") from None
    if library.layout_bytes() != sum(struct.itemsize for struct in structs().values()):
        raise BackendError(f"the native library was built from other sources: {_REMEDY}")
    return library
