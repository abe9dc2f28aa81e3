"""What the pheromone adds to the local search."""

from collections.abc import Iterator

import numpy as np

from benchmarks.common import Setup, projects, prose, table
from gpu_aco import Settings, generate, grid, run_study
from gpu_aco.study.results import reader_of
from gpu_aco.study.statistics.inference import wilcoxon

TITLE = "What the pheromone adds"


def measure(setup: Setup) -> Iterator[str]:
    everything = projects(path for paths in setup.sets.values() for path in paths)
    screen = run_study(
        everything, Settings(method="hantco-ls", max_iterations=20, seed=1), repeats=1
    )
    hard = [p for p, row in zip(everything, screen.summary(), strict=True) if not row["optimal"]]
    repeats, iterations, rows = setup.amount(2, 1), setup.amount(30, 10), []
    sets = {"hard": hard, "`d36`": projects(setup.d36)}
    sets["multi-skill teams"] = projects(
        path
        for paths in setup.teams.values()
        for path in paths[::5]
        if path.suffix in (".dzn", ".msrcp")
    )
    sets["generated, with teams"] = [
        generate(60, 12, seed=seed, rules="teams") for seed in range(setup.amount(10, 2))
    ]
    sets["flexible job shops"] = projects(
        path for paths in setup.teams.values() for path in paths if path.suffix == ".fjs"
    )
    sets["generated, with speeds"] = [
        generate(60, 12, seed=seed, rules="efficiency,hours-by")
        for seed in range(setup.amount(10, 2))
    ]
    for name, weight in [
        ("hard", 1),
        ("`d36`", 0.9),
        ("multi-skill teams", 1),
        ("generated, with teams", 1),
        ("generated, with teams", 0.8),
        ("flexible job shops", 1),
        ("generated, with speeds", 1),
        ("generated, with speeds", 0.8),
    ]:
        if not (instances := sets[name]):
            continue
        most = iterations if name in ("hard", "`d36`") else iterations // 3
        settings = grid(method="hantco-ls", weight=weight, alpha=[1, 0], max_iterations=most)
        series = reader_of(run_study(instances, settings, repeats=repeats)).series
        gaps = np.array([s.gaps(s.runs["objective"]).mean() for s in series]).reshape(-1, 2)
        counts = [(gaps[:, who] < gaps[:, 1 - who]).sum() for who in (0, 1)]
        p = wilcoxon(gaps[:, 0] - gaps[:, 1])[0]
        rows.append(
            [
                f"{name}, w = {weight}",
                len(gaps),
                *(f"{gap:.3%}" for gap in gaps.mean(axis=0)),
                *counts,
                f"{p:.2g}",
            ]
        )
    yield prose(f"""`hantco-ls` as it is, and with `--alpha 0`, which draws every move blindly: the
        mean gap to the bound of {repeats} runs of {iterations} iterations, or a third of
        that for the rules beyond the paper's. The hard instances
        are those whose duration 20 iterations with another seed do not prove; w is duration's
        weight. p is Wilcoxon's exact one, over instances. Of the multi-skill team
        families, every fifth instance is taken.""")
    yield table(["set", "instances", "with", "without", "better with", "better without", "p"], rows)
