"""Raises the duration bound where whole tasks cannot fill someone's time (subset sum)."""

from bisect import bisect_left
from functools import reduce

from gpu_aco.model.arrays import Flags
from gpu_aco.problem.paper import PaperProblem

_MOST_TASKS = 16  # whoever can do more is taken to fill any time, which nearly always holds
_MOST_TICKS = 2**16  # since sums are the bits of an integer


def packed_duration(problem: PaperProblem, people: Flags, bound: int) -> int:
    """The first duration from the bound on in which these people can hold the whole tasks that only
    they can do, if each could have the pick of them.
    """
    if bound > _MOST_TICKS:
        return bound
    own = ~(problem.capable & ~people).any(axis=1)
    hours, capable = problem.hours[own], problem.capable[own][:, people]
    few = capable.sum(axis=0) <= _MOST_TASKS
    work, others = int(hours.sum()), int((~few).sum())
    sums = [_subset_sums(hours[column].tolist()) for column in capable.T[few]]

    def fits(duration: int) -> bool:
        return others * duration + sum(_highest(each, duration) for each in sums) >= work

    # Nobody loses more than the longest task's time.
    return bound + bisect_left(range(bound, bound + hours.max(initial=0)), True, key=fits)


def _subset_sums(hours: list[int]) -> int:
    return reduce(lambda sums, more: sums | sums << more, hours, 1)


def _highest(sums: int, limit: int) -> int:
    return (sums & ((2 << limit) - 1)).bit_length() - 1
