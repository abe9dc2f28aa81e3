"""Finds cumulative and disjunctive constraints that hold whoever is chosen for the tasks.

By Hall's theorem, tasks can be staffed together just if no set of people has fewer members than
there are seats that only they can fill. It is enough to look at unions of the roles' people.
"""

from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.model.hours import WHOLE
from gpu_aco.problem.general import GeneralProblem

# Fewer of any only makes the model weaker. More make each of CP-SAT's steps slower.
_MOST_UNIONS = 1024
_MOST_CUMULATIVES = 20
_MOST_CLIQUES = 30


class Cumulative(NamedTuple):
    """Tasks that draw on one set of people."""

    heads: dict[int, int]  # by task: the seats that only these people can fill
    people: int


class Bottlenecks(NamedTuple):
    cumulatives: list[Cumulative]
    cliques: list[list[int]]  # of tasks, no two of which can overlap


def bottlenecks_of(problem: GeneralProblem) -> Bottlenecks:
    sets = _unions(problem)
    outside = (~sets).astype(np.float32).T
    seats = {
        needs: np.array(needs.seats, np.int64) @ (needs.able @ outside == 0)
        for needs in problem.kinds
    }
    heads = np.array([seats[needs] for needs in problem.needs]) * (problem.hours > 0)[:, None]
    if problem.percents is not None:  # a seat that may be a share holds nobody whole
        heads = np.maximum(heads - (problem.percents < WHOLE) @ sets.T.astype(np.int64), 0)
    sizes = sets.sum(axis=1)
    crowded = heads.sum(axis=0) > sizes
    heads, sizes = heads[:, crowded], sizes[crowded]
    return Bottlenecks(_cumulatives(problem, heads, sizes), _cliques(problem, heads, sizes))


def _unions(problem: GeneralProblem) -> Flags:
    """Set × person: everyone who has a role, then each role's people, and unions of ever more."""
    roles = {able.tobytes(): able for needs in problem.kinds for able in needs.able}
    table = np.array(list(roles.values()), bool).reshape(len(roles), problem.resources)
    sets = {people.tobytes(): people for people in [table.any(axis=0), *table]}
    growing = list(roles.values())
    for people in growing:
        if len(sets) >= _MOST_UNIONS:
            break
        for union in people | table:
            if union.tobytes() not in sets:
                sets[union.tobytes()] = union
                growing.append(union)
    return np.array(list(sets.values()))


def _cumulatives(problem: GeneralProblem, heads: Ints, sizes: Ints) -> list[Cumulative]:
    """Those with the most hours for each person, unless one of them implies it."""
    kept: list[int] = []
    for column in np.argsort(-(problem.hours @ heads) / sizes, kind="stable").tolist():
        implied = heads[:, [column]] * sizes[kept] <= heads[:, kept] * sizes[column]
        if not implied.all(axis=0).any():
            kept.append(column)
        if len(kept) == _MOST_CUMULATIVES:
            break
    return [
        Cumulative(
            {task: count for task, count in enumerate(heads[:, column].tolist()) if count},
            int(sizes[column]),
        )
        for column in kept
    ]


def _cliques(problem: GeneralProblem, heads: Ints, sizes: Ints) -> list[list[int]]:
    """Cliques, each grown greedily from the longest pair that clashes and is in none so far."""
    hours, linked = problem.hours, _in_sequence(problem)
    clash = np.array([(heads > sizes - own).any(axis=1) for own in heads])
    np.fill_diagonal(clash, False)
    apart = (clash | linked) & np.outer(hours > 0, hours > 0)
    pair_hours = (clash & ~linked) * (hours + hours[:, None])
    cliques: list[list[int]] = []
    while pair_hours.any() and len(cliques) < _MOST_CLIQUES:
        clique = list(divmod(int(pair_hours.argmax()), problem.tasks))
        while (fitting := apart[clique].all(axis=0)).any():
            company = 1 + apart[:, fitting].sum(axis=1)
            clique.append(int(np.argmax(fitting * hours * company)))
        pair_hours[np.ix_(clique, clique)] = 0
        cliques.append(clique)
    return cliques


def _in_sequence(problem: GeneralProblem) -> Flags:
    """Task × task: whether links make one finish before the other starts."""
    after = np.zeros((problem.tasks, problem.tasks), bool)
    for task in problem.order:
        for other, from_finish, to_finish, lag in problem.predecessors[task]:
            if from_finish and not to_finish and lag >= 0:
                after[task] |= after[other]
                after[task, other] = True
    return after | after.T
