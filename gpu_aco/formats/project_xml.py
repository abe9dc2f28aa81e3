"""A schedule as Microsoft Project XML. Work is from 8 to 12 and 13 to 17, Monday to Friday."""

from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gpu_aco.model.errors import InputError
from gpu_aco.model.project import problem_of
from gpu_aco.model.rows import label_of
from gpu_aco.model.schedule import HOURS_PER_DAY, Schedule

_SHIFTS = [("08:00:00", "12:00:00"), ("13:00:00", "17:00:00")]
_NO_TIME = "PT0H0M0S"
_IN_HOURS, _PER_HOUR, _FINISH_TO_START, _START_NO_EARLIER_THAN = 5, 2, 1, 4


def moment(first_day: date, hour: int, *, ending: bool = False) -> str:
    """When a working hour begins, or with `ending` when the one before it ends."""
    days, within = divmod(hour - ending, HOURS_PER_DAY)
    weeks, weekday = divmod(min(first_day.weekday(), 5) + days, 5)
    try:
        day = first_day + timedelta(7 * weeks + weekday - first_day.weekday())
    except OverflowError:
        raise InputError("the schedule ends after the year 9999, so it has no dates") from None
    return datetime.combine(day, time(8 + within + (within >= 4) + ending)).isoformat()


def _add(parent: Element, tag: str, **fields: Any) -> Element:
    """Fields come in the order of the schema."""
    element = SubElement(parent, tag)
    for name, value in fields.items():
        SubElement(element, name).text = str(value)
    return element


def render(schedule: Schedule, first_day: date) -> str:
    project, problem = schedule.project, problem_of(schedule.project)
    root = _add(
        Element("document"),
        "Project",
        SaveVersion=14,
        Name=project.name,
        Title=project.name,
        ScheduleFromStart=1,
        StartDate=moment(first_day, 0),
        FinishDate=moment(first_day, schedule.duration, ending=schedule.duration > 0),
        CalendarUID=1,
        DefaultStartTime=_SHIFTS[0][0],
        DefaultFinishTime=_SHIFTS[1][1],
        MinutesPerDay=60 * HOURS_PER_DAY,
        MinutesPerWeek=300 * HOURS_PER_DAY,
        DaysPerMonth=20,
    )
    root.set("xmlns", "http://schemas.microsoft.com/project")
    week = _add(
        _add(_add(root, "Calendars"), "Calendar", UID=1, Name="Standard", IsBaseCalendar=1),
        "WeekDays",
    )
    for day in range(1, 8):  # from Sunday
        weekday = _add(week, "WeekDay", DayType=day, DayWorking=int(1 < day < 7))
        if 1 < day < 7:
            shifts = _add(weekday, "WorkingTimes")
            for begins, ends in _SHIFTS:
                _add(shifts, "WorkingTime", FromTime=begins, ToTime=ends)
    tasks, resources, assignments = (
        _add(root, tag) for tag in ("Tasks", "Resources", "Assignments")
    )
    for uid, resource in enumerate(project.resources, 1):
        rate = {"StandardRate": resource.salary, "StandardRateFormat": _PER_HOUR}
        _add(
            resources,
            "Resource",
            UID=uid,
            ID=uid,
            Name=label_of(resource),
            Type=1,
            MaxUnits=1,
            **rate,
        )
    for uid, (task, start) in enumerate(
        zip(project.tasks, schedule.starts.tolist(), strict=True), 1
    ):
        finish = moment(first_day, start + task.hours, ending=start + task.hours > 0)
        begin, work = moment(first_day, start) if task.hours else finish, f"PT{task.hours}H0M0S"
        # The constraint holds each task where it is: links alone would let resources overlap.
        element = _add(
            tasks,
            "Task",
            UID=uid,
            ID=uid,
            Name=label_of(task),
            Type=0,
            OutlineLevel=1,
            Start=begin,
            Finish=finish,
            Duration=work,
            DurationFormat=_IN_HOURS,
            Work=work,
            Milestone=int(not task.hours),
            ActualDuration=_NO_TIME,
            RemainingDuration=work,
            RemainingWork=work,
            ConstraintType=_START_NO_EARLIER_THAN,
            ConstraintDate=begin,
        )
        for before in problem.predecessors[uid - 1]:
            _add(element, "PredecessorLink", PredecessorUID=before + 1, Type=_FINISH_TO_START)
        who = {"UID": uid, "TaskUID": uid, "ResourceUID": schedule.assignment[uid - 1] + 1}
        _add(
            assignments,
            "Assignment",
            **who,
            ActualWork=_NO_TIME,
            Finish=finish,
            RemainingWork=work,
            Start=begin,
            Units=1,
            Work=work,
        )
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode") + "\n"
