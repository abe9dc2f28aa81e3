"""Finds a project's calendar: in its own sheet, in a title above the tasks, or from their dates."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from gpu_aco.formats import words
from gpu_aco.formats.cells import dates, durations
from gpu_aco.formats.cells.values import is_no_date
from gpu_aco.formats.notes import aside
from gpu_aco.formats.sheets.context import Context
from gpu_aco.formats.sheets.sheet import Rows
from gpu_aco.formats.text import hours_in
from gpu_aco.model.calendar import WEEKDAYS, Calendar, Dates
from gpu_aco.model.errors import InputError, notify

_TITLES = {
    **dict.fromkeys(["statusdate", "datadate", "asof", "statusasof", "status"], "status"),
    **dict.fromkeys(words.listed_under("status_date"), "status"),
    **dict.fromkeys(["projectstart", "projectstartdate", "startdate"], "start"),
    **dict.fromkeys(words.listed_under("project_start"), "start"),
}
_AGREEING = 0.8  # of the rows, whose dates must show a longer week
_WEEKEND_STARTS = 0.2  # of the rows, which show one where there are no durations


def read_calendar(settings: Rows | None, tasks: Rows, context: Context) -> Calendar:
    given = dict(_above_and_beside(tasks, context))
    for row in settings.records if settings else ():
        with context.reading(row):
            given["holidays"] = [
                *given.get("holidays", ()),
                *context.dates.spans(row["holidays"], "a holiday"),
            ]
            if row["start"]:
                given["start"] = context.dates.day(row["start"], "the start")
            if hours := re.fullmatch(r"([\d.]+) ?h", row["status"]):
                given["status"] = hours_in(hours[1], "the status", "")
            elif row["status"]:
                given["status"] = context.dates.day(row["status"], "the status")
            if row["days"]:
                given["days"] = dates.weekdays(row["days"])
            if row["hours_a_day"] and settings:
                cell, marks = row["hours_a_day"], settings.marks
                given["hours_a_day"] = durations.duration(
                    cell, "hours a day", "hours", Calendar(), marks
                )
            context.calendar = Calendar(**given)
    calendar = context.calendar if settings and settings.records else Calendar(**given)
    if "days" not in given:
        calendar = _with_the_week_of_its_dates(calendar, tasks, context)
    return (
        calendar
        if calendar.start or context.options.start_date
        else _started(calendar, tasks, context)
    )


def _above_and_beside(tasks: Rows, context: Context) -> Iterator[tuple[str, Any]]:
    """A title such as "Status date: 13 Mar 2027", in one cell or two, and a column of that name."""
    for line in tasks.titles:
        cells = [cell for cell in line.cells if cell]
        for cell, following in zip(cells, [*cells[1:], ""], strict=True):
            label, value = re.split(r":|(?<= )(?=\d)|$", cell, maxsplit=1)
            key, value = _TITLES.get(words.key_of(label)), value.strip() or following
            if key and re.search(r"\d", value):
                try:
                    yield key, context.dates.day(value, label.strip())
                except InputError as error:
                    context.ignored.add(tasks.origin, f"a title: {error}")
    days = []
    for row in tasks.records:
        if not is_no_date(row["status_date"]):
            with context.reading(row):
                days.append(context.dates.day(row["status_date"], "the status date"))
    if days:
        yield "status", max(days)


def _started(calendar: Calendar, tasks: Rows, context: Context) -> Calendar:
    """The first day that the tasks name is the project's, if nothing else is."""
    cells = {
        row[column] for row in tasks.records for column in ("start", "started", "finished", "done")
    }
    days = [*filter(None, map(context.dates.day_or_none, cells))]
    days += [calendar.status] if isinstance(calendar.status, date) else []
    if not days:
        return calendar
    aside(
        f"{tasks.origin}: the project starts on {min(days)}, its first date: "
        "--start-date gives another"
    )
    return replace(calendar, start=min(days))


def _with_the_week_of_its_dates(calendar: Calendar, tasks: Rows, context: Context) -> Calendar:
    """Six or seven days, where durations fit the dates only so, or where tasks lie on weekends."""
    spans, lengths = [], []
    unit = durations.unit_in_heading(tasks.headings.get("duration", "")) or "days"
    for row in tasks.records:
        first, last = (context.dates.day_or_none(row[end]) for end in ("start", "finish"))
        if first and last and first <= last:
            spans.append((first, last))
            with suppress(InputError):
                hours = durations.duration(row["duration"], "", unit, calendar, tasks.marks)
                if (days := hours / durations.hours_in_a("days", calendar)) >= 1:
                    lengths.append((first, last, days))

    def fitting(week: int) -> int:
        """Some tools give the day after the last as the end."""
        own = Dates(replace(calendar, start=spans[0][0], days=WEEKDAYS[:week]))
        return max(
            sum(
                own.day_of(last + timedelta(past)) - own.day_of(first) == days
                for first, last, days in lengths
            )
            for past in (0, 1)
        )

    week = len(calendar.days)
    if lengths:
        best = max((5, 6, 7), key=fitting)
        week = best if fitting(best) >= _AGREEING * len(lengths) else week
    elif not {"hours", "work"} & tasks.headings.keys():
        on_weekends = [(first, last) for first, last in spans if first.weekday() >= week]
        within = any((last - first).days < 7 - first.weekday() for first, last in on_weekends)
        week = 7 if within or len(on_weekends) > _WEEKEND_STARTS * len(spans) else week
    if week == len(calendar.days):
        return calendar
    notify(
        f"{tasks.origin}: the dates show work on weekends, so the project works Mon to "
        f"{WEEKDAYS[week - 1]}: a calendar with a column 'days' says otherwise"
    )
    return replace(calendar, days=WEEKDAYS[:week])
