"""Searches for the front of the paper's problem: first its ends, then the points between."""

import time

import numpy as np

from gpu_aco.backends.protocol import Job
from gpu_aco.methods.search.paper import PaperSearches, spaced_times
from gpu_aco.model import limits
from gpu_aco.model.arrays import Ints
from gpu_aco.solver.search.workspace import Workspace

_FIRST_STEPS = 6  # of annealing at each deadline in the first pass; each pass doubles them
_FRUITLESS_PASSES = 4


def search_paper_front(workspace: Workspace[PaperSearches], most_points: int) -> None:
    archive, bounds = workspace.archive, workspace.bounds
    # The bounds come first, while they have time.
    bounds.costs(spaced_times(bounds.duration, int(archive.durations[-1]), most_points))
    workspace.run([workspace.searches(patience=workspace.stall).shorten(archive.plan(0))], 0.5)
    workspace.shorten_cheapest(0.6, patience=workspace.stall // 20 + 5)
    _fill(
        workspace, spaced_times(int(archive.durations[0]), int(archive.durations[-1]), most_points)
    )


def _fill(workspace: Workspace[PaperSearches], deadlines: Ints) -> None:
    """Passes of colonies over the deadlines, with effort where the gap to the bound is widest."""
    archive, clock = workspace.archive, workspace.clock
    floors, chance = workspace.bounds.costs(deadlines), np.random.default_rng(workspace.seed)
    costs = archive.costs[archive.meeting(deadlines)]
    # Few deadlines, or few tasks, can afford long cycles from the start.
    least = max(_FIRST_STEPS, 100_000 / (len(deadlines) * (workspace.problem.tasks + 20)))
    passes = fruitless = 0
    pace = 0.0  # seconds a step
    while clock.left > 0.01 * clock.seconds and fruitless < _FRUITLESS_PASSES:
        gaps = (costs - floors) / np.maximum(costs, 1)
        if passes:  # whatever improves a deadline also improves the last one at the same cost
            gaps[:-1] *= costs[1:] < costs[:-1]
        if not gaps.any():
            return
        shares = np.minimum(gaps / gaps.mean(), 30) if passes else np.sign(gaps)
        if pace and (fitting := clock.left / (pace * shares.sum())) < 2 * least:
            least = max(fitting, _FIRST_STEPS)  # the last pass takes all the time that is left
        steps = np.where(chance.random(len(shares)) < shares, np.maximum(shares, 1) * least, 0)
        began = time.monotonic()
        workspace.run(_visits(workspace, deadlines, np.minimum(steps, 2**24).astype(int), passes))
        pace = (time.monotonic() - began) / max(steps.sum(), 1)
        archive.keep(np.array(sorted({0, *archive.meeting(deadlines).tolist()})))
        before, costs = costs, archive.costs[archive.meeting(deadlines)]
        fruitless = 0 if (costs < before).any() else fruitless + 1
        passes, least = passes + 1, 2 * least


def _visits(
    workspace: Workspace[PaperSearches], deadlines: Ints, steps: Ints, passes: int
) -> list[Job]:
    """A colony for each stretch of deadlines. The stretches take equal work."""
    archive, searchers = workspace.archive, workspace.backend.searchers
    colonies = min(3 * max(searchers, 2), 64)
    work = np.cumsum(steps)
    cuts = np.searchsorted(work, work[-1] * np.arange(1, colonies) / colonies)
    jobs = []
    for stretch in np.split(np.arange(len(deadlines)), cuts):
        targets = stretch[steps[stretch] > 0][:: -1 if passes % 2 else 1]
        if len(targets):
            efforts = steps[targets]
            efforts[0] *= 1 if passes else 20  # the first begins far from its deadline's best
            searches = workspace.searches(
                ants=-(-searchers // colonies), patience=limits.ITERATIONS
            )
            known = archive.plan(archive.meeting(deadlines[stretch]))
            jobs.append(searches.visit(known, deadlines[stretch], deadlines[targets], efforts))
    return jobs
