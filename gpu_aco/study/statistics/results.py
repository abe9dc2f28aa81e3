"""What a paper's results section prints for one mode: its main table, and who beats whom."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gpu_aco.model.errors import InputError, listing, quoted
from gpu_aco.study.series import Series, mean
from gpu_aco.study.statistics.inference import LEVEL
from gpu_aco.study.statistics.mode_comparison import Contest
from gpu_aco.study.statistics.table import Best, Figure, Table

_MEASURES = {"duration": ("hours", ".1f"), "cost": ("cost", ".1f")}
_WEIGHTED = "weighted objective", ".4f"
_MOST_SENTENCES = 8
_MOST_WITH_DECIMALS = 10_000


@dataclass(frozen=True)
class Results:
    table: Table
    sentences: list[str]


def results_of(contests: list[Contest], baseline: str | None) -> list[Results]:
    """The baseline of a mode is its first method that has all these words; or else its first."""
    words = set((baseline or "").lower().split())
    matching = [[m for m in each.methods if words <= set(m.lower().split())] for each in contests]
    if not any(matching):
        known = listing(list(dict.fromkeys(label for each in contests for label in each.methods)))
        raise InputError(f"no method is like the baseline {quoted(baseline)}: there are {known}")
    baselines = [
        min(own or list(each.methods)[:1], key=lambda m: len(m.split()) * bool(words))
        for each, own in zip(contests, matching, strict=True)
    ]
    return [
        Results(_table(each, base), _sentences(each))
        for each, base in zip(contests, baselines, strict=True)
    ]


def _table(contest: Contest, baseline: str) -> Table:
    measure, form = _MEASURES.get(contest.mode, _WEIGHTED)
    rows: list[tuple[Any, ...]] = []
    for name, own in contest.instances.items():
        means = {each.label: mean(contest.values(each)) for each in own}
        least = min(means.values())
        marked = {label: Best(value) if value == least else value for label, value in means.items()}
        rows.append(
            (
                name + " (lateness)" * (name in contest.by_lateness),
                *map(marked.get, contest.methods),
            )
        )
    if max(cell or 0 for row in rows for cell in row[1:]) >= _MOST_WITH_DECIMALS:
        form = ".0f"
    closing: list[tuple[Any, ...]] = [
        ("mean gap", *(Figure(_mean_gap(own), ".1%") for own in contest.methods.values()))
    ]
    note = "The best of each row is marked. Gaps are to the lower bounds."
    if len(contest.methods) > 1:
        ranks = contest.friedman[0]
        records = (
            "base" if m == baseline else "{}/{}/{}".format(*contest.record(m, baseline))
            for m in contest.methods
        )
        closing.append(("mean rank", *(Figure(ranks.get(m), ".2f") for m in contest.methods)))
        closing.append(("wins/ties/losses", *(Figure(record, "s") for record in records)))
        note += (
            f" Wins are against {contest.short[baseline]}, "
            f"by Mann–Whitney tests at {LEVEL} with Holm's correction on each instance."
        )
    counts = sorted({len(each.runs) for own in contest.methods.values() for each in own})
    runs = f"{counts[0]}" + f" to {counts[-1]}" * (len(counts) > 1)
    title = f"Mode {contest.mode}: mean {measure} of {runs} run{'s' * (counts[-1] > 1)}"
    columns = {"instance": ""} | dict.fromkeys(contest.short.values(), form)
    return Table(f"results_{contest.mode.replace('=', '')}", title, columns, rows, note, closing)


def _mean_gap(own: list[Series]) -> float | None:
    gaps = np.array([each.gaps(each.runs["objective"]).mean() for each in own])
    return float(np.nanmean(gaps)) if np.isfinite(gaps).any() else None


def _sentences(contest: Contest) -> list[str]:
    (ranks, _, p), short, count = contest.friedman, contest.short, len(contest.means)
    if not ranks:
        return []
    if count < 2:
        return ["One instance cannot rank methods: the wins and losses say what holds on it."]
    if p is None:
        return [f"All methods tie on all {count} instances."]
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
        own = [m for m in contest.matches if m.winner == method]
        beaten = [m.second if m.first == method else m.first for m in own]
        if len(beaten) > 1 and beaten == list(ranks)[place + 1 :]:
            whom = "all that rank below it" if place else "all others"
        else:
            whom = listing([short[each] for each in beaten], 6)
        sentences += [f"{short[method]} beats {whom}."] * bool(beaten)
    if len(sentences) == 1:
        sentences.append("no single pair is shown to differ.")
    return sentences[: _MOST_SENTENCES + 1]
