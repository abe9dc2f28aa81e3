"""Adds the arcs by which tasks that have started go on before others can take their people."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from gpu_aco.model.arrays import Flags
from gpu_aco.model.hours import WHOLE
from gpu_aco.problem.general import Arc, GeneralProblem
from gpu_aco.problem.matching import seat_team
from gpu_aco.problem.staffing import Needs


def with_started_first(
    problem: GeneralProblem, started: Sequence[int], status: int
) -> GeneralProblem:
    """No task starts before a started one that it could take people from.

    A started task may have to wait: for an absence, or for another that has started. It then holds
    back only the tasks that cannot do without its people. One that a date holds, holds back none.
    """
    going = [task for task in started if problem.hours[task] and problem.releases[task] <= status]
    if not going:
        return problem
    exempt = _with_ancestors(problem, started)
    fresh = [task for task in problem.order if task not in exempt and problem.hours[task]]
    predecessors, added = [list(arcs) for arcs in problem.predecessors], set()
    load = np.array(
        [WHOLE * (problem.axis.stretch(who, status)[0] > status) for who in problem.availability],
        int,
    )
    for task in going:
        people, at_once = problem.eligible[task], _takes_a_team(problem, task, load)

        @cache
        def competes(needs: Needs, people: Flags = people, at_once: bool = at_once) -> bool:
            if at_once or people[list(needs.required)].any():
                return bool(people[needs.eligible].any())
            return seat_team(needs.able, needs.seats, np.flatnonzero(~people).tolist()) is None

        behind = {task}
        for other in fresh:
            arcs = problem.predecessors[other]
            if any(arc.other in behind and not arc.to_finish and arc.lag >= 0 for arc in arcs):
                behind.add(other)
            elif competes(problem.needs[other]):
                predecessors[other].append(Arc(task, False, False, 0))
                added.add((task, other))
                behind.add(other)
    return replace(problem, predecessors=predecessors, priority_arcs=frozenset(added))


def _takes_a_team(problem: GeneralProblem, task: int, load: np.ndarray) -> bool:
    """Whether people have room for it at once. If so, it is added to their load, in percent."""
    needs = problem.needs[task]
    order = dict.fromkeys([*needs.required, *needs.eligible.tolist()])
    free = [person for person in order if load[person] + problem.percent(task, person) <= WHOLE]
    team = seat_team(needs.able, needs.seats, free)
    if team is None or problem.predecessors[task] or not set(needs.required) <= set(team):
        return False
    for person in team:
        load[person] += problem.percent(task, person)
    return True


def _with_ancestors(problem: GeneralProblem, tasks: Sequence[int]) -> set[int]:
    found, waiting = set(tasks), list(tasks)
    while waiting:
        before = {arc.other for arc in problem.predecessors[waiting.pop()]} - found
        found |= before
        waiting += before
    return found
