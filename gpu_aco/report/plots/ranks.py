"""The critical-difference diagram of Demšar (2006), with Wilcoxon's tests in place of Nemenyi's."""

from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING, Any

from gpu_aco.formats.files import AnyPath
from gpu_aco.model.errors import InputError
from gpu_aco.report.plots.figures import BLUE, GREY, literal, new_figure
from gpu_aco.study.results import Study, as_study, reader_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gpu_aco.study.statistics.mode_comparison import ModeComparison


def plot_critical_difference(study: Study | AnyPath) -> "Figure":
    """The methods by mean rank. Bars join those that Wilcoxon's tests do not tell apart.

    Args:
        study: From `run_study` or `open_study`, or its folder.

    Returns:
        A Matplotlib figure, with a panel for each mode.

    Raises:
        InputError: No mode has two methods on the same instances.
    """
    from gpu_aco.study.statistics.mode_comparison import modes

    if not (
        ranked := [each for each in modes(reader_of(as_study(study)).series) if each.friedman[0]]
    ):
        raise InputError("ranks need two methods in one mode, on the same instances")
    return plot_ranks(ranked)


def plot_ranks(comparisons: Sequence["ModeComparison"]) -> "Figure":
    heights = [min(1.3 + 0.13 * (len(alike(each)) + len(each.methods)), 30) for each in comparisons]
    figure, panels = new_figure(9.5, sum(heights), len(heights), height_ratios=heights)
    for axes, comparison in zip(panels, comparisons, strict=True):
        _draw(axes, comparison)
    return figure


def _draw(axes: Any, comparison: "ModeComparison") -> None:
    ranks = comparison.friedman[0]
    count, groups, places = len(ranks), alike(comparison), list(ranks.values())
    half = (count + 1) // 2
    for place, (method, rank) in enumerate(ranks.items()):
        left = place < half
        edge = 1 if left else count
        y = 0.5 * len(groups) + 1 + (place if left else count - 1 - place)
        axes.plot([rank, rank, edge], [0, y, y], color=GREY, lw=0.9, clip_on=False)
        label = f" {literal(comparison.labels.short[method])} ({rank:.2f}) "
        axes.text(edge, y, label, ha="right" if left else "left", va="center", size=9)
    for row, (first, last) in enumerate(groups, 1):
        axes.plot([places[first], places[last]], [0.5 * row] * 2, color=BLUE, lw=4, clip_on=False)
    axes.set(
        xlim=(1, count),
        ylim=(0.5 * len(groups) + half + 0.5, 0),
        yticks=[],
        xticks=range(1, count + 1, -(-count // 20)),
    )
    axes.set_xlabel(
        f"mean rank in mode {comparison.mode}; bars join methods that the Wilcoxon tests do not "
        "tell apart"
        + " (too few instances for any)"
        * (len(comparison.common) < comparison.instances_needed)
    )
    axes.xaxis.set(ticks_position="top", label_position="top")
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.grid(False)


def alike(comparison: "ModeComparison") -> list[tuple[int, int]]:
    """The first and the last place of each longest stretch of methods with no winner among them."""
    methods = list(comparison.friedman[0])
    decided = {(match.first, match.second) for match in comparison.overall_tests if match.winner}
    groups: list[tuple[int, int]] = []
    for first in range(len(methods)):
        last = first
        while last + 1 < len(methods) and decided.isdisjoint(
            combinations(methods[first : last + 2], 2)
        ):
            last += 1
        if last > max(first, groups[-1][1] if groups else 0):
            groups.append((first, last))
    return groups
