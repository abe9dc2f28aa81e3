"""A schedule as Microsoft Project XML."""

from itertools import count
from pathlib import Path
from xml.etree.ElementTree import Element, indent, tostring

from gpu_aco.formats.cells.durations import WEEKS_A_MONTH
from gpu_aco.formats.output import write_text
from gpu_aco.formats.project_xml import codes
from gpu_aco.formats.project_xml.codes import Constraint
from gpu_aco.formats.project_xml.elements import add, add_calendar, clock, span
from gpu_aco.model.hours import WHOLE, minutes_of
from gpu_aco.model.rows import label_of, links_of
from gpu_aco.problem.availability import Availability
from gpu_aco.problem.speeds import minutes_by_person
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.bars import Bar, bars_of
from gpu_aco.schedule.schedule import Schedule

_PROJECT_CALENDAR = 1
_FOR_RESOURCE_NAMES = str.maketrans(",;[]", "  ()")  # Project lists assignments with these


def write_schedule(schedule: Schedule, path: Path) -> None:
    """The project must have a start date."""
    root = _Document(schedule).root
    indent(root)
    write_text(path, f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n')


class _Document:
    def __init__(self, schedule: Schedule) -> None:
        project, self._expansion = schedule.project, expansion_of(schedule.project)
        self._dates, self._end = self._expansion.dates, minutes_of(schedule.duration)
        self._problem = self._expansion.general_problem.in_minutes
        dates, week_days = self._dates, len(project.calendar.days)
        self.root = add(
            Element("document"),
            "Project",
            SaveVersion=14,
            Name=project.name,
            Title=project.name,
            ScheduleFromStart=1,
            StartDate=dates.moment(0),
            FinishDate=dates.moment(self._end, ending=True),
            CurrencyCode=codes.NO_CURRENCY,
            CalendarUID=_PROJECT_CALENDAR,
            DefaultStartTime=clock(dates.shifts[0][0]),
            DefaultFinishTime=clock(dates.shifts[-1][1]),
            MinutesPerDay=dates.day_minutes,
            MinutesPerWeek=dates.day_minutes * week_days,
            DaysPerMonth=WEEKS_A_MONTH * week_days,
            StatusDate=dates.moment(dates.status, ending=True) if dates.status else None,
        )
        self.root.set("xmlns", codes.NAMESPACE)
        self._calendars, self._tasks, self._resources, self._assignments = (
            add(self.root, tag) for tag in ("Calendars", "Tasks", "Resources", "Assignments")
        )
        self._calendar_uids, self._assignment_uids = count(_PROJECT_CALENDAR), count(1)
        self._add_calendar("Standard", None, IsBaseCalendar=1)
        self._add_resources()
        bars = bars_of(schedule)
        self._uids = {bar.task.id: uid for uid, bar in enumerate(bars, 1)}
        for bar in bars:
            self._add_task(bar)

    def _add_calendar(self, name: str, who: Availability | None, **fields: int) -> int:
        uid = next(self._calendar_uids)
        add_calendar(self._calendars, self._dates, who, self._end, UID=uid, Name=name, **fields)
        return uid

    def _add_resources(self) -> None:
        staff = self._expansion.staff
        for person, (id_, resource) in enumerate(zip(staff.ids, staff.resources, strict=True)):
            name = " ".join(f"{id_} {resource.name}".translate(_FOR_RESOURCE_NAMES).split())
            who = self._problem.availability[person]
            own = who and self._add_calendar(
                name, who, IsBaseCalendar=0, BaseCalendarUID=_PROJECT_CALENDAR
            )
            add(
                self._resources,
                "Resource",
                UID=person + 1,
                ID=person + 1,
                Name=name or f"Resource {person + 1}",
                Type=codes.WORK_RESOURCE,
                Group=", ".join(resource.skills) or None,
                MaxUnits=1,
                StandardRate=resource.salary,
                StandardRateFormat=codes.PER_HOUR,
                CalendarUID=own,
            )

    def _add_task(self, bar: Bar) -> None:
        """A constraint holds each task where it is, since links alone would let people overlap.

        Work that was done with no actual start is put right before the rest, or before the status.
        """
        task, uid, dates = bar.task, self._uids[bar.task.id], self._dates
        length = bar.finish - bar.start if bar.is_summary else self._whole_minutes(bar)
        length = max(length, bar.minutes)
        spent = 0 if bar.is_summary else length - bar.minutes
        finish = dates.moment(bar.finish, ending=not bar.held)
        resume = dates.moment(bar.start) if bar.start < bar.finish else finish
        start = (
            dates.moment((min(bar.start, dates.status) or bar.start) - spent) if spent else resume
        )
        if task.started is not None:
            start = dates.moment(dates.beginning(task.started))
        has_begun = not bar.is_summary and bool(spent or task.done or task.started is not None)
        pinned = not (bar.is_summary or task.done == 1 or spent)
        element = add(
            self._tasks,
            "Task",
            UID=uid,
            ID=uid,
            Name=label_of(task),
            Manual=0,
            Type=0,
            OutlineLevel=bar.depth + 1,
            Start=start,
            Finish=finish,
            Duration=span(length),
            DurationFormat=codes.HOURS_FORMAT,
            Work=None if bar.is_summary else span(_work(length, sum(bar.percents))),
            Stop=resume if spent else None,
            Resume=resume if spent else None,
            EffortDriven=0,
            Milestone=int(not length and not bar.is_summary),
            Summary=int(bar.is_summary),
            PercentComplete=100 if task.done == 1 else min(round(100 * spent / (length or 1)), 99),
            ActualStart=start if has_begun else None,
            ActualFinish=finish if task.done == 1 else None,
            ActualDuration=span(spent),
            RemainingDuration=span(length - spent),
            RemainingWork=None if bar.is_summary else span(_work(bar.minutes, sum(bar.percents))),
            ConstraintType=int(
                Constraint.START_NO_EARLIER_THAN if pinned else Constraint.AS_SOON_AS_POSSIBLE
            ),
            CalendarUID=self._team_calendar(bar),
            ConstraintDate=resume if pinned else None,
            Deadline=None if bar.due is None else self._dates.moment(bar.due, ending=True),
        )
        for link in links_of(task):
            add(
                element,
                "PredecessorLink",
                PredecessorUID=self._uids[link.task],
                Type=codes.LINK_TYPES.index(link.type),
                LinkLag=minutes_of(link.lag) * codes.LAG_UNITS_A_MINUTE,
                LagFormat=codes.HOURS_FORMAT,
            )
        for person, percent in zip(bar.team, bar.percents, strict=True):
            add(
                self._assignments,
                "Assignment",
                UID=next(self._assignment_uids),
                TaskUID=uid,
                ResourceUID=person + 1,
                ActualWork=span(_work(spent, percent)),
                Finish=finish,
                RemainingWork=span(_work(length, percent) - _work(spent, percent)),
                Start=start,
                Units=f"{percent / WHOLE:g}",
                Work=span(_work(length, percent)),
            )

    def _whole_minutes(self, bar: Bar) -> int:
        """With what is done. Project knows no speeds, so it is the length at the team's pace."""
        if not bar.team:
            return minutes_of(bar.task.hours)
        return int(minutes_by_person(bar.task, self._expansion.staff)[bar.team].max())

    def _team_calendar(self, bar: Bar) -> int | None:
        """Project would let each member work alone, so a team gets the hours that it shares."""
        if len(bar.team) < 2 or not bar.minutes or not (who := self._problem.working(bar.team)):
            return None
        near = [(begin, end) for begin, end in who.away if begin < bar.finish and end > bar.start]
        name = f"{codes.TEAM_CALENDAR} {self._uids[bar.task.id]}"
        return self._add_calendar(name, Availability.of(who.daily, near), IsBaseCalendar=1)


def _work(minutes: int, percent: int) -> int:
    return round(minutes * percent / WHOLE)
