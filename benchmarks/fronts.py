"""Fronts beside their bound, and beside NSGA-II's."""

from collections.abc import Iterator

import numpy as np

from benchmarks.common import Setup, projects, prose, table
from gpu_aco import Project, front
from gpu_aco.bounds.paper import Bounds
from gpu_aco.model.arrays import Ints
from gpu_aco.project.project import paper_problem_of

TITLE = "Fronts"


def measure(setup: Setup) -> Iterator[str]:
    from benchmarks import nsga

    seconds = setup.amount(1, 0.5)
    methods = {
        "`front`": lambda p: np.array(
            [(x.duration, x.cost) for x in front(p, time_limit=seconds, exact=False).points]
        ),
        "pymoo's NSGA-II": lambda p: nsga.points(p, seconds),
    }
    rows = []
    for name, method in methods.items():
        gap, met, short, cheap = np.array([_judge(p, method(p)) for p in projects(setup.d36)]).T
        rows.append(
            [
                name,
                f"{gap.mean():.3%}",
                f"{gap.max():.3%}",
                f"{met.mean():.1%}",
                int(short.sum()),
                int(cheap.sum()),
            ]
        )
    yield prose(f"""On the {len(setup.d36)} instances of `d36`, with {seconds} s each. For every
        whole deadline from the duration bound to where the cost bound reaches the least cost, the
        gap is that of the cheapest point which meets it; deadlines that no point meets are left
        out, in the method's favour. NSGA-II has 200 individuals, both priority rules among them,
        our native evaluation, and credit for every schedule that it tried. It uses one core;
        `front` uses all.""")
    yield table(
        ["method", "mean gap", "worst instance", "deadlines met", "shortest end", "cheapest end"],
        rows,
    )


def _judge(project: Project, points: Ints) -> tuple[float, float, bool, bool]:
    problem = paper_problem_of(project)
    bounds = Bounds(problem)
    deadlines = np.arange(bounds.duration, bounds.within(problem.least_cost) + 1)
    durations, costs = points[points[:, 0].argsort()].T
    rows = np.searchsorted(durations, deadlines, side="right") - 1
    gaps = np.minimum.accumulate(costs)[rows] * problem.units.scale / bounds.costs(deadlines) - 1
    least = problem.units.money(problem.least_cost)
    return (
        gaps[rows >= 0].mean(),
        np.mean(rows >= 0),
        durations[0] == bounds.duration,
        costs.min() == least,
    )
