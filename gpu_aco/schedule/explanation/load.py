"""Sums each person's hours of work by week, beside the hours that they are there."""

from bisect import bisect_right
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from gpu_aco.model import limits
from gpu_aco.model.hours import MINUTES, WHOLE, hours_of
from gpu_aco.schedule.explanation.timetable import Timetable


class WeekLoad(NamedTuple):
    resource: str
    week: int  # from 1, which has the project's start
    starts_on: date | None  # its Monday
    planned: float
    available: float


class Week(NamedTuple):
    number: int
    monday: date
    begin: int  # in minutes
    end: int


def weeks_of(table: Timetable) -> list[Week]:
    """From that of the status to that of the end; none where the table would be over its limit."""
    dates = table.expansion.dates
    count = (table.end - dates.status) / dates.day_minutes / len(dates.calendar.days)
    if count > limits.WEEKS or count * table.problem.resources > limits.WEEK_LOADS:
        return []
    first = dates.date_of(0)
    first -= timedelta(first.weekday())
    numbers = (
        (dates.date_of(at, ending=ending) - first).days // 7
        for at, ending in ((dates.status, False), (table.end, True))
    )
    low, high = numbers
    mondays = [first + timedelta(weeks=number) for number in range(low, high + 2)]
    edges = [
        max(dates.working_days_before(day) * dates.day_minutes, dates.status) for day in mondays
    ]
    return [Week(low + at + 1, mondays[at], *span) for at, span in enumerate(pairwise(edges))]


def load_of(table: Timetable) -> list[WeekLoad]:
    """By person, and then by week. A share counts as that part of its hours."""
    problem, weeks, found = table.problem, weeks_of(table), []
    begins, is_dated = [week.begin for week in weeks], table.project.calendar.start is not None
    for person, tasks in enumerate(table.tasks_of if weeks else ()):
        planned = [0] * len(weeks)  # in minutes × percent
        for task in tasks:
            start, finish = table.starts[task], table.finishes[task]
            for at in range(max(bisect_right(begins, start) - 1, 0), bisect_right(begins, finish)):
                span = min(finish, weeks[at].end), max(start, weeks[at].begin)
                planned[at] += problem.axis.present(table.working[task], *span) * problem.percent(
                    task, person
                )
        found += [
            WeekLoad(
                table.expansion.staff.ids[person],
                week.number,
                week.monday if is_dated else None,
                work / WHOLE / MINUTES if work % WHOLE else hours_of(work // WHOLE),
                hours_of(problem.axis.present(problem.availability[person], week.end, week.begin)),
            )
            for week, work in zip(weeks, planned, strict=True)
        ]
    return found
