"""Works out by how much each task can slip, by the backward pass of the critical path method."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from gpu_aco.problem.general import Arc
from gpu_aco.schedule.explanation.timetable import Timetable


def slack_of(table: Timetable) -> list[int]:
    """The minutes until the end moves or a task gets later, while teams and people's orders stay.

    Links and orders together can form circles, so a task is visited again when its limits fall.
    """
    problem = table.problem
    arcs = [problem.links_to(task) for task in range(problem.tasks)]
    for earlier, later in _in_turn(table):
        arcs[later].append(Arc(earlier, True, False, 0))
    dues = zip(problem.dues.tolist(), table.finishes, strict=True)
    limits = [[table.end, min(table.end, max(due, finish))] for due, finish in dues]
    latest = list(table.starts)
    waiting = [(-start, task) for task, start in enumerate(table.starts)]
    heapify(waiting)
    is_waiting = [True] * problem.tasks
    while waiting:
        is_waiting[task := heappop(waiting)[1]] = False
        span = _latest_span(table, task, *limits[task])
        latest[task] = span[0]
        for other, from_finish, to_finish, lag in arcs[task]:
            if (limit := span[to_finish] - lag) < limits[other][from_finish]:
                limits[other][from_finish] = limit
                if not is_waiting[other]:
                    is_waiting[other] = True
                    heappush(waiting, (-table.starts[other], other))
    return [last - start for last, start in zip(latest, table.starts, strict=True)]


def _in_turn(table: Timetable) -> Iterator[tuple[int, int]]:
    """Pairs of one person's tasks, of which the second is among the next after the first."""
    for tasks in table.tasks_of:
        starts = [table.starts[task] for task in tasks]
        for task in tasks:
            place, first_finish = bisect_left(starts, table.finishes[task]), math.inf
            while place < len(tasks) and starts[place] < first_finish:
                yield task, tasks[place]
                first_finish = min(first_finish, table.finishes[tasks[place]])
                place += 1


def _latest_span(table: Timetable, task: int, start: int, finish: int) -> tuple[int, int]:
    """The last that keeps both limits; it is never earlier than the task's own."""
    who, length, own = table.working[task], table.lengths[task], table.starts[task]

    def span_after(steps: int) -> tuple[int, int]:
        return table.problem.axis.span(who, own + steps * table.step, length)

    def is_too_late(steps: int) -> bool:
        span = span_after(steps)
        return span[0] > start or span[1] > finish

    most = max(min(start, finish - length) - own, 0) // table.step
    if is_too_late(most):
        most = max(bisect_left(range(most), True, key=is_too_late) - 1, 0)
    return span_after(most)
