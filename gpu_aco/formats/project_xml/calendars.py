"""Project's calendars, read as a working week and days off."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from gpu_aco.formats.project_xml.codes import BY_DAY_COUNT, DAILY, WEEKLY, YEARLY, day_type
from gpu_aco.formats.project_xml.nodes import Node
from gpu_aco.model.calendar import WEEKDAYS
from gpu_aco.model.errors import quoted, refusal
from gpu_aco.model.hours import MINUTES

Shifts = tuple[tuple[int, int], ...]  # of a day, in minutes on the clock
Ignore = Callable[[str, str], None]  # is told a place, and what is ignored there

_USUAL: Shifts = ((8 * MINUTES, 12 * MINUTES), (13 * MINUTES, 17 * MINUTES))
_DAY = 24 * MINUTES
_EXCEPTION_DAY_TYPE = 0


@dataclass
class Week:
    """A calendar, with all that it inherits."""

    shifts: list[Shifts] = field(default_factory=lambda: [_USUAL] * 5 + [()] * 2)  # from Monday
    exceptions: dict[date, Shifts] = field(default_factory=dict)

    @property
    def days(self) -> list[str]:
        return [name for name, shifts in zip(WEEKDAYS, self.shifts, strict=True) if shifts]

    @property
    def usual(self) -> Shifts:
        return Counter(filter(None, self.shifts)).most_common(1)[0][0] if self.days else ()

    @property
    def is_even(self) -> bool:
        return len({length(shifts) for shifts in self.shifts if shifts}) < 2

    def worked_before(self, moment: datetime) -> int:
        """The minutes of its day."""
        clock = moment.hour * MINUTES + moment.minute
        return sum(min(max(clock - begin, 0), end - begin) for begin, end in self.usual)


def length(shifts: Shifts) -> int:
    return sum(end - begin for begin, end in shifts)


class Calendars:
    def __init__(self, root: Node, ignore: Ignore) -> None:
        self.nodes = {node.whole("UID"): node for node in root.all("Calendars", "Calendar")}
        self._ignore = ignore

    def week(self, uid: int) -> Week:
        chain: dict[int, Node] = {}
        while uid in self.nodes and uid not in chain:
            chain[uid] = self.nodes[uid]
            uid = chain[uid].whole("BaseCalendarUID", -1)
        week = Week()
        for node in reversed(chain.values()):
            self._apply(node, week)
        return week

    def _apply(self, node: Node, week: Week) -> None:
        """Newer files list their exceptions twice: in the old way with a period for each time that
        they recur, and in the new way with a rule.
        """
        by_type = {day_type(weekday): weekday for weekday in range(len(WEEKDAYS))}
        spelled_out = []
        for day in node.all("WeekDays", "WeekDay"):
            if (kind := day.whole("DayType")) == _EXCEPTION_DAY_TYPE:
                spelled_out.append(day)
            elif kind in by_type:
                week.shifts[by_type[kind]] = _shifts(day, week.shifts[by_type[kind]])
        for exception in [*spelled_out, *node.all("Exceptions", "Exception")]:
            if (days := _days_of(exception)) is not None:
                week.exceptions |= dict.fromkeys(days, _shifts(exception, week.usual))
            elif not spelled_out:
                name = quoted(exception.text("Name"))
                self._ignore(exception.origin, f"the recurring calendar exception {name}")
        for special in node.all("WorkWeeks", "WorkWeek"):
            self._ignore(special.origin, f"the special work weeks of {quoted(node.text('Name'))}")


def _shifts(day: Node, inherited: Shifts) -> Shifts:
    if not day.whole("DayWorking"):
        return ()
    times = [each for each in day.all("WorkingTimes", "WorkingTime") if each.text("FromTime")]
    spans = [(_clock(each, "FromTime"), _clock(each, "ToTime")) for each in times]
    shifts = sorted((begin, end if end > begin else _DAY) for begin, end in spans)
    return tuple(shifts) or inherited or _USUAL


def _clock(node: Node, tag: str) -> int:
    if not (found := re.match(r"([01]?\d|2[0-4]):([0-5]\d)", node.text(tag))):
        raise refusal(node.origin, f"{tag} must read like 08:00:00, not {quoted(node.text(tag))}")
    return int(found[1]) * MINUTES + int(found[2])


def _days_of(exception: Node) -> list[date] | None:
    """None if it recurs by a rule that is not known here."""
    period = next(exception.all("TimePeriod"), exception)
    first, last = period.moment("FromDate"), period.moment("ToDate")
    if not (first and last):
        return None
    days = [first.date() + timedelta(n) for n in range((last.date() - first.date()).days + 1)]
    kind, every = exception.whole("Type", DAILY), max(exception.whole("Period", 1), 1)
    if kind in (DAILY, BY_DAY_COUNT) or len(days) == 1:
        return days[::every]
    if kind == YEARLY:
        wanted = exception.whole("Month") + 1, exception.whole("MonthDay")
        return [day for day in days if (day.month, day.day) == wanted]
    if kind == WEEKLY and every == 1:
        bits = exception.whole("DaysOfWeek")
        return [day for day in days if bits >> (day_type(day.weekday()) - 1) & 1]
    return None
