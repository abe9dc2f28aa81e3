"""Static plots of a study, as Matplotlib figures with a panel for each mode."""

from collections.abc import Callable, Iterator
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from gpu_aco.formats.files import AnyPath
from gpu_aco.model.arrays import Floats
from gpu_aco.report.plots.figures import COLOURS, literal, new_figure
from gpu_aco.study.labels import Labels
from gpu_aco.study.results import Study, as_study, reader_of
from gpu_aco.study.series import Series, grouped

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Methods = dict[str, list[Series]]
_TRACED_RUNS = 20  # of each instance and method
_MOST_LABELS = 180
_TARGETS = np.array([0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5])  # above the best run on an instance


def _panels(
    study: Study, height: Callable[[_Methods], float]
) -> tuple["Figure", Iterator[tuple[Any, _Methods]]]:
    modes = grouped(reader_of(study).series, lambda series: series.key["mode"])
    methods = [_by_method(own) for own in modes.values()]
    heights = [min(height(each), 30) for each in methods]
    figure, panels = new_figure(9.5, sum(heights), len(modes), height_ratios=heights)
    for axes, mode in zip(panels, modes, strict=True):
        axes.set_title(f"mode: {mode}", loc="left")
    return figure, zip(panels, methods, strict=True)


def _styled(methods: _Methods) -> Iterator[tuple[list[Series], dict[str, Any]]]:
    """Each method's series, and how its curve is drawn."""
    for (label, own), colour, line in zip(
        methods.items(), cycle(COLOURS), cycle(["-", "--", "-.", ":"])
    ):
        end = {"marker": "o", "markevery": [-1], "markersize": 4, "clip_on": False}
        yield own, {"label": label, "color": colour, "linestyle": line, **end}


def _by_method(series: list[Series]) -> _Methods:
    short = Labels(series).short
    return grouped(series, lambda each: short[each.label])


def _legend(axes: Any) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8)


def _instances(methods: _Methods) -> list[str]:
    return list(dict.fromkeys(series.instance for own in methods.values() for series in own))


