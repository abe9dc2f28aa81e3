"""`front`: the whole trade-off between duration and cost."""

import time

import numpy as np

from gpu_aco.backends.choice import choose
from gpu_aco.backends.protocol import Job
from gpu_aco.formats.files import AnyPath, as_project
from gpu_aco.methods.local_search import spread
from gpu_aco.methods.settings import Settings
from gpu_aco.model import limits
from gpu_aco.model.arrays import Ints
from gpu_aco.model.project import Project, problem_of
from gpu_aco.model.schedule import verified
from gpu_aco.solver.clock import running
from gpu_aco.solver.tradeoff import Front, Point
from gpu_aco.solver.workspace import WEIGHTS, Workspace

_DEFAULT_SECONDS = 10
_FRONT_CELLS = 600_000  # points × tasks
_FIRST_STEPS = 6  # of annealing at each deadline in the first pass; each pass doubles them
_FRUITLESS_PASSES = 4


def front(
    project: Project | AnyPath,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    backend: str = "auto",
    threads: int | None = None,
    device: int = 0,
    encoding: str | None = None,
) -> Front:
    """The cheapest schedule found for every duration, from the shortest plan to the cheapest.

    It ends when more effort brings nothing, at the time limit (10 s by default), or on Ctrl-C.
    """
    Settings(seed=seed, time_limit=time_limit)  # checks them
    with running(time_limit or _DEFAULT_SECONDS) as clock:
        project = as_project(project, encoding)
        chosen = choose(backend, threads, device)
        workspace = Workspace(problem_of(project), chosen, clock, seed)
        archive, problem, bounds = workspace.archive, workspace.problem, workspace.bounds
        most = max(_FRONT_CELLS // problem.tasks, 20)
        # The bounds come first, while they have time.
        bounds.costs(spread(bounds.duration, int(archive.durations[-1]), most))
        if chosen.searchers:
            ends = workspace.searches(patience=workspace.stall).shorten(archive.plan(0))
            workspace.run([ends], 0.5)
            workspace.shorten_cheapest(0.6, patience=workspace.stall // 20 + 5)
            _fill(
                workspace, spread(int(archive.durations[0]), int(archive.durations[-1]), most), seed
            )
        else:
            workspace.sweep_weights(WEIGHTS)
        schedules = verified(project, *archive.plan(np.arange(len(archive.costs))))
        figures = (
            archive.durations,
            archive.costs / problem.scale,
            bounds.costs(archive.durations) / problem.scale,
        )
        points = tuple(map(Point, *(column.tolist() for column in figures), schedules))
        return Front(points, bounds.duration, chosen.name, clock.interrupted)


def _fill(workspace: Workspace, deadlines: Ints, seed: int) -> None:
    """Passes of colonies over the deadlines, with effort where the gap to the bound is widest."""
    archive, clock = workspace.archive, workspace.clock
    floors, chance = workspace.bounds.costs(deadlines), np.random.default_rng(seed)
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


def _visits(workspace: Workspace, deadlines: Ints, steps: Ints, passes: int) -> list[Job]:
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
