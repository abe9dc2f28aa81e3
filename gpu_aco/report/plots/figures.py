"""Static plots of a schedule and of a front, as Matplotlib figures."""

import io
import textwrap
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from gpu_aco.formats.output import replacing
from gpu_aco.model.errors import money, notify
from gpu_aco.model.project import problem_of
from gpu_aco.model.rows import Task
from gpu_aco.model.schedule import Schedule
from gpu_aco.solver.tradeoff import Front

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#555555"
COLOURS = [BLUE, ORANGE, "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
TASK, CRITICAL = "#A6CEE8", "#F5A962"
_MOST_LABELS = 80  # on the axis of resources


def literal(text: str, most: int = 60) -> str:
    """Text that Matplotlib will not read as mathematics."""
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")


def new_figure(
    width: float, height: float, rows: int = 1, **options: Any
) -> tuple["Figure", list[Any]]:
    from matplotlib.figure import Figure

    figure = Figure((width, height), layout="constrained")
    panels = list(figure.subplots(rows, squeeze=False, **options)[:, 0])
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6")
        axes.set_axisbelow(True)
    return figure, panels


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


def plot_front(front: Front) -> "Figure":
    """The front over its bound, and under it the gap between them."""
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


def svg(figure: "Figure") -> str:
    """Its text stays text, which the viewer sets in any script."""
    from matplotlib import rc_context

    buffer = io.StringIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "gpu-aco"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure.savefig(
            buffer, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"])
        )
    return buffer.getvalue()


def save(figure: "Figure", path: Path) -> None:
    with replacing(path) as draft:
        if path.suffix.lower() == ".svg":
            draft.write_text(svg(figure), "utf-8")
            return
        if lacking := _find_fonts(figure):
            notify(f"{path}: no font here has {''.join(sorted(lacking)):.20}: use .svg or .html")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            figure.savefig(draft, format="png", dpi=150)


def _find_fonts(figure: "Figure") -> set[str]:
    """Give the figure's text the installed fonts that it needs. Returns what none of them has."""
    from matplotlib.font_manager import fontManager, get_font
    from matplotlib.text import Text

    texts = figure.findobj(Text)
    lacking = {
        character for text in texts for character in text.get_text() if not character.isascii()
    }
    families = ["DejaVu Sans"]
    for entry in sorted(
        fontManager.ttflist, key=lambda font: (font.name != families[0], "Sans" not in font.name)
    ):
        if lacking and entry.style == "normal" and "Last Resort" not in entry.name:
            font = get_font(entry.fname)
            if held := {character for character in lacking if font.get_char_index(ord(character))}:
                families.append(entry.name)
                lacking -= held
    for text in texts:
        text.set_fontfamily(families)
    return lacking
