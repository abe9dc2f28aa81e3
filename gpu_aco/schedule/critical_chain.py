"""Finds the chain of tasks, by links or by shared people, that decides a schedule's end."""

from bisect import bisect_right

from gpu_aco.model.arrays import Ints
from gpu_aco.problem.general import GeneralProblem


def critical_chain(
    problem: GeneralProblem, teams: list[list[int]], starts: Ints, finishes: Ints
) -> list[int]:
    """From the first task to the last. The times are in minutes."""
    if not problem.tasks:
        return []
    problem, begins, ends = problem.in_minutes, starts.tolist(), finishes.tolist()
    hours = [problem.length(task, team) for task, team in enumerate(teams)]
    done_by: dict[int, list[tuple[int, int]]] = {}
    for task in finishes.argsort(kind="stable").tolist():
        for person in teams[task] if hours[task] else ():
            done_by.setdefault(person, []).append((ends[task], task))

    def cause(task: int) -> int | None:
        """What the task starts right after, but for hours in which its team does not work."""
        who = problem.working(teams[task]) if hours[task] else None
        limits = []  # on its start and on its finish, and whose they are
        for arc in sorted(problem.predecessors[task]):
            time = (ends if arc.from_finish else begins)[arc.other] + arc.lag
            limits.append((0, time, arc.other) if arc.to_finish else (max(time, 0), 0, arc.other))
        for person in teams[task] if hours[task] else ():
            if at := bisect_right(done_by[person], begins[task], key=lambda pair: pair[0]):
                limits.append((done_by[person][at - 1][0], 0, done_by[person][at - 1][1]))
        for start, finish, other in limits:
            earliest = problem.axis.span_ending(who, start, hours[task], finish)[0]
            if earliest == begins[task] and other not in chain:
                return other
        return None

    chain = {(task := int(finishes.argmax())): None}
    while begins[task] and (before := cause(task)) is not None:
        chain[task := before] = None
    return list(reversed(chain))
