"""Searches for the front of the general problem: first its ends, then each deadline."""

import numpy as np

from gpu_aco.methods.search.general import GeneralSearches
from gpu_aco.methods.search.paper import spaced_times
from gpu_aco.model.arrays import Ints
from gpu_aco.problem.objective import COST, DURATION
from gpu_aco.solver.search.workspace import Workspace

_DEADLINES_A_PASS = 32
_FRUITLESS_PASSES = 4
_GROWTH = 1.5  # of the iterations at each deadline, from one pass to the next


def search_general_front(workspace: Workspace[GeneralSearches], most_points: int) -> None:
    archive, patience = workspace.archive, workspace.stall
    start = archive.plan(archive.best(DURATION))
    workspace.run([workspace.searches(patience=patience).shorten(start)], 0.45)
    workspace.shorten_cheapest(0.6, patience=patience // 4 + 2)
    chance, iterations, fruitless = np.random.default_rng(workspace.seed), 1.0, 0
    while workspace.clock.left and fruitless < _FRUITLESS_PASSES:
        archive.keep_least_late()
        before = archive.durations.tolist(), archive.costs.tolist(), archive.lateness[0]
        jobs = [
            workspace.searches(ants=1, max_iterations=int(iterations)).cheapen(
                archive.plan(archive.best(COST, deadline)), deadline
            )
            for deadline in chance.permutation(_deadlines(workspace))[:_DEADLINES_A_PASS].tolist()
        ]
        workspace.run(jobs)
        archive.keep_least_late()
        archive.keep(np.unique(archive.meeting(_thinned(archive.durations, most_points))))
        if before == (archive.durations.tolist(), archive.costs.tolist(), archive.lateness[0]):
            fruitless, iterations = fruitless + 1, iterations * _GROWTH
        else:
            fruitless, iterations = 0, iterations + 0.25


def _deadlines(workspace: Workspace[GeneralSearches]) -> Ints:
    """The deadlines at which a cheaper plan could lie: beside and between the points."""
    durations, bounds = workspace.archive.durations, workspace.bounds
    midway = (durations[1:] + durations[:-1]) // 2
    deadlines = np.unique([*durations - 1, *midway, durations[-1], workspace.problem.horizon])
    return deadlines[deadlines >= bounds.duration]


def _thinned(durations: Ints, most: int) -> Ints:
    return durations if len(durations) <= most else spaced_times(durations[0], durations[-1], most)
