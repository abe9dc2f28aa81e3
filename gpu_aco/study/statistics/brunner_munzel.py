"""Brunner and Munzel's test of whether a run of one method tends to beat a run of another.

Unlike Mann and Whitney's, it does not assume that the two spread alike.
"""

import math
from functools import lru_cache
from itertools import combinations

import numpy as np
from scipy import stats

from gpu_aco.model.arrays import Floats, Numbers

_PERMUTATIONS = 4_999  # where there are more ways to part the runs
_FIRST_LOOK = 500  # permutations, which settle a p that is far from the level
_PLAINLY_HIGH = 0.3
_MOST_PERMUTED_RUNS = 200  # of the two samples together


def least_p(one: int, other: int) -> float:
    """The lowest that samples of these sizes can give: where one lies wholly below the other."""
    if min(one, other) < 2:
        return 1
    return max(2 / math.comb(min(one, 500) + min(other, 500), min(one, 500)), 1e-300)


def p_value(a: Numbers, b: Numbers) -> float:
    """The higher of two: from the t distribution, and from permutations of the runs.

    The first is too low for few runs, and the second where one sample hardly spreads.
    """
    if min(len(a), len(b)) < 2 or min(a.min(), b.min()) == max(a.max(), b.max()):
        return 1.0
    least = least_p(len(a), len(b))
    if a.max() < b.min() or b.max() < a.min():
        return least
    _, places, sizes = np.unique(np.concatenate([a, b]), return_inverse=True, return_counts=True)
    own = np.bincount(places[: len(a)], minlength=len(sizes))
    [observed], [freedom] = _statistics(own[None].astype(float), sizes)
    p = max(float(2 * stats.t.sf(observed, freedom)), least)
    if len(places) > _MOST_PERMUTED_RUNS:
        return p
    parts, is_all = _partings(len(a), len(b))
    firsts = np.cumsum(sizes) - sizes
    for some in (parts,) if is_all else (parts[:_FIRST_LOOK], parts):
        permuted = _statistics(np.add.reduceat(some, firsts, axis=1), sizes)[0]
        reached = int((permuted >= observed * (1 - 1e-9)).sum())
        share = (reached + (not is_all)) / (len(some) + (not is_all))
        if share > _PLAINLY_HIGH:
            break
    return max(p, share)


def _statistics(first: Floats, sizes: Numbers) -> tuple[Floats, Floats]:
    """The statistic's size and its degrees of freedom.

    Each row of `first` says how many runs of each distinct value the first sample has.
    """
    samples = first, sizes - first
    means, errors, counts = [], [], [sample[0].sum() for sample in samples]
    for own, other, count, others in zip(samples, samples[::-1], counts, counts[::-1], strict=True):
        below = (other.cumsum(axis=1) - other / 2) / others  # the share of the other's runs
        means.append(mean := (own * below).sum(axis=1) / count)
        errors.append((own * (below - mean[:, None]) ** 2).sum(axis=1) / (count - 1) / count)
    variance = errors[0] + errors[1]
    with np.errstate(divide="ignore", invalid="ignore"):
        freedom = variance**2 / sum(e**2 / (n - 1) for e, n in zip(errors, counts, strict=True))
        return np.abs(means[0] - 0.5) / np.sqrt(variance), freedom


@lru_cache(8)
def _partings(one: int, other: int) -> tuple[Floats, bool]:
    """Rows that mark the runs of the first sample, and whether those are all that there are."""
    runs = one + other
    if math.comb(runs, one) > _PERMUTATIONS:
        rows = np.tile(np.arange(runs) < one, (_PERMUTATIONS, 1))
        return np.random.default_rng(0).permuted(rows, axis=1).astype(float), False
    chosen = combinations(range(runs), one)
    return np.array([np.isin(np.arange(runs), each) for each in chosen], float), True
