"""A schedule as Gantt charts."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gpu_aco.model.errors import InputError, quoted
from gpu_aco.model.hours import MINUTES, minutes_of
from gpu_aco.project.project import expansion_of
from gpu_aco.report import time_axis, wording
from gpu_aco.report.plots.figures import AWAY, CRITICAL, GREY, LATE, TASK, literal, new_figure
from gpu_aco.schedule.bars import Bar, bars_of, names_of_people, seats_of
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.solver.front.front import Point
from gpu_aco.solver.solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PEOPLE_LABELS = 80
_MOST_TASK_ROWS = 300
_TASK_ROW_INCHES, _CHARACTER_INCHES, _LABELS_INCHES = 0.19, 0.066, 3
_HALF_HEIGHT = 0.38


class _Place(NamedTuple):
    """Where a bar lies across the rows: its middle, and half its height."""

    row: float
    half: float
    bar: Bar


def plot_gantt(schedule: Schedule | Solution | Point) -> "Figure":
    """Draw a schedule by person and, with up to 300 tasks, under that by task.

    Args:
        schedule: Or its solution. Its critical chain, due dates and absences are marked.

    Returns:
        A Matplotlib figure. Every task that has a row of its own is labelled there.
    """
    schedule = schedule.schedule if isinstance(schedule, Solution | Point) else schedule
    if not isinstance(schedule, Schedule):
        raise InputError(f"expected a Schedule or a Solution, not {quoted(schedule)}")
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
    seats = [
        _Place(seat.person + (2 * seat.lane + 1 - seat.lanes) * half, half, seat.bar)
        for seat in seats_of(bars)
        for half in [_HALF_HEIGHT / seat.lanes]
    ]
    _draw_work(axes, seats, chain)
    away = [
        (row, _HALF_HEIGHT, *span) for row, who in enumerate(calendars) if who for span in who.away
    ]
    _boxes(axes, away, "away", facecolors="none", edgecolors=AWAY, hatch="////", linewidths=0)
    for row, half, bar in seats if len(people) <= _MOST_PEOPLE_LABELS else ():
        room = int((bar.finish - bar.start) * characters_a_minute)
        lines = int((2 if len(people) <= 12 else 1) * half / _HALF_HEIGHT)
        if label := _label(bar, room, lines):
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
    _draw_work(axes, [_Place(row, _HALF_HEIGHT, bar) for row, bar in rows if bar.is_planned], chain)
    phases = [(row, _HALF_HEIGHT / 2, b.start, b.finish) for row, b in rows if b.is_summary]
    _boxes(axes, phases, "phase", facecolors=GREY)
    if dues := [
        (bar.due / MINUTES, row - _HALF_HEIGHT)
        for row, bar in rows
        if bar.due is not None and bar.due <= end
    ]:
        axes.scatter(*zip(*dues, strict=True), 30, LATE, "v", zorder=3, label="due")
    for row, bar in rows:
        note = "done" if bar.task.done == 1 else ", ".join(bar.people(people))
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


def _draw_work(axes: Any, rows: Sequence[_Place], chain: set[str]) -> None:
    for label, colour, critical in (("task", TASK, False), ("critical chain", CRITICAL, True)):
        own = [
            (row, half, b.start, b.finish)
            for row, half, b in rows
            if b.minutes and (b.task.id in chain) == critical
        ]
        _boxes(axes, own, label, facecolors=colour, edgecolors="white", linewidths=0.7)
    if gates := [(bar.start / MINUTES, row) for row, _, bar in rows if not bar.minutes]:
        axes.scatter(
            *zip(*gates, strict=True), 28, GREY, "D", zorder=3, clip_on=False, label="milestone"
        )


def _boxes(axes: Any, spans: Sequence[tuple[float, ...]], label: str, **style: Any) -> None:
    """Each of the spans is a row, half a height, and its first and last minute."""
    from matplotlib.collections import PolyCollection

    if spans:
        table = np.array(spans, float)
        across = table[:, [2, 3, 3, 2]] / MINUTES
        corners = np.stack([across, table[:, :1] + table[:, 1:2] * [-1, -1, 1, 1]], axis=2)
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
