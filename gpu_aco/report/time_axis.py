"""Marks along a plan's time: dates where it has them, and else hours."""

import math

from gpu_aco.model.calendar import Dates
from gpu_aco.model.hours import MINUTES

_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
_MOST_DATED_DAYS = 20_000


def marks(dates: Dates, end: int, most: int) -> list[tuple[int, str]]:
    """The minutes and the labels of at most so many."""
    days = -(-end // dates.day_minutes)
    if dates.calendar.start is None or days > _MOST_DATED_DAYS:
        least = max(end / MINUTES / (most - 1), 1)
        power = 10 ** math.floor(math.log10(least))
        step = next(n * power for n in (1, 2, 4, 8, 10) if n * power >= least)
        return [(hour * MINUTES, f"{hour:,} h") for hour in range(0, end // MINUTES + 1, step)]
    daily = [
        (day * dates.day_minutes, dates.date_of(day * dates.day_minutes)) for day in range(days)
    ]
    weekly = list({date.isocalendar()[:2]: (at, date) for at, date in reversed(daily)}.values())[
        ::-1
    ]
    monthly = list({(date.year, date.month): (at, date) for at, date in reversed(daily)}.values())[
        ::-1
    ]
    by_month = len(weekly) > 2 * most
    chosen = monthly if by_month else weekly if len(daily) > most else daily
    if len(chosen) > 2 and 2 * chosen[1][0] < chosen[2][0]:  # the first would crowd the second
        chosen = chosen[1:]
    return [
        (
            at,
            f"{_MONTHS[date.month - 1]} {date.year}"
            if by_month
            else f"{date.day} {_MONTHS[date.month - 1]}",
        )
        for at, date in chosen[:: -(-len(chosen) // most) or 1]
    ]
