"""The critical-difference diagram of Demšar (2006)."""

from itertools import combinations
from typing import TYPE_CHECKING

from gpu_aco.report.plots.figures import BLUE, GREY, literal, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gpu_aco.study.statistics.mode_comparison import ModeComparison


def plot_ranks(comparison: "ModeComparison") -> "Figure":
    """Plots the methods by mean rank, and joins those that the tests do not tell apart."""
    from gpu_aco.study.statistics.inference import critical_difference

    ranks = comparison.friedman[0]
    count, groups, places = len(ranks), alike(comparison), list(ranks.values())
    half = (count + 1) // 2
    depth = 0.5 * len(groups) + half + 0.5
    figure, [axes] = new_figure(9.5, min(1.3 + 0.26 * depth, 30))
    for place, (method, rank) in enumerate(ranks.items()):
        left = place < half
        edge = 1 if left else count
        y = 0.5 * len(groups) + 1 + (place if left else count - 1 - place)
        axes.plot([rank, rank, edge], [0, y, y], color=GREY, lw=0.9, clip_on=False)
        label = f" {literal(comparison.short[method])} ({rank:.2f}) "
        axes.text(edge, y, label, ha="right" if left else "left", va="center", size=9)
    for row, (first, last) in enumerate(groups, 1):
        axes.plot([places[first], places[last]], [0.5 * row] * 2, color=BLUE, lw=4, clip_on=False)
    difference = critical_difference(count, len(comparison.means))
    axes.plot(
        [1, min(1 + difference, count)], [depth + 0.4] * 2, "|-", color="black", clip_on=False
    )
    axes.text(
        1,
        depth + 0.4,
        f"Nemenyi's critical difference: {difference:.2f}  ",
        ha="right",
        va="center",
        size=8,
    )
    axes.set(
        xlim=(1, count),
        ylim=(depth + 0.8, 0),
        yticks=[],
        xticks=range(1, count + 1, -(-count // 20)),
    )
    axes.set_xlabel(
        f"mean rank in mode {comparison.mode}; bars join methods that the Wilcoxon tests do not "
        "tell apart"
    )
    axes.xaxis.set(ticks_position="top", label_position="top")
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.grid(False)
    return figure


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
