"""A schedule as Gantt charts."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gpu_aco.model.hours import MINUTES, minutes_of
from gpu_aco.project.project import expansion_of
from gpu_aco.report import time_axis, wording
from gpu_aco.report.plots.figures import AWAY, CRITICAL, GREY, LATE, TASK, literal, new_figure
from gpu_aco.schedule.bars import Bar, bars_of, names_of_people
from gpu_aco.schedule.schedule import Schedule

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PEOPLE_LABELS = 80
_MOST_TASK_ROWS = 300
_TASK_ROW_INCHES, _CHARACTER_INCHES, _LABELS_INCHES = 0.19, 0.066, 3
_HALF_HEIGHT = 0.38


def plot_gantt(schedule: Schedule) -> "Figure":
    """Draw a schedule by person and, with up to 300 tasks, under that by task.

    Args:
        schedule: Its critical chain, milestones, due dates and absences are marked.

    Returns:
        A Matplotlib figure. Every task that has a row of its own is labelled there.
    """
    project, bars, chain = schedule.project, bars_of(schedule), set(schedule.critical_chain())
    people, end = names_of_people(project), max(minutes_of(schedule.duration), 1)
    row_inches = 0.28 if len(people) > 12 else 0.4
    heights = [0.6 + min(len(people), _MOST_PEOPLE_LABELS) * row_inches]
    heights += [0.6 + len(bars) * _TASK_ROW_INCHES] * (len(bars) <= _MOST_TASK_ROWS)
    width = float(np.clip(0.55 * len(bars) / max(len(people), 1), 12, 20))
    figure, panels = new_figure(width, 1 + sum(heights), len(heights), height_ratios=heights)
    _by_person(panels[0], schedule, bars, chain, (width - _LABELS_INCHES) / _CHARACTER_INCHES / end)
    if panels[1:]:
        _by_task(panels[1], bars, chain, people, end)
    for axes in panels:
        axes.grid(False, axis="y")
        axes.set_xlim(0, 1.01 * end / MINUTES)
        if project.calendar.start:
            marks = time_axis.marks(expansion_of(project).dates, end, int(width))
            axes.set_xticks([at / MINUTES for at, _ in marks], [label for _, label in marks])
        else:
            axes.set_xlabel("hours")
    panels[0].set_title(f"{literal(project.name)}: {wording.headline(schedule)}", loc="left")
    keys = {
        label: key
        for axes in panels
        for key, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        keys.values(), keys, loc="outside lower center", ncols=len(keys) or 1, frameon=False
    )
    return figure


def _by_person(
    axes: Any, schedule: Schedule, bars: Sequence[Bar], chain: set[str], characters_a_minute: float
) -> None:
    people = names_of_people(schedule.project)
    calendars = expansion_of(schedule.project).general_problem.in_minutes.availability
    seats = [(person, bar) for bar in bars for person in bar.team]
    _draw_work(axes, seats, chain)
    away = [(row, *span) for row, who in enumerate(calendars) if who for span in who.away]
    _boxes(axes, away, "away", facecolors="none", edgecolors=AWAY, hatch="////", linewidths=0)
    for row, bar in seats if len(people) <= _MOST_PEOPLE_LABELS else ():
        room = int((bar.finish - bar.start) * characters_a_minute)
        if label := _label(bar, room, 2 if len(people) <= 12 else 1):
            middle = (bar.start + bar.finish) / 2 / MINUTES
            axes.text(
                middle, row, literal(label), ha="center", va="center", size=7, in_layout=False
            )
    shown = range(0, len(people), -(-len(people) // _MOST_PEOPLE_LABELS) or 1)
    axes.set_yticks(shown, [literal(people[row], 28) for row in shown], size=9)
    axes.set(ylim=(max(len(people), 1) - 0.5, -0.5), ylabel="resource")


def _by_task(
    axes: Any, bars: Sequence[Bar], chain: set[str], people: Sequence[str], end: int
) -> None:
    rows = list(enumerate(bars))
    _draw_work(axes, [(row, bar) for row, bar in rows if bar.is_planned], chain)
    phases = [(row, bar.start, bar.finish) for row, bar in rows if bar.is_summary]
    _boxes(axes, phases, "phase", _HALF_HEIGHT / 2, facecolors=GREY)
    if dues := [
        (bar.due / MINUTES, row - _HALF_HEIGHT)
        for row, bar in rows
        if bar.due is not None and bar.due <= end
    ]:
        axes.scatter(*zip(*dues, strict=True), 30, LATE, "v", zorder=3, label="due")
    for row, bar in rows:
        note = "done" if bar.task.done == 1 else ", ".join(people[person] for person in bar.team)
        after = bar.finish < end - bar.start  # on the side with more room
        axes.text(
            (bar.finish if after else bar.start) / MINUTES,
            row,
            f"   {literal(note, 50)}   ",
            ha="left" if after else "right",
            va="center",
            size=7,
            color=GREY,
            in_layout=False,
            clip_on=True,
        )
    labels = axes.set_yticks(range(len(bars)), [literal(bar.name, 40) for bar in bars], size=8)
    for tick, bar in zip(labels, bars, strict=True):
        tick.label1.set(
            weight="bold" if bar.is_summary else "normal", color=LATE if bar.late else "black"
        )
    axes.set(ylim=(len(bars) - 0.5, -0.5), ylabel="task")


def _draw_work(axes: Any, rows: Sequence[tuple[int, Bar]], chain: set[str]) -> None:
    for label, colour, critical in (("task", TASK, False), ("critical chain", CRITICAL, True)):
        own = [
            (row, b.start, b.finish)
            for row, b in rows
            if b.minutes and (b.task.id in chain) == critical
        ]
        _boxes(axes, own, label, facecolors=colour, edgecolors="white", linewidths=0.7)
    if gates := [(bar.start / MINUTES, row) for row, bar in rows if not bar.minutes]:
        axes.scatter(
            *zip(*gates, strict=True), 28, GREY, "D", zorder=3, clip_on=False, label="milestone"
        )


def _boxes(
    axes: Any,
    spans: Sequence[tuple[int, int, int]],
    label: str,
    half: float = _HALF_HEIGHT,
    **style: Any,
) -> None:
    """Each of the spans is a row, and its first and last minute."""
    from matplotlib.collections import PolyCollection

    if spans:
        table = np.array(spans, float)
        across = table[:, [1, 2, 2, 1]] / MINUTES
        corners = np.stack([across, table[:, :1] + np.array([-half, -half, half, half])], axis=2)
        axes.add_collection(PolyCollection(list(corners), label=label, **style))


def _label(bar: Bar, room: int, most_lines: int) -> str:
    """The name if it fits the bar, else the ID if that does."""
    from rich.cells import cell_len

    for lines in (
        textwrap.wrap(bar.task.name, max(room, 1), break_long_words=False),
        [bar.task.id],
    ):
        if 0 < len(lines) <= most_lines and max(map(cell_len, lines)) <= room:
            return "\n".join(lines)
    return ""
