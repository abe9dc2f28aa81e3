"""Tests the methods of one mode against each other, on each instance and over all."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Floats, Numbers
from gpu_aco.study.series import Series, deviation, grouped, mean, short_labels
from gpu_aco.study.statistics import inference
from gpu_aco.study.statistics.inference import LEVEL

FIRST, SECOND = "1st better", "2nd better"


class InstanceTest(NamedTuple):
    """Two methods on one instance. The p-value has Holm's correction over that instance."""

    first: Series
    second: Series
    samples: tuple[Numbers, Numbers]
    p: float | None
    first_lower: float  # the chance that a run of the first beats one of the second

    @property
    def verdict(self) -> str:
        return verdict(*self.samples, self.first_lower > 0.5, self.p)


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
        return "too few runs"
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
        self.short = short_labels(series)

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
        found = []
        for own in self.instances.values():
            pairs = [(a, b, (self.values(a), self.values(b))) for a, b in combinations(own, 2)]
            tests = [inference.mann_whitney(*samples) for _, _, samples in pairs]
            corrected = inference.holm([p for p, _ in tests])
            found += [
                InstanceTest(*pair, p, lower)
                for pair, p, (_, lower) in zip(pairs, corrected, tests, strict=True)
            ]
        return found

    def record(self, method: str, baseline: str) -> tuple[int, int, int]:
        """On how many instances it wins, ties and loses."""
        wins = ties = losses = 0
        for pair in self.instance_tests:
            if {pair.first.label, pair.second.label} == {method, baseline}:
                won, lost = (FIRST, SECOND) if pair.first.label == method else (SECOND, FIRST)
                wins = wins + pair.verdict.startswith(won)
                losses = losses + pair.verdict.startswith(lost)
                ties += not pair.verdict.startswith((won, lost))
        return wins, ties, losses

    @cached_property
    def means(self) -> Floats:
        """Instance × method, of the instances that all methods ran."""
        rows = [{s.label: mean(self.values(s)) for s in own} for own in self.instances.values()]
        whole = [
            [row[label] for label in self.methods] for row in rows if len(row) == len(self.methods)
        ]
        return np.array(whole).reshape(-1, len(self.methods))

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


def modes(series: Sequence[Series]) -> list[ModeComparison]:
    return [ModeComparison(own) for own in grouped(series, lambda each: each.key["mode"]).values()]
