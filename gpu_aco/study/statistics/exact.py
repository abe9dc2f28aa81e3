"""The p-values of rank tests, by counting every way in which the ranks could have fallen.

Each is two-sided and allows for ties. Ranks are doubled, so that shared ones are whole too.
"""

import math
from functools import lru_cache
from itertools import permutations

import numpy as np

from gpu_aco.model.arrays import Floats, Ints, Numbers

_MOST_OUTCOMES = 200_000  # of Friedman's rank sums in one step, beyond which they are sampled
_SAMPLES = 19_999
_SAMPLE_CELLS = 2_000_000


def _two_sided(chances: Floats, twice_the_mean: float, observed: int) -> float:
    """Of a whole statistic whose chances are listed from 0 on."""
    distances = np.abs(2 * np.arange(len(chances)) - twice_the_mean)
    return min(float(chances[distances >= distances[observed]].sum()), 1.0)


def rank_sum_p(chosen: Ints, others: Ints) -> float:
    """Mann and Whitney's test, from the doubled ranks of both samples."""
    ranks = tuple(sorted([*chosen.tolist(), *others.tolist()]))
    twice_the_mean = 2 * len(chosen) * (len(ranks) + 1)
    return _two_sided(_rank_sums(ranks, len(chosen)), twice_the_mean, int(chosen.sum()))


@lru_cache(256)
def _rank_sums(ranks: tuple[int, ...], size: int) -> Floats:
    ways = np.zeros((size + 1, sum(ranks[-size:]) + 1))  # by how many are chosen, and their sum
    ways[0, 0] = 1
    for seen, rank in enumerate(ranks):
        low, high = max(size - len(ranks) + seen, 0), min(seen + 1, size)
        reach = min(sum(ranks[max(seen - size, 0) : seen]) + 1, ways.shape[1] - rank)
        ways[low + 1 : high + 1, rank : rank + reach] += ways[low:high, :reach].copy()
    return ways[size] / math.comb(len(ranks), size)


def signed_rank_p(ranks: Ints, positive: int) -> float:
    """Wilcoxon's exact test, given the doubled ranks and the sum of the positive ones."""
    chances = np.zeros(int(ranks.sum()) + 1)
    chances[0] = 1
    for rank in ranks.tolist():
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    return _two_sided(chances, len(chances) - 1, positive)


def friedman_p(ranks: Ints) -> float:
    """From doubled ranks, instance × method. Exact where that is quick, and else from a fixed
    sample of permutations.
    """
    methods, observed = ranks.shape[1], int((ranks.sum(axis=0) ** 2).sum())
    sums = np.zeros((1, methods), np.int64)
    chances: Numbers = np.ones(1)
    for row in ranks:
        if len(sums) * math.factorial(methods) > _MOST_OUTCOMES:
            return _sampled_friedman_p(ranks, observed)
        orders = np.array(list(permutations(row)))
        reached = np.sort((sums[:, None] + orders).reshape(-1, methods))
        sums, which = np.unique(reached, axis=0, return_inverse=True)
        chances = np.bincount(which.ravel(), np.repeat(chances / len(orders), len(orders)))
    return min(float(chances[(sums**2).sum(axis=1) >= observed].sum()), 1.0)


def _sampled_friedman_p(ranks: Ints, observed: int) -> float:
    chance, reached = np.random.default_rng(0), 0
    for some in np.array_split(
        np.arange(_SAMPLES), min(_SAMPLES * ranks.size // _SAMPLE_CELLS + 1, _SAMPLES)
    ):
        shuffled = chance.permuted(np.broadcast_to(ranks, (len(some), *ranks.shape)), axis=2)
        reached += int(((shuffled.sum(axis=1) ** 2).sum(axis=1) >= observed).sum())
    return (reached + 1) / (_SAMPLES + 1)
