"""Tests the methods of one mode against each other, on each instance and over all."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, count
from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Floats, Numbers
from gpu_aco.study.labels import Labels
from gpu_aco.study.series import Series, deviation, grouped, mean
from gpu_aco.study.statistics import brunner_munzel, inference
from gpu_aco.study.statistics.inference import LEVEL

FIRST, SECOND, TOO_FEW = "1st better", "2nd better", "too few runs"


class InstanceTest(NamedTuple):
    """Two methods on one instance. Its p has Holm's correction over a family of such tests."""

    first: Series
    second: Series
    samples: tuple[Numbers, Numbers]
    p: float | None
    first_lower: float  # the chance that a run of the first beats one of the second
    family: int  # how many tests that has

    @property
    def can_decide(self) -> bool:
        """Whether any outcome of so few runs could reach the level."""
        least = self.family * brunner_munzel.least_p(*map(len, self.samples))
        return least < LEVEL or (self.p is not None and self.p < LEVEL)

    @property
    def verdict(self) -> str:
        found = verdict(*self.samples, self.first_lower > 0.5, self.p)
        return found if self.can_decide or found == "identical" else TOO_FEW


class Tally(NamedTuple):
    """On how many instances a method wins, ties or loses, and on how many no test can tell."""

    wins: int
    ties: int
    losses: int
    untested: int

    def __str__(self) -> str:
        if not any(self[:3]):
            return TOO_FEW if self.untested else "-"
        return "{}/{}/{}".format(*self) + f" +{self.untested}?" * bool(self.untested)


class OverallTest(NamedTuple):
    """Two methods over the instances. The p-value has Holm's correction over the mode."""

    first: str
    second: str
    p: float | None
    winner: str | None


def verdict(a: Numbers, b: Numbers, first_lower: bool, p: float | None) -> str:
    """Constant samples need the test too: a few runs of a random method may agree by chance."""
    winner, significant = FIRST if first_lower else SECOND, p is not None and p < LEVEL
    if min(len(a), len(b)) < 2:
        return TOO_FEW
    if not deviation(a) and not deviation(b):
        if a[0] == b[0]:
            return "identical"
        return f"{winner}, both constant" if significant or p is None else "inconclusive"
    return winner if significant else "inconclusive"


class ModeComparison:
    def __init__(self, series: Sequence[Series]) -> None:
        self.mode: str = series[0].key["mode"]
        self.methods = grouped(series, lambda each: each.label)
        self.instances = grouped(series, lambda each: each.instance)
        self.labels = Labels(series)
        # The instances that all methods ran.
        self.common = [
            name for name, own in self.instances.items() if len(own) == len(self.methods)
        ]
        self._against: dict[str, list[InstanceTest]] = {}
        self._tested: dict[frozenset[Series], float] = {}

    @cached_property
    def by_lateness(self) -> set[str]:
        """The instances whose runs differ in lateness, and so are compared by that."""
        return {
            name
            for name, own in self.instances.items()
            if np.ptp(np.concatenate([s.runs["lateness"] for s in own]))
        }

    def values(self, series: Series) -> Numbers:
        return series.runs["lateness"] if series.instance in self.by_lateness else series.values

    @cached_property
    def instance_tests(self) -> list[InstanceTest]:
        """Of all pairs. Those of one instance are a family."""
        families = (list(combinations(own, 2)) for own in self.instances.values())
        return [test for pairs in families for test in self._family(pairs)]

    def tests_against(self, baseline: str) -> list[InstanceTest]:
        """Of each other method, on the common instances if there are any."""
        if baseline not in self._against:
            self._against[baseline] = [
                test
                for own in map(self.instances.__getitem__, self.common or self.instances)
                for base in own
                if base.label == baseline
                for test in self._family([(each, base) for each in own if each is not base])
            ]
        return self._against[baseline]

    def _family(self, pairs: Sequence[tuple[Series, Series]]) -> list[InstanceTest]:
        samples = [(self.values(a), self.values(b)) for a, b in pairs]
        for pair, own in zip(map(frozenset, pairs), samples, strict=True):
            if pair not in self._tested:
                self._tested[pair] = brunner_munzel.p_value(*own)
        testable = [min(map(len, own)) > 1 for own in samples]
        corrected = inference.holm(
            [
                self._tested[frozenset(pair)] if can else None
                for pair, can in zip(pairs, testable, strict=True)
            ]
        )
        return [
            InstanceTest(*pair, own, p, inference.chance_of_lower(*own), max(sum(testable), 1))
            for pair, own, p in zip(pairs, samples, corrected, strict=True)
        ]

    def record(self, method: str, baseline: str) -> Tally:
        own = [test for test in self.tests_against(baseline) if test.first.label == method]
        verdicts = [test.verdict for test in own if test.can_decide]
        wins, losses = (sum(each.startswith(won) for each in verdicts) for won in (FIRST, SECOND))
        return Tally(wins, len(verdicts) - wins - losses, losses, len(own) - len(verdicts))

    @cached_property
    def means(self) -> Floats:
        """Common instance × method."""
        rows = [{s.label: mean(self.values(s)) for s in self.instances[n]} for n in self.common]
        table = [[row[label] for label in self.methods] for row in rows]
        return np.array(table).reshape(-1, len(self.methods))

    @property
    def instances_needed(self) -> int:
        """The fewest on which Wilcoxon's tests of all pairs could reach the level."""
        pairs = max(math.comb(len(self.methods), 2), 1)
        return next(number for number in count(2) if pairs * 2 / 2**number < LEVEL)

    @cached_property
    def friedman(self) -> tuple[dict[str, float], float | None, float | None]:
        """Mean ranks from the best on, chi-squared and p."""
        if len(self.methods) < 2 or not len(self.means):
            return {}, None, None
        ranks, statistic, p = inference.friedman(self.means)
        ranked = sorted(zip(self.methods, ranks.tolist(), strict=True), key=lambda pair: pair[1])
        return dict(ranked), statistic, p

    @cached_property
    def overall_tests(self) -> list[OverallTest]:
        """Wilcoxon's test of each pair. A winner also needs Friedman's test to agree."""
        ranks, _, overall = self.friedman
        columns = dict(zip(self.methods, self.means.T, strict=True))
        pairs = list(combinations(ranks, 2))
        tests = [
            inference.wilcoxon(
                (columns[a] - columns[b]) / np.maximum(columns[a] + columns[b], 1e-300)
            )
            for a, b in pairs
        ]
        found = []
        for (a, b), p, (_, share) in zip(
            pairs, inference.holm([p for p, _ in tests]), tests, strict=True
        ):
            decided = p is not None and overall is not None and max(p, overall) < LEVEL
            found.append(OverallTest(a, b, p, (a if share > 0.5 else b) if decided else None))
        return found


def repeats_needed(family: int) -> int:
    """The fewest runs of each method with which so many tests could reach the level."""
    return next(runs for runs in count(2) if family * brunner_munzel.least_p(runs, runs) < LEVEL)


def modes(series: Sequence[Series]) -> list[ModeComparison]:
    return [ModeComparison(own) for own in grouped(series, lambda each: each.key["mode"]).values()]