def plot_gaps(study: Study | AnyPath) -> "Figure":
    """Each method's best run on each instance, above the lower bound.

    Args:
        study: From `run_study` or `open_study`, or its folder.

    Returns:
        A Matplotlib figure, with a panel for each mode.
    """
    figure, panels = _panels(
        study := as_study(study), lambda m: 1.2 + max(0.2 * len(_instances(m)), 0.18 * len(m))
    )
    for axes, methods in panels:
        rows = {name: row for row, name in enumerate(_instances(methods))}
        for (label, own), colour, marker in zip(methods.items(), cycle(COLOURS), cycle("os^Dv<>P")):
            gaps = [100 * series.gaps(series.best["objective"]) for series in own]
            style = {"color": colour, "markersize": 5, "fillstyle": "none", "clip_on": False}
            axes.plot(gaps, [rows[series.instance] for series in own], marker, label=label, **style)
        shown = list(rows)[:: -(-len(rows) // _MOST_LABELS)]
        axes.set_yticks(
            [rows[name] for name in shown], [literal(name, 30) for name in shown], size=8
        )
        axes.set(
            xlabel="best run above the lower bound (%)",
            xlim=(0, None),
            ylim=(len(rows) - 0.5, -0.5),
        )
        _legend(axes)
    return figure


def plot_distributions(study: Study | AnyPath) -> "Figure":
    """All runs of each method, over all instances. Whiskers reach the best and the worst.

    Args:
        study: From `run_study` or `open_study`, or its folder.

    Returns:
        A Matplotlib figure, with a panel for each mode.
    """
    figure, panels = _panels(study := as_study(study), lambda methods: 1.2 + 0.4 * len(methods))
    for axes, methods in panels:
        gaps = [
            100 * np.concatenate([s.gaps(s.runs["objective"]) for s in own])
            for own in methods.values()
        ]
        drawn = axes.boxplot(
            [values[np.isfinite(values)] for values in gaps],
            tick_labels=list(methods),
            orientation="horizontal",
            whis=(0, 100),
            widths=0.55,
            patch_artist=True,
            medianprops={"color": "black", "linewidth": 1.5},
        )
        for box, colour in zip(drawn["boxes"], cycle(COLOURS)):
            box.set(facecolor=(colour, 0.45), edgecolor=colour)
        axes.invert_yaxis()
        axes.grid(False, axis="y")
        axes.set_xlabel("runs above the lower bound (%)")
    return figure


def plot_convergence(study: Study | AnyPath) -> "Figure":
    """The best so far against evaluations: the mean over instances, of up to 20 runs on each.

    Args:
        study: From `run_study` or `open_study`, or its folder.

    Returns:
        A Matplotlib figure, with a panel for each mode.
    """
    figure, panels = _panels(study := as_study(study), lambda methods: max(3.6, 0.2 * len(methods)))
    for axes, methods in panels:
        for own, style in _styled(methods):
            if curves := [curve for series in own for curve in _curves(study, series)]:
                grid = np.geomspace(
                    max(x[0] for x, _ in curves), max(x[-1] for x, _ in curves), 120
                )
                steps = [
                    y[np.searchsorted(x, grid * (1 + 1e-9), side="right") - 1] for x, y in curves
                ]
                axes.plot(grid, 100 * np.mean(steps, axis=0), **style)
        axes.set(
            xscale="log",
            xlabel="schedules evaluated",
            ylabel="above the lower bound (%)",
            ylim=(0, None),
        )
        if axes.lines:
            _legend(axes)
    return figure


def plot_run_lengths(study: Study | AnyPath) -> "Figure":
    """The share of pairs of a run and a target that is reached within so many evaluations.

    Args:
        study: From `run_study` or `open_study`, or its folder.

    Returns:
        A Matplotlib figure, with a panel for each mode.
    """
    figure, panels = _panels(study := as_study(study), lambda methods: max(3.6, 0.2 * len(methods)))
    for axes, methods in panels:
        everyone = grouped((s for own in methods.values() for s in own), lambda s: s.instance)
        best = {
            name: min(float(s.gaps(s.best["objective"])) for s in own)
            for name, own in everyone.items()
        }
        for own, style in _styled(methods):
            curves = [(*curve, best[s.instance]) for s in own for curve in _curves(study, s)]
            if curves:
                lengths = np.sort([run_lengths(*curve) for curve in curves], axis=None)
                reached, last = lengths[np.isfinite(lengths)], max(x[-1] for x, _, _ in curves)
                shares = 100 * np.arange(len(reached) + 1) / len(lengths)
                axes.step(
                    [1, *reached, last],
                    [*shares, shares[-1]],
                    where="post",
                    **style,
                )
        axes.set(
            xscale="log",
            xlabel=(
                "schedules evaluated; the targets lie 0, 1, 2, 5, 10, 20 and 50% above the best run"
            ),
            ylabel="targets reached (%)",
            ylim=(0, 100),
        )
        if axes.lines:
            _legend(axes)
    return figure


def run_lengths(evaluations: Floats, gaps: Floats, best_gap: float) -> Floats:
    """The evaluations after which a run had reached each target; infinite where it never did."""
    reached = 1 + gaps[:, None] <= (1 + best_gap) * (1 + _TARGETS + 1e-6)  # traces have 24 bits
    return np.where(reached, evaluations[:, None], np.inf).min(axis=0)


def _curves(study: Study, series: Series) -> Iterator[tuple[Floats, Floats]]:
    runs = series.runs[:_TRACED_RUNS]
    for run, trace in zip(runs, reader_of(study).traces(series, runs), strict=True):
        iterations, objectives = np.array(trace).T
        if np.isfinite(gaps := series.gaps(objectives)).all():
            yield np.maximum(iterations * run["evaluations"] / run["iterations"], 1), gaps
