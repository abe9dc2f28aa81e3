"""Shifts every task as far left as it can go with its team, while the others stand."""

import numpy as np

from gpu_aco.model.arrays import Assignments, Starts
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.workload import Workload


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


def with_dummies(problem: GeneralProblem, assignment: Assignments, starts: Starts) -> Starts:
    """Adds the starts of the tasks after the given ones, each as early as its links allow."""
    if (given := len(starts)) == problem.tasks:
        return starts
    padded = np.pad(starts, (0, problem.tasks - given))
    begins, ends = padded.tolist(), problem.finishes(assignment, padded).tolist()
    for task in problem.order:
        if task >= given:
            begins[task] = ends[task] = max(earliest_of(problem, task, begins, ends))
    return np.array(begins, np.int64)


def left_shifted(problem: GeneralProblem, assignment: Assignments, starts: Starts) -> Starts:
    """Of a feasible schedule. No task starts or finishes later than before.

    Tasks are placed again in order of start. Where one starts before its predecessor, that may
    have moved since, so the pass is repeated until nothing does.
    """
    teams, hours = problem.teams(assignment), problem.lengths(assignment).tolist()
    working = [problem.working(team) for team in teams]
    begins, ends = starts.tolist(), problem.finishes(assignment, starts).tolist()
    again = True
    while again:
        again, placed = False, [False] * problem.tasks
        busy = [Workload() for _ in range(problem.resources)]
        for task in sorted(problem.order, key=begins.__getitem__):
            start, finish = earliest_of(problem, task, begins, ends)
            span = problem.axis.span_ending(working[task], start, hours[task], finish)
            members = [(busy[p], problem.percent(task, p)) for p in teams[task] if hours[task]]
            while (
                span[0] < begins[task]
                and (free := free_from(members, *span, hours[task])) > span[0]
            ):
                span = problem.axis.span(working[task], free, hours[task])
            if span[0] < begins[task]:
                begins[task], ends[task] = span
                again |= any(placed[arc.other] for arc in problem.successors[task])
            placed[task] = True
            for workload, percent in members:
                workload.occupy(begins[task], ends[task], percent)
    return np.array(begins, np.int64)


def free_from(members: list[tuple[Workload, int]], start: int, finish: int, hours: int) -> int:
    """The start itself if all have room for their percent; else a time that none starts before."""
    for workload, percent in members:
        if (free := workload.free_from(start, finish, hours, percent)) > start:
            return free
    return start
