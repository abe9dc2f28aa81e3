"""Holds the calendar, notes and faults that the readers of one Project file share."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from gpu_aco.formats.notes import Ignored
from gpu_aco.formats.project_xml import codes
from gpu_aco.formats.project_xml.calendars import Calendars, length
from gpu_aco.formats.project_xml.nodes import Node
from gpu_aco.model.calendar import Calendar, Dates, When
from gpu_aco.model.errors import Faults, InputError, refusal
from gpu_aco.model.hours import hours_of


class Context:
    def __init__(self, root: Node, start: date | None) -> None:
        self.faults, self.ignored = Faults(), Ignored()
        self.calendars = Calendars(root, self.ignored.add)
        self.calendar_uid = root.whole("CalendarUID", next(iter(self.calendars.nodes), -1))
        self.week = week = self.calendars.week(self.calendar_uid)
        if not week.is_even:
            self.ignored.add(root.origin, "that the project's working days differ in length")
        if any(
            length(shifts) not in (0, length(week.shifts[day.weekday()]))
            for day, shifts in week.exceptions.items()
        ):
            self.ignored.add(root.origin, "the project's dates with working hours of their own")
        if not root.whole("ScheduleFromStart", 1):
            self.ignored.add(root.origin, "scheduling back from the finish date")
        starts = (task.moment("Start") for task in root.all("Tasks", "Task"))
        first = start or root.moment("StartDate") or min(filter(None, starts), default=None)
        holidays = [day for day, shifts in week.exceptions.items() if not shifts]
        try:
            self.calendar = Calendar(first, week.days, hours_of(length(week.usual)), holidays)
        except InputError as error:
            raise refusal(root.origin, f"the project's calendar: {error}") from None
        self.dates = Dates(self.calendar)
        if first and (status := root.moment("StatusDate")):
            self.calendar = replace(self.calendar, status=self.when(self.minute(status)))
        elif root.text("CurrencyCode") == codes.NO_CURRENCY:  # our own actual dates imply no status
            self.calendar = replace(self.calendar, status=0)
        self.dates = Dates(self.calendar)

    def minute(self, moment: datetime) -> int:
        """On the project's axis."""
        day = moment.date()
        if self.dates.day_of(day + timedelta(1)) == self.dates.day_of(day):  # nobody works then
            return self.dates.beginning(day)
        return self.dates.beginning(day) + self.week.worked_before(moment)

    def when(self, minute: int, *, ending: bool = False) -> When:
        """A date where that says the same, since a date outlives a change of the start."""
        if minute > 0 and minute % self.dates.day_minutes == 0:
            return self.dates.date_of(minute, ending=ending)
        return hours_of(max(minute, 0))

    def actual(self, moment: datetime | None, *, ending: bool = False) -> When | None:
        """Unlike a limit, it may lie before the project's start."""
        if moment is None:
            return None
        minute = self.minute(moment)
        return self.when(minute, ending=ending) if minute > 0 else moment.date() if minute else 0
