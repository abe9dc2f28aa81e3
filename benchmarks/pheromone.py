"""What the pheromone adds to the local search."""

from collections.abc import Iterator

import numpy as np

from benchmarks.common import Setup, projects, prose, table
from gpu_aco import Settings, grid, run_study
from gpu_aco.study.results import reader_of
from gpu_aco.study.statistics.inference import friedman

TITLE = "What the pheromone adds"


def measure(setup: Setup) -> Iterator[str]:
    everything = projects(path for paths in setup.sets.values() for path in paths)
    screen = run_study(
        everything, Settings(method="hantco-ls", max_iterations=20, seed=1), repeats=1
    )
    hard = [p for p, row in zip(everything, screen.summary(), strict=True) if not row["optimal"]]
    repeats, iterations, rows = setup.amount(6, 2), setup.amount(60, 10), []
    sets = {"hard": hard, "`d36`": projects(setup.d36)}
    for name, weight in [("hard", 1), ("hard", 0.9), ("`d36`", 0.9), ("`d36`", 0.5)]:
        if not (instances := sets[name]):
            continue
        settings = grid(method="hantco-ls", weight=weight, alpha=[1, 0], max_iterations=iterations)
        series = reader_of(run_study(instances, settings, repeats=repeats)).series
        gaps = np.array([s.gaps(s.runs["objective"]).mean() for s in series]).reshape(-1, 2)
        counts = [(gaps[:, who] < gaps[:, 1 - who]).sum() for who in (0, 1)]
        p = friedman(gaps)[2]
        rows.append(
            [
                f"{name}, w = {weight}",
                len(gaps),
                *(f"{gap:.3%}" for gap in gaps.mean(axis=0)),
                *counts,
                "-" if p is None else f"{p:.2g}",
            ]
        )
    yield prose(f"""`hantco-ls` as it is, and with `--alpha 0`, which draws every move blindly: the
        mean gap to the bound of {repeats} runs of {iterations} iterations. The hard instances
        are those whose duration 20 iterations with another seed do not prove; w is duration's
        weight. p is Friedman's, over instances.""")
    yield table(["set", "instances", "with", "without", "better with", "better without", "p"], rows)
