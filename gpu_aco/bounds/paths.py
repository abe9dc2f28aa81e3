"""Works out each task's head and tail: the least time before it and after it."""

from functools import cache
from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Ints
from gpu_aco.problem.availability import Availability
from gpu_aco.problem.base import per_problem
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.staffing import Needs

_MOST_CALENDARS = 8  # a role whose people have more is taken to work always


class HeadsAndTails(NamedTuple):
    """By task, in ticks. No schedule has less of any."""

    starts: Ints
    finishes: Ints
    after_start: Ints  # until the project's end
    after_finish: Ints


@per_problem
def heads_and_tails(problem: GeneralProblem) -> HeadsAndTails:
    hours = problem.hours.tolist()
    may_pause, may_stretch = problem.may_pause.tolist(), problem.may_stretch.tolist()
    starts, finishes = problem.releases.tolist(), problem.finish_floors.tolist()
    held_up = cache(lambda needs: _held_up_roles(problem, needs))
    for task in problem.order:
        start, finish = starts[task], finishes[task]
        for other, from_finish, to_finish, lag in problem.predecessors[task]:
            time = (finishes if from_finish else starts)[other] + lag
            start, finish = (start, max(finish, time)) if to_finish else (max(start, time), finish)
        if not may_stretch[task]:
            start = max(start, finish - hours[task])
        for people, rank in held_up(problem.needs[task]) if may_pause[task] else ():
            # A team is no quicker than the last member that it needs would be alone.
            spans = {who: problem.axis.span(who, start, hours[task]) for who in set(people)}
            start, alone = (sorted(spans[who][end] for who in people)[rank] for end in (0, 1))
            finish = max(finish, alone)
        starts[task], finishes[task] = start, max(finish, start + hours[task])

    after_start, after_finish = [0] * problem.tasks, [0] * problem.tasks
    for task in reversed(problem.order):
        for other, from_finish, to_finish, lag in problem.successors[task]:
            time = (after_finish if to_finish else after_start)[other] + lag
            own = after_finish if from_finish else after_start
            own[task] = max(own[task], time)
        after_start[task] = max(after_start[task], after_finish[task] + hours[task])
        if not may_stretch[task]:
            after_finish[task] = after_start[task] - hours[task]
    return HeadsAndTails(
        *(np.array(times, np.int64) for times in (starts, finishes, after_start, after_finish))
    )


def _held_up_roles(
    problem: GeneralProblem, needs: Needs
) -> list[tuple[list[Availability | None], int]]:
    """For each role that those who always work cannot fill: the calendars of its other people, and
    the rank among them of the last that it needs.
    """
    roles = [
        (np.flatnonzero(able), seats) for able, seats in zip(needs.able, needs.seats, strict=True)
    ]
    found = []
    for people, seats in roles + [(np.array([person]), 1) for person in needs.required]:
        limited = [problem.availability[p] for p in people[problem.limited[people]].tolist()]
        rank = seats - (len(people) - len(limited)) - 1
        if rank >= 0 and len(set(limited)) <= _MOST_CALENDARS:
            found.append((limited, rank))
    return found
