"""A schedule as a Gantt chart."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from gpu_aco.model.errors import money
from gpu_aco.model.project import problem_of
from gpu_aco.model.rows import Task
from gpu_aco.model.schedule import Schedule
from gpu_aco.report.plots.figures import CRITICAL, GREY, TASK, literal, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LABELS = 80  # on the axis of resources


def plot_gantt(schedule: Schedule) -> "Figure":
    """A row for each resource, with the critical chain marked. Bars are named where they fit."""
    from matplotlib.collections import PolyCollection
    from matplotlib.patches import Patch

    project, hours = schedule.project, problem_of(schedule.project).hours
    rows, span, starts = len(project.resources), max(schedule.duration, 1), schedule.starts
    width = float(np.clip(0.55 * len(hours) / rows, 10, 20))
    figure, [axes] = new_figure(width, 1.5 + min(rows, _MOST_LABELS) * (0.28 if rows > 12 else 0.4))
    chain = set(schedule.critical_chain())
    colours = np.array([CRITICAL if task.id in chain else TASK for task in project.tasks])
    across = starts[:, None] + hours[:, None] * [0, 1, 1, 0]
    corners = np.stack(
        [across, schedule.assignment[:, None] + np.array([-1, -1, 1, 1]) * 0.38], axis=2
    )
    bars = list(corners[hours > 0])
    axes.add_collection(
        PolyCollection(bars, facecolors=colours[hours > 0], edgecolors="white", linewidths=0.7)
    )
    keys = [Patch(color=TASK, label="task"), Patch(color=CRITICAL, label="critical chain")]
    if (gates := hours == 0).any():
        spots = starts[gates], schedule.assignment[gates]
        keys.append(axes.scatter(*spots, 28, GREY, "D", zorder=3, clip_on=False, label="milestone"))
    for task, row, start in zip(project.tasks, schedule.assignment, starts, strict=True):
        room = task.hours / span * (width - 1.6) / 0.066 * (rows <= _MOST_LABELS)  # in characters
        if label := _label(task, int(room), 2 if rows <= 12 else 1):
            axes.text(
                start + task.hours / 2,
                row,
                literal(label),
                ha="center",
                va="center",
                size=7,
                in_layout=False,
            )
    shown = range(0, rows, -(-rows // _MOST_LABELS))
    axes.set_yticks(
        shown,
        [literal(project.resources[r].name or project.resources[r].id, 28) for r in shown],
        size=9,
    )
    axes.set(xlim=(0, span * 1.01), ylim=(rows - 0.5, -0.5), xlabel="hours", ylabel="resource")
    axes.grid(False, axis="y")
    axes.set_title(
        f"{literal(project.name)}: {schedule.duration} hours, cost {money(schedule.cost)}",
        loc="left",
    )
    axes.legend(
        handles=keys,
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=3,
        frameon=False,
        borderaxespad=0,
    )
    return figure


def _label(task: Task, room: int, most_lines: int) -> str:
    """The name if it fits the bar, else the ID if that does."""
    from rich.cells import cell_len

    for lines in (textwrap.wrap(task.name, max(room, 1), break_long_words=False), [task.id]):
        if 0 < len(lines) <= most_lines and max(map(cell_len, lines)) <= room:
            return "\n".join(lines)
    return ""
