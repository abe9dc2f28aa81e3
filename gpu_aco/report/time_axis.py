"""Marks along a plan's time: dates where it has them, and else hours."""

import math
from collections.abc import Callable
from datetime import date

from gpu_aco.model.calendar import Dates
from gpu_aco.model.hours import MINUTES

_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
_MOST_DATED_DAYS = 20_000

Marks = list[tuple[int, str]]  # minutes, and their labels


def marks(dates: Dates, end: int, most: int) -> Marks:
    """At most so many."""
    if not _is_dated(dates, end):
        return _by_hours(end, most)
    daily, weekly, monthly = levels(dates, end)
    chosen = monthly if len(weekly) > 2 * most else weekly if len(daily) > most else daily
    if len(chosen) > 2 and 2 * chosen[1][0] < chosen[2][0]:  # the first would crowd the second
        chosen = chosen[1:]
    return chosen[:: -(-len(chosen) // most) or 1]


def levels(dates: Dates, end: int) -> list[Marks]:
    """Fine, middling and coarse marks: for each day, week and month, if it has dates."""
    days = -(-end // dates.day_minutes)
    if not _is_dated(dates, end):
        return [_by_hours(end, most) for most in (min(days, _MOST_DATED_DAYS) + 2, 40, 6)]
    daily = [(at, dates.date_of(at)) for at in range(0, end, dates.day_minutes)]

    def firsts(period: Callable[[date], object]) -> list[tuple[int, date]]:
        return list({period(day): (at, day) for at, day in reversed(daily)}.values())[::-1]

    def by_day(own: list[tuple[int, date]]) -> Marks:
        return [(at, f"{day.day} {_MONTHS[day.month - 1]}") for at, day in own]

    months = firsts(lambda day: (day.year, day.month))
    return [
        by_day(daily),
        by_day(firsts(lambda day: day.isocalendar()[:2])),
        [(at, f"{_MONTHS[day.month - 1]} {day.year}") for at, day in months],
    ]


def _is_dated(dates: Dates, end: int) -> bool:
    return dates.calendar.start is not None and end <= _MOST_DATED_DAYS * dates.day_minutes


def _by_hours(end: int, most: int) -> Marks:
    least = max(end / MINUTES / (most - 1), 1)
    power = 10 ** math.floor(math.log10(least))
    step = next(n * power for n in (1, 2, 4, 8, 10) if n * power >= least)
    return [(hour * MINUTES, f"{hour:,} h") for hour in range(0, end // MINUTES + 1, step)]
