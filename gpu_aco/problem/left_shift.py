"""Shifts every task as far left as it can go with its team, while the others stand."""

from bisect import bisect_right

import numpy as np

from gpu_aco.model.arrays import Assignments, Starts
from gpu_aco.problem.general import GeneralProblem


def earliest_of(
    problem: GeneralProblem, task: int, starts: list[int], finishes: list[int]
) -> tuple[int, int]:
    """The start and the finish that a task's links and limits allow."""
    start, finish = int(problem.releases[task]), int(problem.finish_floors[task])
    for other, from_finish, to_finish, lag in problem.predecessors[task]:
        time = (finishes if from_finish else starts)[other] + lag
        if to_finish:
            finish = max(finish, time)
        else:
            start = max(start, time)
    return start, finish


def left_shifted(problem: GeneralProblem, assignment: Assignments, starts: Starts) -> Starts:
    """Of a feasible schedule. No task starts or finishes later than before.

    Tasks are placed again in order of start. Where one starts before its predecessor, that may
    have moved since, so the pass is repeated until nothing does.
    """
    teams, hours = problem.teams(assignment), problem.hours.tolist()
    working = [problem.working(team) for team in teams]
    begins, ends = starts.tolist(), problem.finishes(assignment, starts).tolist()
    again = True
    while again:
        again, placed = False, [False] * problem.tasks
        busy: list[list[int]] = [[] for _ in range(problem.resources)]
        for task in sorted(problem.order, key=begins.__getitem__):
            start, finish = earliest_of(problem, task, begins, ends)
            span = problem.axis.span_ending(working[task], start, hours[task], finish)
            members = [busy[person] for person in teams[task]] if hours[task] else []
            while (
                span[0] < begins[task]
                and (free := _free_from(members, *span, hours[task])) > span[0]
            ):
                span = problem.axis.span(working[task], free, hours[task])
            if span[0] < begins[task]:
                begins[task], ends[task] = span
                again |= any(placed[arc.other] for arc in problem.successors[task])
            placed[task] = True
            for times in members:
                _occupy(times, begins[task], ends[task])
    return np.array(begins, np.int64)


def _free_from(members: list[list[int]], start: int, finish: int, hours: int) -> int:
    """The start itself if all are free until the finish; else a time that none could start before.

    Each list holds the times at which someone becomes busy and free, in turn.
    """
    for times in members:
        at = bisect_right(times, start)
        if at % 2 or (at < len(times) and times[at] < finish):
            at |= 1
            while at + 1 < len(times) and times[at + 1] - times[at] < hours:
                at += 2
            return times[at]
    return start


def _occupy(times: list[int], start: int, finish: int) -> None:
    at = bisect_right(times, start)
    if at and times[at - 1] == start:  # it follows on without a gap
        times[at - 1] = finish
    else:
        times[at:at] = start, finish
