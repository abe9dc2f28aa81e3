"""The counter-based generator: the twin of kernels/random.hpp, on arrays of uint32."""

import numpy as np

from gpu_aco.model.problem import Array

DRAWS = 1 << 15


def mix(x: Array) -> Array:
    """The finaliser of MurmurHash3: a bijection of 32 bits."""
    x = (x ^ x >> 16) * np.uint32(0x85EBCA6B)
    x = (x ^ x >> 13) * np.uint32(0xC2B2AE35)
    return x ^ x >> 16


def derive(key: Array | int, index: Array | int) -> Array:
    return mix(_words(key) + (_words(index) + 1) * np.uint32(0x9E3779B9))


def run_keys(seed: int, repeats: Array) -> Array:
    """A key for each run. Under one seed, no two repeats share one."""
    folded = derive(derive(0, seed >> 32), seed & 0xFFFFFFFF)
    return mix(derive(folded, repeats) ^ folded)


def stream_key(run_key: Array, iteration: int, stream: Array | int) -> Array:
    return derive(mix(run_key ^ derive(0, iteration)), stream)


def _words(value: Array | int) -> Array:
    return np.atleast_1d(value).astype(np.uint32, copy=False)
