"""A front over its bound."""

from typing import TYPE_CHECKING

import numpy as np

from gpu_aco.model.errors import InputError, quoted
from gpu_aco.report.plots.figures import BLUE, GREY, ORANGE, literal, new_figure
from gpu_aco.solver.front.front import Front

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_front(front: Front) -> "Figure":
    """The front over its bound, and under it the gap between them.

    Args:
        front: From `front`.

    Returns:
        A Matplotlib figure.
    """
    if not isinstance(front, Front):
        raise InputError(f"expected a Front, not {quoted(front)}")
    figure, [axes, below] = new_figure(7.5, 5.5, 2, sharex=True, height_ratios=[3, 1])
    hours, costs, bounds = np.array([(p.duration, p.cost, p.cost_bound) for p in front.points]).T
    dots = "o" if len(hours) < 60 else ""
    axes.step(
        hours, costs, where="post", color=BLUE, marker=dots, markersize=4, lw=2.2, label="front"
    )
    axes.plot(hours, bounds, "--", color=ORANGE, lw=1.1, label="lower bound on cost")
    axes.plot(front.knee.duration, front.knee.cost, "D", color=GREY, label="knee")
    axes.set_title(
        f"{literal(front.project.name)}: {len(hours):,} non-dominated schedules", loc="left"
    )
    axes.set_ylabel("cost")
    axes.legend(frameon=False)
    gaps = np.divide(costs - bounds, bounds, out=np.zeros_like(costs), where=bounds > 0)
    below.plot(hours, 100 * gaps, color=BLUE, marker=dots, markersize=3, lw=0.9)
    below.set(xlabel="duration (hours)", ylabel="above bound (%)", ylim=(0, None))
    return figure
