"""Gives a schedule's tasks their dates, and lists its rows as files hold them."""

from datetime import date
from typing import NotRequired, TypedDict, cast

from gpu_aco.model.hours import minutes_of
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.schedule import Schedule, timetable_of


class RowRecord(TypedDict):
    """A row as files hold it. It has the dates only if its project has a start date."""

    task: str
    resource: str
    start: float
    finish: float
    share: NotRequired[float]  # where it is not 1
    starts_on: NotRequired[str]
    ends_on: NotRequired[str]


def dated_rows(schedule: Schedule) -> list[RowRecord]:
    rows = [
        cast(RowRecord, row._asdict() | ({} if row.share == 1 else {"share": row.share}))
        for row in schedule
    ]
    dates, held = expansion_of(schedule.project).dates, held_milestones(schedule)
    for row in rows if schedule.project.calendar.start else ():
        minutes = minutes_of(row["start"]), minutes_of(row["finish"])
        first, last = dates.span(*minutes, held=row["task"] in held)
        row["starts_on"], row["ends_on"] = first.isoformat(), last.isoformat()
    return rows


def held_milestones(schedule: Schedule) -> set[str]:
    """Those that a date or the status holds, also through others. They lie on that very date."""
    expansion = expansion_of(schedule.project)
    if not expansion.features or expansion.problem.hours.all():
        return set()
    problem, outline, dates = expansion.general_problem, expansion.outline, expansion.dates
    starts, tasks, held = timetable_of(schedule).starts, schedule.project.tasks, set[int]()
    for place in problem.order:
        if place >= len(expansion.work) or problem.hours[place]:
            continue
        index, start = outline.work[place], starts[place]
        limits = [tasks[each].not_before for each in (index, *outline.ancestors(index))]
        times = [dates.status, *(dates.beginning(d) for d in limits if isinstance(d, date))]
        times += [starts[arc.other] for arc in problem.predecessors[place] if arc.other in held]
        if start in times:
            held.add(place)
    return {expansion.work[place].id for place in held}


def first_and_last_day(schedule: Schedule) -> tuple[date, date]:
    expansion, end = expansion_of(schedule.project), minutes_of(schedule.duration)
    held = held_milestones(schedule)
    ends_held = bool(held) and any(
        row.task in held and minutes_of(row.start) == end for row in schedule
    )
    return expansion.dates.date_of(0), expansion.dates.date_of(end, ending=not ends_held)
