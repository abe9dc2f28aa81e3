"""Shares the time for one goal between our search and CP-SAT."""

import sys
from typing import NamedTuple

from gpu_aco.model import limits
from gpu_aco.solver.search.workspace import AnyWorkspace

_SMALL, _MEDIUM_WITH_TEAMS, _MEDIUM = 18, 35, 50  # in tasks
_LAST_SHARE, _LEAST_SHARE, _MOST_SHARE = 0.5, 0.08, 0.95  # of the time, for CP-SAT
_LONGEST_FIRST_SEARCH = 5  # seconds, so that a long time limit does not put off a quick proof
_LOADING_SECONDS = 0.6


class TimeShares(NamedTuple):
    patience: int  # of our first search, in iterations
    search_share: float  # of the time that is left, after which that ends even if it still gains
    exact_share: float  # of the time that is left then


def time_shares_for(workspace: AnyWorkspace) -> TimeShares:
    tasks = workspace.problem.tasks
    if tasks <= _SMALL:  # CP-SAT settles it, and needs only a fair plan to begin with
        return TimeShares(patience=6, search_share=0.12, exact_share=_MOST_SHARE)
    if workspace.suits_exact_solver:
        exact_share = 0.85 if tasks <= _MEDIUM else 0.5
        return TimeShares(workspace.stall, search_share=0.2, exact_share=exact_share)
    if tasks <= _MEDIUM_WITH_TEAMS:
        return TimeShares(workspace.stall, search_share=0.12, exact_share=0.4)
    return _exact_last(workspace)


def _exact_last(workspace: AnyWorkspace) -> TimeShares:
    """With teams, CP-SAT gains the more seldom the more tasks there are. Our search gains from
    every second, and loses its long cycles when it begins again.
    """
    seconds, loading = workspace.clock.seconds, loading_seconds() / workspace.clock.seconds
    exact = max(_LAST_SHARE * (_MEDIUM_WITH_TEAMS / workspace.problem.tasks) ** 3, _LEAST_SHARE)
    search = min(workspace.main_share - exact - loading, _LONGEST_FIRST_SEARCH / seconds)
    exact_share = min(exact / (1 - search - loading), _MOST_SHARE)
    return TimeShares(limits.ITERATIONS, max(search, 0), exact_share)


def loading_seconds() -> float:
    """What OR-Tools will take to load."""
    return 0 if "ortools" in sys.modules else _LOADING_SECONDS
