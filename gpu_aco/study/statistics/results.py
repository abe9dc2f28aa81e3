"""What a paper's results section prints for one mode: its main table, and who beats whom."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from gpu_aco.model.errors import InputError, listing, quoted
from gpu_aco.study.labels import keys_of
from gpu_aco.study.series import Series, mean
from gpu_aco.study.statistics.inference import LEVEL
from gpu_aco.study.statistics.mode_comparison import ModeComparison, repeats_needed
from gpu_aco.study.statistics.table import Best, Figure, Table

_MEASURES = {"duration": ("hours", ".1f"), "cost": ("cost", ".1f")}
_WEIGHTED = "weighted objective", ".4f"
_MOST_SENTENCES = 8
_MOST_WITH_DECIMALS = 10_000


@dataclass(frozen=True)
class Results:
    table: Table
    sentences: list[str]


def results_of(modes: list[ModeComparison], baseline: str | None) -> list[Results]:
    """The baseline of a mode is its first method that has all these words; or else its first."""
    words = set((baseline or "").lower().split())
    matching = [
        [
            m
            for m, short in each.labels.short.items()
            if words <= set(f"{m} {short}".lower().split())
        ]
        for each in modes
    ]
    if not any(matching):
        known = listing(list(dict.fromkeys(label for each in modes for label in each.methods)))
        raise InputError(f"no method is like the baseline {quoted(baseline)}: there are {known}")
    baselines = [
        min(own or list(each.methods)[:1], key=lambda m: len(m.split()) * bool(words))
        for each, own in zip(modes, matching, strict=True)
    ]
    return [
        Results(_table(each, base), _sentences(each))
        for each, base in zip(modes, baselines, strict=True)
    ]


def _table(comparison: ModeComparison, baseline: str) -> Table:
    measure, form = _MEASURES.get(comparison.mode, _WEIGHTED)
    rows: list[tuple[Any, ...]] = []
    for name, own in comparison.instances.items():
        means = {each.label: mean(comparison.values(each)) for each in own}
        least = min(means.values())
        marked = {label: Best(value) if value == least else value for label, value in means.items()}
        rows.append(
            (
                name + " (lateness)" * (name in comparison.by_lateness),
                *map(marked.get, comparison.methods),
            )
        )
    if max(cell or 0 for row in rows for cell in row[1:]) >= _MOST_WITH_DECIMALS:
        form = ".0f"
    gaps = (
        _mean_gap([each for each in own if each.instance in comparison.common])
        for own in comparison.methods.values()
    )
    closing: list[tuple[Any, ...]] = [("mean gap", *(Figure(gap, ".1%") for gap in gaps))]
    notes = ["The best of each row is marked. Gaps are to the lower bounds."]
    if comparison.labels.shared:
        notes.append(f"All methods that take them have {listing(comparison.labels.shared)}.")
    if len(comparison.methods) > 1:
        ranks = comparison.friedman[0]
        records = (
            "base" if m == baseline else str(comparison.record(m, baseline))
            for m in comparison.methods
        )
        closing.append(("mean rank", *(Figure(ranks.get(m), ".2f") for m in comparison.methods)))
        closing.append(("wins/ties/losses", *(Figure(record, "s") for record in records)))
        notes += _what_is_compared(comparison, baseline)
    counts = sorted({len(each.runs) for own in comparison.methods.values() for each in own})
    runs = f"{counts[0]}" + f" to {counts[-1]}" * (len(counts) > 1)
    title = f"Mode {comparison.mode}: mean {measure} of {runs} run{'s' * (counts[-1] > 1)}"
    columns = {"instance": ""} | dict.fromkeys(comparison.labels.short.values(), form)
    keys = ["instance", *keys_of([own[0] for own in comparison.methods.values()]).values()]
    name = f"results_{comparison.mode.replace('=', '')}"
    return Table(name, title, columns, rows, " ".join(notes), closing, keys)


def _what_is_compared(comparison: ModeComparison, baseline: str) -> Iterator[str]:
    common, count = comparison.common, len(comparison.instances)
    if not common:
        yield "No instance was run by all methods, so there are no mean gaps or ranks."
    elif len(common) < count:
        yield (
            f"The closing rows are of the {len(common)} of {count} instances that all methods "
            f"ran: {listing(common)}."
        )
    yield (
        f"Wins are against {comparison.labels.short[baseline]}: a run tends to beat one of that, "
        f"by Brunner and Munzel's test at {LEVEL} with Holm's correction over the row. A tie means "
        "that no difference was shown."
    )
    if weak := [test for test in comparison.tests_against(baseline) if not test.can_decide]:
        needed = repeats_needed(len(comparison.methods) - 1)
        yield (
            f"In {len(weak)} of these comparisons there are too few runs for any result to reach "
            f"that level, so they are not counted: {needed} runs of each method would do."
        )


def _mean_gap(own: list[Series]) -> float | None:
    gaps = np.sort([mean(each.gaps(each.runs["objective"])) for each in own])
    return float(np.nanmean(gaps)) if np.isfinite(gaps).any() else None


def _sentences(comparison: ModeComparison) -> list[str]:
    ranks, _, p = comparison.friedman
    short = comparison.labels.short
    count = len(comparison.means)
    if not ranks:
        return []
    if count < 2:
        return ["One instance cannot rank methods: the wins and losses say what holds on it."]
    if p is None:
        return [f"All methods tie on all {count} instances."]
    if count < (needed := comparison.instances_needed):
        differ = f" The methods do differ (Friedman p = {p:.2g})." * (p < LEVEL)
        return [
            f"{count} instances are too few for any method to be shown better than another "
            f"overall: {needed} would do.{differ}"
        ]
    if p >= LEVEL:
        return [
            f"Over {count} instances no method is shown to beat another (Friedman p = {p:.2g})."
        ]
    figure = "p < 0.0001" if p < 1e-4 else f"p = {p:.2g}"
    sentences = [
        f"Over {count} instances the methods differ (Friedman {figure}). "
        "By Wilcoxon tests with Holm's correction:"
    ]
    for place, method in enumerate(ranks):
        own = [m for m in comparison.overall_tests if m.winner == method]
        beaten = [m.second if m.first == method else m.first for m in own]
        if len(beaten) > 1 and beaten == list(ranks)[place + 1 :]:
            whom = "all that rank below it" if place else "all others"
        else:
            whom = listing([short[each] for each in beaten], 6)
        sentences += [f"{short[method]} beats {whom}."] * bool(beaten)
    if len(sentences) == 1:
        sentences.append("no single pair is shown to differ.")
    return sentences[: _MOST_SENTENCES + 1]
