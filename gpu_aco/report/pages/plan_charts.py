"""The charts of a plan's page: tables whose last column is time. They need no script to be read."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import Any

from gpu_aco.model.hours import hours_of, hours_text, minutes_of
from gpu_aco.model.rows import label_of, links_of
from gpu_aco.project.project import expansion_of
from gpu_aco.report import time_axis, wording
from gpu_aco.schedule.bars import Bar, bars_of, names_of_people, seats_of
from gpu_aco.schedule.explanation.load import WeekLoad, weeks_of
from gpu_aco.schedule.phrases import Phrases, day
from gpu_aco.schedule.schedule import Schedule, timetable_of
from gpu_aco.solver.solution import Solution

_PRINTED_MARKS = 6
_LAST_LABEL = 0.88  # of the axis: a printed label beyond it would be cut off
_MOST_PRINTED_WEEKS = 20  # whose cells have room for their figures
_MOST_LOAD_CELLS = 40_000
_FARTHEST_DUE = 1.2  # times the end: a later due date would squeeze the chart


class PlanCharts:
    """Times are in minutes."""

    def __init__(self, schedule: Schedule, solution: Solution | None) -> None:
        project, expansion = schedule.project, expansion_of(schedule.project)
        self.bars, self.names = bars_of(schedule), names_of_people(project)
        self._schedule, self._phrases, self._dates = schedule, Phrases(project), expansion.dates
        self._is_dated, self._priced = project.calendar.start is not None, expansion.priced
        self._moved = {move.task: move for move in solution.moved} if solution else {}
        self._changes = wording.moves(solution) if solution else {}
        self._old_end = minutes_of(solution.old_duration or 0) if solution else 0
        end = max(minutes_of(schedule.duration), self._old_end, self._dates.status, 1)
        dues = [bar.due for bar in self.bars if bar.due and bar.due <= _FARTHEST_DUE * end]
        self._weeks = weeks_of(timetable_of(schedule))
        self._end = max([end, *dues, *(week.end for week in self._weeks[-1:])])

    def by_task(self) -> str:
        columns = ["Task", "People", "Starts", "Ends", "Slack"]
        return self._chart("tasks", columns, map(self._task_row, self.bars))

    def by_person(self) -> str:
        bars: list[list[str]] = [[] for _ in self.names]
        for person, bar, _, lane, lanes in seats_of(self.bars):
            if bar.minutes:
                place = f";--lane:{lane};--lanes:{lanes}" * (lanes > 1)
                tip = f"{label_of(bar.task)}\n{self._span(bar)}"
                bars[person].append(
                    self._box(bar.start, bar.finish, self._kind(bar), tip, bar.name, place)
                )
        for own, who in zip(bars, timetable_of(self._schedule).problem.availability, strict=True):
            own += [
                self._box(*span, "away", "away")
                for span in (who.away if who else ())
                if span[0] < self._end
            ]
        return self._chart("people", ["Person"], map(_person_row, self.names, map("".join, bars)))

    def load(self) -> str:
        if len(self._schedule.load) > _MOST_LOAD_CELLS:
            return "<p>The plan is too long to show it here. Its workbook and its JSON have it.</p>"
        people = groupby(self._schedule.load, lambda week: week.resource)
        rows = (
            _person_row(name, "".join(self._load_cells(own)))
            for name, (_, own) in zip(self.names, people, strict=True)
        )
        return self._chart(
            "load", ["Person"], rows, "narrow" * (len(self._weeks) > _MOST_PRINTED_WEEKS)
        )

    def data(self) -> dict[str, Any]:
        """What the script needs, by row of the chart of tasks."""
        row_of = {bar.task.id: row for row, bar in enumerate(self.bars)}
        levels = time_axis.levels(self._dates, self._end)
        return {
            "days": self._end / self._dates.day_minutes,
            "weeks": len(self._weeks),
            "marks": [[(round(at / self._end, 6), label) for at, label in own] for own in levels],
            "tasks": [
                {
                    "id": bar.task.id,
                    "parent": row_of.get(bar.task.parent or ""),
                    "team": bar.team,
                    "facts": list(filter(None, self._facts(bar))),
                    "links": [
                        (row_of[link.task], self._link_text(link.type, link.lag))
                        for link in links_of(bar.task)
                    ],
                }
                for bar in self.bars
            ],
        }

    def beginning(self, minute: int) -> str:
        return day(self._dates.date_of(minute)) if self._is_dated else _hour(minute)

    def ending(self, minute: int) -> str:
        return day(self._dates.date_of(minute, ending=True)) if self._is_dated else _hour(minute)

    def _chart(self, name: str, columns: Sequence[str], rows: Iterable[str], kind: str = "") -> str:
        marks = time_axis.marks(self._dates, self._end, _PRINTED_MARKS)
        labels = "".join(
            f'<span style="left:{self._percent(at)}">{label}</span>'
            for at, label in marks
            if at < _LAST_LABEL * self._end
        )
        lines = {"status": self._dates.status, "old-end": self._old_end}
        style = "".join(f"--{key}:{self._percent(at)};" for key, at in lines.items() if at)
        heads = "".join(f'<th scope="col" class="{c.lower()}">{c}</th>' for c in columns)
        return (
            f'<table class="chart {kind}" id="{name}" style="{style}"><thead><tr>{heads}'
            f'<th class="time"><div class="axis fixed">{labels}</div><div class="axis live"></div>'
            f"</th></tr></thead><tbody>{''.join(rows)}</tbody></table>"
        )

    def _task_row(self, bar: Bar) -> str:
        is_done = not (bar.is_planned or bar.is_summary)
        slack = self._schedule.slack.get(bar.task.id)
        kinds = {
            "summary": bar.is_summary,
            "late": bar.late,
            "no-slack": slack == 0,
            "finished": is_done,
        }
        fold = (
            '<button class="fold" aria-expanded="true" aria-label="Fold"></button>' * bar.is_summary
        )
        first, last = (
            ("", self.ending(bar.finish) * (bar.task.finished is not None))
            if is_done
            else self._ends(bar)
        )
        cells = {
            "people": "done" if is_done else ", ".join(bar.people(self.names)),
            "starts": first,
            "ends": last,
            "slack": "" if slack is None else self._phrases.length(slack) if slack else "none",
        }
        return (
            f'<tr class="{" ".join(kind for kind, holds in kinds.items() if holds)}">'
            f'<th scope="row" style="--depth:{min(bar.depth, 8)}">{fold}'
            f'<button class="name" aria-expanded="false">{escape(bar.name)}</button></th>'
            + "".join(f'<td class="{kind}">{escape(text)}</td>' for kind, text in cells.items())
            + f'<td class="time">{"".join(self._shapes(bar))}</td></tr>\n'
        )

    def _shapes(self, bar: Bar) -> Iterator[str]:
        task, dates = bar.task, self._dates
        if not bar.is_summary and (task.started is not None or task.done == 1):
            until = bar.finish if task.done == 1 else min(dates.status, bar.start)
            began = (
                until - minutes_of(task.hours)
                if task.started is None
                else dates.beginning(task.started)
            )
            yield self._box(began, until, "done")
        elif bar.is_planned and (spent := minutes_of(task.hours * task.done)) and dates.status:
            yield self._box(dates.status - spent, dates.status, "done")
        if move := self._moved.get(task.id):
            old = minutes_of(move.old_start)
            yield self._box(old, old + bar.finish - bar.start, "old")
        if slack := minutes_of(self._schedule.slack.get(task.id, 0)):
            yield self._box(bar.finish, bar.finish + slack, "slack")
        if bar.is_summary or bar.is_planned:
            yield self._box(bar.start, bar.finish, self._kind(bar))
        if bar.due is not None and bar.due <= self._end:
            yield self._box(bar.due, bar.due, "due")

    def _kind(self, bar: Bar) -> str:
        if bar.is_summary or not bar.minutes:
            return "phase" if bar.is_summary else "milestone"
        kind = (
            "critical" if not self._schedule.slack[bar.task.id] else "work" if bar.team else "wait"
        )
        return kind + " overdue" * bool(bar.late)

    def _load_cells(self, loads: Iterable[WeekLoad]) -> Iterator[str]:
        for week, load in zip(self._weeks, loads, strict=True):
            hours = [hours_text(round(each, 1)) for each in (load.planned, load.available)]
            when = f"week of {week.monday}" if self._is_dated else f"week {week.number}"
            kind = "week" + " away" * (not load.available)
            full = load.planned / (load.available or 1)
            tip = "{}: {} of {} hours".format(when, *hours)
            yield self._box(week.begin, week.end, kind, tip, "/".join(hours), f";--full:{full:.2f}")

    def _facts(self, bar: Bar) -> list[str]:
        name, phrases = bar.task.id, self._phrases
        if not bar.is_planned:
            return [label_of(bar.task), self._span(bar) if bar.is_summary else "It is done."]
        slack, people = self._schedule.slack[name], ", ".join(bar.people(self.names))
        cost = phrases.money(bar.cost) * self._priced
        return [
            label_of(bar.task),
            "; ".join(
                filter(None, [self._span(bar), phrases.length(hours_of(bar.minutes)), people, cost])
            ),
            f"It waits for {phrases.cause(self._schedule.waits_for[name])}.",
            f"It can slip by {phrases.length(slack)}."
            if slack
            else "It is critical: it cannot slip.",
            "" if bar.due is None else f"It is due on {self.ending(bar.due)}.",
            f"It is {phrases.length(hours_of(bar.late))} late." * bool(bar.late),
            f"It {self._changes.get(name)}." * (name in self._changes),
        ]

    def _link_text(self, kind: str, lag: float) -> str:
        ends = " to ".join({"S": "start", "F": "finish"}[end] for end in kind)
        return ends + f", {'+' if lag > 0 else '-'}{self._phrases.length(abs(lag))}" * bool(lag)

    def _ends(self, bar: Bar) -> Sequence[str]:
        if self._is_dated:
            return list(map(day, bar.days(self._dates)))
        return _hour(bar.start), _hour(bar.finish)

    def _span(self, bar: Bar) -> str:
        return " to ".join(dict.fromkeys(self._ends(bar)))

    def _percent(self, minutes: int) -> str:
        return f"{100 * minutes / self._end:.4f}".rstrip("0").rstrip(".") + "%"

    def _box(
        self, start: int, finish: int, kind: str, tip: str = "", text: str = "", style: str = ""
    ) -> str:
        left, right = (min(max(minute, 0), self._end) for minute in (start, finish))
        place = f"left:{self._percent(left)};width:{self._percent(right - left)}{style}"
        title = f' title="{escape(tip)}"' * bool(tip)
        return f'<i class="{kind}" style="{place}"{title}>{escape(text)}</i>'


def _hour(minute: int) -> str:
    return f"hour {hours_text(hours_of(minute))}"


def _person_row(name: str, shapes: str) -> str:
    return f'<tr><th scope="row">{escape(name)}</th><td class="time">{shapes}</td></tr>\n'
