"""The counter-based generator: the twin of random.hpp, on arrays of uint32."""

import math

import numpy as np

from gpu_aco.model.arrays import Floats, Ints, Keys

DRAWS = 1 << 15
_UNIT = 2.0**-32  # turns a word into a number in [0, 1)


def mix(x: Keys) -> Keys:
    """The finaliser of MurmurHash3: a bijection of 32 bits."""
    x = x ^ x >> np.uint32(16)
    x *= np.uint32(0x85EBCA6B)
    x ^= x >> 13
    x *= np.uint32(0xC2B2AE35)
    x ^= x >> 16
    return x


def derive(key: Keys | int, index: Ints | int) -> Keys:
    return mix(_words(key) + (_words(index) + 1) * np.uint32(0x9E3779B9))


def run_keys(seed: int, repeats: Ints) -> Keys:
    """A key for each run. Under one seed, no two repeats share one."""
    folded = derive(derive(0, seed >> 32), seed & 0xFFFFFFFF)
    return mix(derive(folded, repeats) ^ folded)


def stream_key(run_key: Keys, iteration: Ints | int, stream: Ints | int) -> Keys:
    return derive(mix(run_key ^ derive(0, iteration)), stream)


def _words(value: Keys | Ints | int) -> Keys:
    return np.atleast_1d(value).astype(np.uint32, copy=False)


class Draws:
    """One stream of numbers in [0, 1) for each run, any of which can be had without the others."""

    def __init__(self, keys: Keys) -> None:
        self._keys = keys

    def uniform(self, *shape: int) -> Floats:
        """The first so many of each run, as run × shape."""
        words = derive(self._keys[:, None], np.arange(math.prod(shape), dtype=np.uint32))
        return words.reshape(-1, *shape) * _UNIT

    def below(self, limit: Ints | int, *shape: int) -> Ints:
        return (self.uniform(*shape) * limit).astype(int)

    def at(self, places: Ints, each: int) -> Floats:
        """The numbers at some places of the flat array that has `each` of them for every run."""
        runs = places // each
        return derive(self._keys.take(runs), places - runs * each) * _UNIT

    def places_under(self, limit: float, each: int) -> Ints:
        """The places in that array whose number is under the limit."""
        words = derive(self._keys[:, None], np.arange(each, dtype=np.uint32))
        return np.flatnonzero(words < math.ceil(limit / _UNIT))
