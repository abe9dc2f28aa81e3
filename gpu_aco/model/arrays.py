"""Names for what an array holds. Tasks and resources are known by their position in the project."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Numbers: TypeAlias = NDArray[Any]  # whole or not, as the caller has them
Flags: TypeAlias = NDArray[np.bool_]
Keys: TypeAlias = NDArray[np.uint32]  # of the random generator
DeviceOrHostArray: TypeAlias = Any  # CuPy's on a GPU, else NumPy's; CuPy ships no types
Records: TypeAlias = NDArray[np.void]  # with named fields

# The last axis of these is the task. Any axis before it counts schedules.
Assignments: TypeAlias = Ints  # the resource that does each task
Starts: TypeAlias = Ints  # the time at which each task starts


def is_on_device(array: object) -> bool:
    """Whether it is a CuPy array."""
    return hasattr(array, "__cuda_array_interface__") and hasattr(array, "get")
