"""Finds the whole trade-off between duration and cost."""

import numpy as np

from gpu_aco.project.project import Project, expansion_of, problem_of
from gpu_aco.schedule.schedule import verified
from gpu_aco.solver.exact.prover import FrontProof, Prover
from gpu_aco.solver.front.front import Front, Point
from gpu_aco.solver.options import SearchOptions
from gpu_aco.solver.search.general import open_workspace
from gpu_aco.solver.solution import EXACT, OWN_BOUND

# Points × tasks. Under all the rules, each schedule takes far longer to check.
_PAPER_CELLS, _GENERAL_CELLS = 600_000, 20_000
_LEAST_POINTS = 10


def front_of(project: Project, options: SearchOptions) -> Front:
    problem = problem_of(project)
    workspace = open_workspace(problem, options, options.clock)
    archive, bounds, units = workspace.archive, workspace.bounds, problem.units
    prover = Prover.for_a_front(workspace, options)
    cells = _GENERAL_CELLS if expansion_of(project).features else _PAPER_CELLS
    most_points = max(cells // max(problem.tasks, 1), _LEAST_POINTS)
    if prover:
        workspace.clock = options.clock.part(prover.search_share)
    workspace.search_front(most_points)
    workspace.clock = options.clock
    proofs = prover.prove_front() if prover else FrontProof(bounds.duration)
    workspace.left_shift(project)
    archive.keep_least_late()
    cost_bounds = np.maximum(bounds.costs(archive.durations), proofs.costs_at(archive.durations))
    points = [
        Point(schedule.duration, schedule.cost, units.money(bound), schedule)
        for schedule, bound in zip(verified(project, *archive.plan()), cost_bounds, strict=True)
    ]
    return Front(
        points=tuple(points),
        lower_bound=units.hours(proofs.shortest),
        backend=options.backend.name,
        interrupted=options.clock.interrupted,
        bound_by=EXACT if proofs.by_exact else OWN_BOUND,
    )
