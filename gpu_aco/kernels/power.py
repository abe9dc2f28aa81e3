"""Logarithm and power in float32: the twin of kernels/power.hpp, operation for operation."""

import numpy as np

from gpu_aco.model.arrays import Floats


def log_two(x: Floats) -> Floats:
    bits = x.view(np.int32)
    mantissa = ((bits & 0x7FFFFF) | 0x3F800000).view(np.float32)
    z = (mantissa - 1) / (mantissa + 1)
    s = z * z
    series = (((s * 0.4 + 0.41) * s + 0.577078) * s + 0.961797) * s + 2.88539
    return ((bits >> 23) - 127).astype(np.float32) + z * series


def exp_two(x: Floats) -> Floats:
    x = np.maximum(x, -60)
    whole = (x - 0.5).astype(np.int32)
    f = x - whole.astype(np.float32)
    series = ((((f * 0.00133336 + 0.00967) * f + 0.0555041) * f + 0.240222) * f + 0.693147) * f
    return (series + 1) * ((whole + 127) << 23).view(np.float32)
