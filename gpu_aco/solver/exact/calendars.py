"""Lists when a team with a calendar can start a task, and how long that then takes."""

from collections.abc import Iterator
from itertools import chain, combinations
from math import comb

from gpu_aco.problem.availability import Availability, Axis, together
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.matching import seat_team


def calendars_of(problem: GeneralProblem, task: int) -> dict[Availability, list[int]]:
    """The task's eligible people who do not always work, by their calendar."""
    found: dict[Availability, list[int]] = {}
    for person in problem.needs[task].eligible.tolist() if problem.may_pause[task] else ():
        if who := problem.availability[person]:
            found.setdefault(who, []).append(person)
    return found


def lengths_of(problem: GeneralProblem, task: int) -> list[int]:
    """All the ticks that a team could work on the task."""
    own = [] if problem.own_hours is None else problem.own_hours[task].tolist()
    return sorted({int(problem.hours[task]), *own})


def count_mixes(problem: GeneralProblem, task: int) -> int:
    """Each counts once for each length."""
    calendars, seats = len(calendars_of(problem, task)), sum(problem.needs[task].seats)
    count = sum(comb(calendars, size) for size in range(1, min(calendars, seats) + 1))
    return count * len(lengths_of(problem, task))


def mixes(problem: GeneralProblem, task: int) -> Iterator[tuple[Availability, ...]]:
    """Each set of calendars whose people can fill the task's seats, with those who always work."""
    needs, people = problem.needs[task], calendars_of(problem, task)
    always = needs.eligible[~problem.limited[needs.eligible]].tolist()
    for size in range(min(len(people), sum(needs.seats)) + 1):
        for mix in combinations(people, size):
            if seat_team(needs.able, needs.seats, chain(always, *map(people.__getitem__, mix))):
                yield mix


def starts_by_span(
    axis: Axis, mix: tuple[Availability, ...], ticks: int, first: int, last: int
) -> dict[int, list[list[int]]]:
    """For each time that the work can take, the ranges of starts from first to last that give it.

    The span stays the same while both the start and the finish move within a stretch of work.
    """
    who, found = together(mix), dict[int, list[list[int]]]()
    if who and not any(who.daily[day] for day in axis.weekdays[-axis.week_days :]):
        return found
    while first <= last and (span := axis.span(who, first, ticks))[0] <= last:
        start, finish = span
        room = min(
            axis.stretch(who, start)[1] - 1 - start, axis.stretch(who, finish - 1)[1] - finish
        )
        found.setdefault(finish - start, []).append([start, min(start + room, last)])
        first = start + room + 1
    return found
