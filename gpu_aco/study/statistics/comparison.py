"""The tables of `compare`: the paper's, and those that reviewers ask for now."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from gpu_aco.model.schedule import HOURS_PER_DAY
from gpu_aco.study.results import Study, reader_of
from gpu_aco.study.series import Series, deviation, grouped, mean
from gpu_aco.study.statistics import inference as statistics
from gpu_aco.study.statistics.inference import Sample
from gpu_aco.study.statistics.table import METHOD, ROUGH, Table

LEVEL = 0.05


def compare(study: Study) -> dict[str, list[dict[str, Any]]]:
    """The statistics of a study: each table's records, by its name."""
    return {table.name: table.records() for table in tables(study)}


def tables(study: Study) -> list[Table]:
    series = reader_of(study).series
    by_mode = grouped(series, lambda each: each.key["mode"]).values()
    pairs = [
        [
            pair
            for same in grouped(mode, lambda s: s.instance).values()
            for pair in combinations(same, 2)
        ]
        for mode in by_mode
    ]
    return [
        *_descriptive(series),
        _normality(series),
        _t_tests([pair for family in pairs for pair in family]),
        Table(
            "rank_tests",
            "Welch and Mann–Whitney tests, with effect sizes",
            {"instance": "", "1st": METHOD, "2nd": METHOD, "Welch p": ".2g", "M–W p": ".2g"}
            | {"g": ".2f", "A12": ".2f", "verdict": ""},
            [row for family in pairs for row in _rank_tests(family)],
            "Each p has Holm's correction over its mode; the verdict is Mann–Whitney's at 0.05. "
            "g is Hedges'; A12 is the chance that a run of the 1st beats one of the 2nd.",
        ),
        Table(
            "friedman",
            "Friedman ranks over instances",
            {
                "method": METHOD,
                "instances": "d",
                "mean rank": ".2f",
                "chi2": ".2f",
                "p": ".2g",
                "verdict": "",
            },
            [row for mode in by_mode for row in _ranks(mode)],
            "Methods of one mode, by their means on the instances that all of them ran; 1 is best.",
        ),
    ]


def _descriptive(series: Sequence[Series]) -> list[Table]:
    who = {"instance": "", "method": METHOD}
    best, means, work = [], [], []
    for each in series:
        row, key = each.summary(), (each.instance, each.label)
        hours = row["best_duration"], row["mean_duration"], row["sd_duration"]
        days = [value / HOURS_PER_DAY for value in hours]
        best.append((*key, hours[0], days[0], row["best_cost"], row["lower_bound"], row["gap"]))
        means.append((*key, row["runs"], *hours[1:], *days[1:], row["mean_cost"], row["sd_cost"]))
        counts = ("mean_iterations", "mean_evaluations", "mean_dominant_operations")
        work.append((*key, each.pairs, *map(row.get, counts)))
    constant = [
        (
            label,
            len(own),
            *(sum(not deviation(s.runs[k]) for s in own) for k in ("duration", "cost")),
        )
        for label, own in grouped(series, lambda each: each.label).items()
    ]
    return [
        Table(
            "best",
            "Best of N",
            who | {"hours": "d", "days": ".1f", "cost": ".1f", "hours bound": "d", "gap": ".2%"},
            best,
            "The gap is to the lower bound on the mode's objective.",
        ),
        Table(
            "mean",
            "Mean and standard deviation",
            who
            | {"runs": "d", "hours": ".1f", "hours sd": ".1f", "days": ".1f", "days sd": ".2f"}
            | {"cost": ".0f", "cost sd": ".0f"},
            means,
        ),
        Table(
            "zero_deviation",
            "Instances with zero deviation",
            {"method": METHOD, "instances": "d", "in duration": "d", "in cost": "d"},
            constant,
        ),
        Table(
            "operations",
            "Mean work of a run",
            who
            | {
                "pairs": "d",
                "iterations": ".0f",
                "evaluations": ".0f",
                "dominant operations": ".0f",
            },
            work,
            "Dominant operations are iterations × capable pairs; for tabu and ea, evaluations.",
        ),
    ]


def _normality(series: Sequence[Series]) -> Table:
    rows = []
    for each in series:
        d, p = statistics.normality(each.values)
        verdict = "too few runs" if len(each.runs) < 3 else "constant"
        if p is not None:
            verdict = "not normal" if p < LEVEL else "may be normal"
        rows.append((each.instance, each.label, d, p, verdict))
    return Table(
        "normality",
        "Kolmogorov–Smirnov test of normality",
        {"instance": "", "method": METHOD, "D": ".3f", "p": ".2g", "verdict": ""},
        rows,
        "The normal is fitted to the sample, so the test errs towards normality.",
    )


def _verdict(a: Series, b: Series, first_lower: bool, p: float | None) -> str:
    winner = "1st better" if first_lower else "2nd better"
    if min(len(a.runs), len(b.runs)) < 2:
        return "too few runs"
    if not deviation(a.values) and not deviation(b.values):
        return "identical" if a.values[0] == b.values[0] else f"{winner}, both constant"
    return winner if p is not None and p < LEVEL else "inconclusive"


def _t_tests(pairs: Sequence[tuple[Series, Series]]) -> Table:
    rows = []
    for a, b in pairs:
        test = statistics.t_test(Sample.of(a.values), Sample.of(b.values))
        rows.append(
            (a.instance, a.label, b.label, *test, _verdict(a, b, test.difference < 0, test.p))
        )
    return Table(
        "t_tests",
        "Unpaired t test",
        {"instance": "", "1st": METHOD, "2nd": METHOD, "diff": ROUGH, "SE": ROUGH, "t": ".3f"}
        | {"low": ROUGH, "high": ROUGH, "p": ".2g", "verdict": ""},
        rows,
        "Tests use hours, cost or the weighted objective, as the mode says. diff is 1st minus "
        "2nd, and low to high its 95% interval. p is not corrected.",
    )


def _rank_tests(pairs: Sequence[tuple[Series, Series]]) -> Iterator[tuple[Any, ...]]:
    samples = [(Sample.of(a.values), Sample.of(b.values)) for a, b in pairs]
    ranked = [statistics.mann_whitney(a.values, b.values) for a, b in pairs]
    welch = statistics.holm([statistics.welch(*both) for both in samples])
    whitney = statistics.holm([p for p, _ in ranked])
    for i, (a, b) in enumerate(pairs):
        effects = statistics.hedges(*samples[i]), ranked[i][1]
        verdict = _verdict(a, b, effects[1] > 0.5, whitney[i])
        yield a.instance, a.label, b.label, welch[i], whitney[i], *effects, verdict


def _ranks(mode: Sequence[Series]) -> Iterator[tuple[Any, ...]]:
    labels = list(grouped(mode, lambda each: each.label))
    means = [
        {s.label: mean(s.values) for s in own}
        for own in grouped(mode, lambda s: s.instance).values()
    ]
    table = [[row[label] for label in labels] for row in means if len(row) == len(labels)]
    if len(labels) < 2 or not table:
        return
    ranks, statistic, p = statistics.friedman(np.array(table))
    verdict = "too few instances" if len(table) < 2 else "all tied"
    if p is not None:
        verdict = "the ranks differ" if p < LEVEL else "inconclusive"
    for rank, label in sorted(zip(ranks.tolist(), labels, strict=True)):
        yield label, len(table), rank, statistic, p, verdict
