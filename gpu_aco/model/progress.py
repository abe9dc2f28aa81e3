"""Says how far a project under way has come."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from gpu_aco.model.calendar import Calendar, Dates, When
from gpu_aco.model.hours import hours_of, minutes_of
from gpu_aco.model.rows import Task


def part_left(task: Task) -> float:
    """Of its hours. It is above 1 where more remains than was estimated."""
    return task.remaining / task.hours if task.remaining else 1 - task.done


def has_begun(task: Task, dates: Dates) -> bool:
    """Progress with no date shows that only in a project that has a status."""
    return task.done == 1 or task.started is not None or (dates.status > 0 and part_left(task) < 1)


def with_status(calendar: Calendar, tasks: Sequence[Task]) -> Calendar:
    """With no status of its own, it gets the day after the last actual date."""
    actual = [
        (when, ending)
        for task in tasks
        if task.started is not None or task.finished is not None
        for when, ending in ((task.started, False), (task.finished, True))
        if when is not None
    ]
    if calendar.status is not None or not actual:
        return calendar
    dates = Dates(calendar)

    def after(when: When, ending: bool) -> When:
        if isinstance(when, date):
            return when + timedelta(1)
        if calendar.start is None:
            return hours_of(minutes_of(when))
        return dates.date_of(minutes_of(when), ending=ending) + timedelta(1)

    return replace(calendar, status=max((after(*each) for each in actual), key=dates.beginning))
