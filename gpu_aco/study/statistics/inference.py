"""Statistical tests. Where one is undefined its figures are None, never NaN."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from gpu_aco.model.arrays import Floats, Ints, Numbers
from gpu_aco.study.series import deviation, mean
from gpu_aco.study.statistics import exact

LEVEL = 0.05
_MOST_EXACT_RUNS = 100  # of two samples together; beyond, the normal approximation is close
_MOST_EXACT_INSTANCES = 300
_MOST_SHAPIRO = 5_000


class Sample(NamedTuple):
    mean: float
    deviation: float
    size: int

    @classmethod
    def of(cls, values: Numbers) -> "Sample":
        return cls(mean(values), deviation(values), len(values))


class TTest(NamedTuple):
    """Of a difference in means, two-sided, with its 95% interval."""

    difference: float
    error: float | None = None
    t: float | None = None
    low: float | None = None
    high: float | None = None
    p: float | None = None


def _pooled_deviation(a: Sample, b: Sample) -> float:
    squares = (a.size - 1) * a.deviation**2 + (b.size - 1) * b.deviation**2
    return math.sqrt(squares / (a.size + b.size - 2)) if min(a.size, b.size) > 1 else 0


def t_test(a: Sample, b: Sample) -> TTest:
    """Student's unpaired test with pooled variance, as in the paper's Table 10."""
    difference = a.mean - b.mean
    if not (error := _pooled_deviation(a, b) * math.sqrt(1 / a.size + 1 / b.size)):
        return TTest(difference)
    t, freedom = abs(difference) / error, a.size + b.size - 2
    margin, p = float(stats.t.ppf(0.975, freedom)) * error, float(2 * stats.t.sf(t, freedom))
    return TTest(difference, error, t, difference - margin, difference + margin, p)


def welch(a: Sample, b: Sample) -> float | None:
    if not _pooled_deviation(a, b):
        return None
    return float(stats.ttest_ind_from_stats(*a, *b, equal_var=False).pvalue)


def hedges(a: Sample, b: Sample) -> float | None:
    """Hedges' g: the difference in pooled deviations, corrected for small samples."""
    if not (pooled := _pooled_deviation(a, b)):
        return None
    return (a.mean - b.mean) / pooled * (1 - 3 / (4 * (a.size + b.size) - 9))


def mann_whitney(a: Numbers, b: Numbers) -> tuple[float, float]:
    """The p-value, and Vargha and Delaney's A: the chance that a run of `a` is the lower."""
    if min(a.min(), b.min()) == max(a.max(), b.max()):
        return 1.0, 0.5
    ranks, lower = _doubled_ranks(np.concatenate([a, b])), chance_of_lower(a, b)
    if len(ranks) > _MOST_EXACT_RUNS:
        return float(stats.mannwhitneyu(a, b, method="asymptotic").pvalue), lower
    return exact.rank_sum_p(*sorted(np.split(ranks, [len(a)]), key=len)), lower


def chance_of_lower(a: Numbers, b: Numbers) -> float:
    """That a run of `a` is lower than one of `b`, with ties as halves."""
    ordered = np.sort(a)
    below = ordered.searchsorted(b, "left").sum() + ordered.searchsorted(b, "right").sum()
    return float(below / (2 * len(a) * len(b)))


def wilcoxon(differences: Floats) -> tuple[float, float]:
    """The signed-rank test's p-value, and the share of the ranks that negative differences hold."""
    if not len(differences := differences[differences != 0]):
        return 1.0, 0.5
    ranks = _doubled_ranks(np.abs(differences))
    positive = int(ranks[differences > 0].sum())
    few = len(ranks) <= _MOST_EXACT_INSTANCES
    p = exact.signed_rank_p(ranks, positive) if few else float(stats.wilcoxon(differences).pvalue)
    return p, 1 - positive / int(ranks.sum())


def _doubled_ranks(values: Numbers) -> Ints:
    return (2 * stats.rankdata(values, axis=-1)).astype(np.int64)


def shapiro_wilk(values: Numbers) -> tuple[float | None, float | None]:
    """W and p. The test is not reliable beyond 5,000 values, so it takes the first so many."""
    sample = Sample.of(values := values[:_MOST_SHAPIRO])
    if sample.size < 3 or not sample.deviation:
        return None, None
    result = stats.shapiro((values - sample.mean) / sample.deviation)
    return float(result.statistic), float(result.pvalue)


def normality(values: Numbers) -> tuple[float | None, float | None]:
    """Kolmogorov–Smirnov's D and p against the normal with the sample's mean and deviation."""
    sample = Sample.of(values)
    if sample.size < 3 or not sample.deviation:
        return None, None
    result = stats.kstest((values - sample.mean) / sample.deviation, "norm")
    return float(result.statistic), float(result.pvalue)


def holm(p_values: Sequence[float | None]) -> list[float | None]:
    """Holm's step-down correction, over the tests that are defined."""
    ranked = sorted((p, index) for index, p in enumerate(p_values) if p is not None)
    corrected: list[float | None] = [None] * len(p_values)
    highest = 0.0
    for rank, (p, index) in enumerate(ranked):
        corrected[index] = highest = min(max(highest, p * (len(ranked) - rank)), 1.0)
    return corrected


def friedman(table: Floats) -> tuple[Floats, float | None, float | None]:
    """Mean ranks, chi-squared and p for a table of instance × method, with ties allowed for."""
    ranks = stats.rankdata(table, axis=1)
    (instances, methods), centred = ranks.shape, ranks - ranks.mean()
    if instances < 2 or not centred.any():
        return ranks.mean(axis=0), None, None
    statistic = (methods - 1) * float(np.sum(centred.sum(axis=0) ** 2) / np.sum(centred**2))
    return ranks.mean(axis=0), statistic, exact.friedman_p(_doubled_ranks(table))
