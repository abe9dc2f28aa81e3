"""Defines a project's calendar, and converts between its dates and its working hours."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, listing, quoted
from gpu_aco.model.hours import MINUTES, exact_hours, minutes_of

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_A_MONDAY = date(2001, 1, 1)  # stands for the start of a project that has none
_MORNING, _NOON = 8 * MINUTES, 12 * MINUTES
_LONGEST_DAY_WITH_LUNCH = 14 * MINUTES

When = float | date  # an hour of the project, or a date


@dataclass(frozen=True)
class Calendar:
    """When the project as a whole works.

    Args:
        start: The date of hour 0, or of the first working day after it. Without one, hour 0 is a
            Monday morning, and the project may name no dates.
        days: The working weekdays, as "Mon" to "Sun".
        hours_a_day: The working hours of each.
        holidays: Dates on which nobody works, or pairs of dates with both included.
        status: The first date, or hour, that is still to come. Nothing that is left is planned
            before it. Where tasks have actual dates, it is by default the day after the last.

    Raises:
        InputError: A value is of the wrong kind or out of range.
    """

    start: date | None = None
    days: Sequence[str] = WEEKDAYS[:5]
    hours_a_day: float = 8
    holidays: Sequence[date] = ()
    status: When | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        holidays: set[date] = set()
        for item in as_list("holidays", self.holidays):
            first, last = as_dates("a holiday", item)
            holidays.update(first + timedelta(days) for days in range((last - first).days + 1))
        vars(self).update(
            start=None if self.start is None else as_date("the start", self.start),
            days=as_weekdays(self.days),
            hours_a_day=exact_hours("hours_a_day", self.hours_a_day, 1 / MINUTES, 24),
            holidays=tuple(sorted(holidays)),
            status=None if self.status is None else as_when("the status", self.status),
        )


class Dates:
    """Converts between a calendar's dates and its working minutes."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar, self.day_minutes = calendar, minutes_of(calendar.hours_a_day)
        self._start = np.datetime64(calendar.start or _A_MONDAY)
        weekmask = [day in calendar.days for day in WEEKDAYS]
        self._working = np.busdaycalendar(weekmask, calendar.holidays)
        self._dates: dict[int, date] = {}

    def day_of(self, when: date) -> int:
        """How many working days come before that date; negative before the start."""
        if self.calendar.start is None:
            raise InputError(
                f"the date {when} needs a start date: set the calendar's, or give --start-date"
            )
        return self.working_days_before(when)

    def working_days_before(self, when: date) -> int:
        """Likewise, also for the stand-in dates that `date_of` gives a project with no start."""
        first, last = sorted([self._start, np.datetime64(when)])
        days = int(np.busday_count(first, last, busdaycal=self._working))
        return days if when >= (self.calendar.start or _A_MONDAY) else -days

    def beginning(self, when: When) -> int:
        """The minute of an hour, or at which a date begins."""
        return self.day_of(when) * self.day_minutes if isinstance(when, date) else minutes_of(when)

    def end(self, when: When) -> int:
        """The minute of an hour, or at which a date ends."""
        return self.beginning(when + timedelta(1) if isinstance(when, date) else when)

    @cached_property
    def status(self) -> int:
        """The first minute that is still to come."""
        return 0 if self.calendar.status is None else max(self.beginning(self.calendar.status), 0)

    def date_of(self, minute: int, *, ending: bool = False) -> date:
        """The date on which that minute begins or, with `ending`, the one before it ends."""
        day = (minute - (ending and minute > 0)) // self.day_minutes
        if day not in self._dates:
            found = np.busday_offset(self._start, day, "forward", busdaycal=self._working).item()
            if not isinstance(found, date):
                raise InputError("the schedule ends after the year 9999, so it has no dates")
            self._dates[day] = found
        return self._dates[day]

    def span(self, start: int, finish: int, *, held: bool = False) -> tuple[date, date]:
        """The first and the last date of a task. A milestone lies at the end of what it follows,
        unless it is `held` there by a date.
        """
        last = self.date_of(finish, ending=not held)
        return self.date_of(start) if start < finish else last, last

    @cached_property
    def shifts(self) -> list[tuple[int, int]]:
        """The working day on the clock, in minutes. It begins at 8, with an hour's break at noon,
        unless it is too long for that.
        """
        if self.day_minutes > _LONGEST_DAY_WITH_LUNCH:
            return [(0, self.day_minutes)]
        end = _MORNING + self.day_minutes
        return [(_MORNING, min(end, _NOON)), *[(_NOON + MINUTES, end + MINUTES)] * (end > _NOON)]

    def moment(self, minute: int, *, ending: bool = False) -> datetime:
        """The date and the time of day, likewise."""
        ending = ending and minute > 0
        within = (minute - ending) % self.day_minutes
        for begins, ends in self.shifts:
            if within < ends - begins:
                break
            within -= ends - begins
        midnight = datetime.combine(self.date_of(minute, ending=ending), time())
        return midnight + timedelta(minutes=begins + within + ending)

    @cached_property
    def weekdays(self) -> list[int]:
        """Of each working day, up to a whole week past the last holiday. That week then repeats."""
        holidays = self.calendar.holidays
        irregular = max(self.day_of(holidays[-1]), 0) if holidays else 0
        days = np.arange(irregular + len(self.calendar.days))
        dates = np.busday_offset(self._start, days, "forward", busdaycal=self._working)
        return [each.weekday() for each in dates.tolist()]


def as_list(name: str, values: object) -> list[Any]:
    if isinstance(values, str | dict) or not hasattr(values, "__iter__"):
        raise InputError(f"{name} must be a list, not {quoted(values)}")
    return list(values)


def as_date(name: str, value: object) -> date:
    """A date, or its ISO 8601 text."""
    if isinstance(value, str):
        with suppress(ValueError):
            value = date.fromisoformat(value.strip())
    if isinstance(value, datetime):
        value = value.date()
    if not isinstance(value, date):
        raise InputError(f"{name} must be a date such as 2027-01-31, not {quoted(value)}")
    if not limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR:
        years = f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}"
        raise InputError(f"{name} must lie in the years {years}, not on {value}")
    return value


def as_dates(name: str, value: object) -> tuple[date, date]:
    """The first and the last of one date, or of a pair."""
    pair = value if isinstance(value, list | tuple) and len(value) == 2 else (value, value)
    first, last = (as_date(name, each) for each in pair)
    if last < first:
        raise InputError(f"{name} ends on {last}, before it begins on {first}")
    return first, last


def as_when(name: str, value: Any) -> When:
    if isinstance(value, str | date):
        return as_date(name, value)
    return exact_hours(name, value, 0, limits.LATEST_HOUR)


def as_weekdays(values: object) -> tuple[str, ...]:
    """In the week's order, from names such as "Mon" or "monday"."""
    found = set()
    for value in as_list("days", values):
        text = str(value).strip().lower()
        days = [day for day, name in enumerate(_FULL_NAMES) if name.startswith(text)]
        if len(days) != 1 or len(text) < 2:
            raise InputError(f"days must be among {listing(WEEKDAYS)}, not {quoted(value)}")
        found.add(days[0])
    if not found:
        raise InputError("days must name at least one weekday")
    return tuple(WEEKDAYS[day] for day in sorted(found))
