"""Builds the general problem from a project's rows: pools, summaries, progress and dates."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.calendar import WEEKDAYS, Calendar, Dates
from gpu_aco.model.errors import InputError, listing, refusal
from gpu_aco.model.hours import MINUTES, WHOLE, Units, hours_text, minutes_of
from gpu_aco.model.outline import Outline
from gpu_aco.model.rows import Resource, Task, blaming
from gpu_aco.problem.availability import Availability, Axis
from gpu_aco.problem.general import NO_DUE, Arc, GeneralProblem
from gpu_aco.problem.speeds import Speeds
from gpu_aco.problem.staffing import Staff
from gpu_aco.problem.started_first import with_started_first
from gpu_aco.problem.timing import Timing


def expand(
    tasks: Sequence[Task], outline: Outline, staff: Staff, calendar: Calendar
) -> GeneralProblem:
    """Refuses contradictions, with their cause."""
    dates, work = Dates(calendar), [tasks[index] for index in outline.work]
    if len(work) * len(staff.ids) > limits.CELLS:
        raise InputError(f"tasks × resources is over the limit of {limits.CELLS:,}")
    people = [_availability(resource, dates) for resource in staff.resources]
    timing = Timing(tasks, outline, dates)
    work += timing.dummies
    speeds = Speeds(work, staff)
    own_minutes, percents = speeds.own_minutes, speeds.percents
    if own_minutes is not None:  # nobody makes a team quicker than the quickest
        own_minutes = np.maximum(own_minutes, speeds.minutes[:, None], dtype=np.int32)
    lengths = int(np.gcd.reduce(speeds.minutes if own_minutes is None else own_minutes, axis=None))
    tick = math.gcd(MINUTES, lengths, *timing.minutes(), *_minutes_in(people, dates))
    finer = (
        1 if percents is None else WHOLE // int(np.gcd.reduce(percents, axis=None, initial=WHOLE))
    )
    problem = GeneralProblem(
        units=Units(tick, staff.scale * finer),  # so that the pay for every share is whole
        hours=speeds.minutes // tick,
        own_hours=None if own_minutes is None else own_minutes // tick,
        percents=percents,
        releases=np.array(timing.releases, np.int64) // tick,
        finish_floors=np.array(timing.finish_floors, np.int64) // tick,
        dues=np.array([NO_DUE if due is None else due // tick for due in timing.dues], np.int64),
        needs=speeds.needs,
        predecessors=[
            [Arc(*ends, lag // tick) for ends, lag in arcs.items()] for arcs in timing.arcs
        ],
        salaries=staff.salaries * finer,
        availability=[person and person.scaled(1, tick) for person in people],
        rosters=staff.rosters,
        axis=Axis(-(-dates.day_minutes // tick), dates.weekdays, len(calendar.days)),
    )
    _refuse_cycles(problem, work)
    problem = with_started_first(problem, timing.started, dates.status // tick)
    _refuse_overflow(problem)
    return problem


def _availability(resource: Resource, dates: Dates) -> Availability | None:
    """In minutes. None for someone who works whenever the project does."""
    calendar = dates.calendar
    with blaming(resource):
        days = [day for day in calendar.days if day in (resource.days or WEEKDAYS)]
        hours = resource.hours_a_day or calendar.hours_a_day
        if not days:
            raise InputError(f"works on none of the project's days, {listing(calendar.days)}")
        if hours > calendar.hours_a_day:
            longest = hours_text(calendar.hours_a_day)
            raise InputError(
                f"works {hours_text(hours)} hours a day, and the project only {longest}"
            )
        away = [(dates.beginning(first), dates.end(last)) for first, last in resource.away]
    found = Availability.of((minutes_of(hours) * (day in days) for day in WEEKDAYS), away)
    full_time = len(days) == len(calendar.days) and hours == calendar.hours_a_day
    return None if full_time and not found.away else found


def _minutes_in(people: list[Availability | None], dates: Dates) -> Iterator[int]:
    for person in filter(None, people):
        yield from (dates.day_minutes, *person.daily)
        yield from (end for span in person.away for end in span)


def _refuse_cycles(problem: GeneralProblem, work: Sequence[Task]) -> None:
    if len(problem.order) < problem.tasks:
        before = [[arc.other for arc in arcs] for arcs in problem.predecessors]
        raise cycle_refusal(work, before, problem.order)


def cycle_refusal(tasks: Sequence[Task], before: list[list[int]], order: list[int]) -> InputError:
    """Names the tasks of one cycle among those that `order` could not reach."""
    blocked = set(range(len(tasks))) - set(order)
    path: dict[int, int] = {}
    task = min(blocked)
    while task not in path:
        path[task] = len(path)
        task = next(other for other in before[task] if other in blocked)
    cycle = [tasks[each] for each in list(path)[path[task] :]]
    names = listing([each.id for each in cycle], 50)
    return refusal(cycle[0].origin, f"a cycle of predecessors runs through tasks {names}")


def _refuse_overflow(problem: GeneralProblem) -> None:
    if problem.first_seat[-1] > limits.SEATS:
        raise InputError(f"the teams have more than the limit of {limits.SEATS:,} seats in all")
    if problem.horizon > limits.TOTAL_HOURS:
        raise InputError(
            f"one task after another, the project could take more than {limits.TOTAL_HOURS:,} "
            f"steps of {problem.units.tick} minutes: round the times to a coarser step"
        )
    if problem.highest_cost >= limits.SCALED_COST:
        raise InputError("costs would need over 15 digits: round the salaries or use a larger unit")
