"""The elements that a schedule is written with: fields, lengths of time and calendars."""

from datetime import date, datetime
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from gpu_aco.formats.project_xml.codes import DAILY, day_type
from gpu_aco.model.calendar import WEEKDAYS, Dates
from gpu_aco.model.hours import MINUTES
from gpu_aco.problem.availability import Availability


def add(parent: Element, tag: str, **fields: Any) -> Element:
    """Fields come in the order of the schema. Those that are None are left out."""
    element = SubElement(parent, tag)
    for name, value in fields.items():
        if value is not None:
            text = value.isoformat() if isinstance(value, datetime) else str(value)
            SubElement(element, name).text = text
    return element


def span(minutes: int) -> str:
    return f"PT{minutes // MINUTES}H{minutes % MINUTES}M0S"


def clock(minute: int) -> str:
    return f"{minute // MINUTES % 24:02}:{minute % MINUTES:02}:00"


def add_calendar(
    parent: Element, dates: Dates, who: Availability | None, until: int, **fields: Any
) -> None:
    """The project's working time, or within it that of a person or a team, up to a minute."""
    calendar, day = add(parent, "Calendar", **fields), dates.day_minutes
    daily = who.daily if who else (day,) * len(WEEKDAYS)
    week = add(calendar, "WeekDays")
    for weekday in sorted(range(len(WEEKDAYS)), key=day_type):
        minutes = daily[weekday] * (WEEKDAYS[weekday] in dates.calendar.days)
        element = add(week, "WeekDay", DayType=day_type(weekday), DayWorking=int(minutes > 0))
        _add_times(element, dates, [(0, minutes)] * (minutes > 0))
    exceptions: dict[date, list[tuple[int, int]]] = {each: [] for each in dates.calendar.holidays}
    for begin, end in who.away if who else ():
        for index in range(begin // day, -(-min(end, until + day) // day)):
            today = dates.date_of(index * day)
            working = exceptions.get(today, [(0, daily[today.weekday()])])
            gap = begin - index * day, end - index * day
            parts = (p for a, b in working for p in ((a, min(b, gap[0])), (max(a, gap[1]), b)))
            exceptions[today] = [(a, b) for a, b in parts if a < b]
    listed = add(calendar, "Exceptions") if exceptions else calendar
    for today, working in sorted(exceptions.items()):
        element = add(listed, "Exception", EnteredByOccurrences=0)
        add(element, "TimePeriod", FromDate=f"{today}T00:00:00", ToDate=f"{today}T23:59:00")
        rest = {"Occurrences": 1, "Type": DAILY, "DayWorking": int(bool(working))}
        element.extend(add(Element("fields"), "Exception", **rest))
        _add_times(element, dates, working)


def _add_times(parent: Element, dates: Dates, working: list[tuple[int, int]]) -> None:
    """Of spans in a day's working minutes, on the clock."""
    times, worked = add(parent, "WorkingTimes") if working else parent, 0
    for opens, closes in dates.shifts:
        for begin, end in working:
            first, last = max(opens + begin - worked, opens), min(opens + end - worked, closes)
            if first < last:
                add(times, "WorkingTime", FromTime=clock(first), ToTime=clock(last))
        worked += closes - opens
