"""HAntCO beside our own tabu search and evolutionary algorithm, at equal evaluations."""

from collections.abc import Iterator

import numpy as np

from benchmarks.common import Setup, projects, prose, table
from gpu_aco import grid, run_study
from gpu_aco.study.results import reader_of
from gpu_aco.study.statistics.mode_comparison import ModeComparison

TITLE = "The paper's rivals"


def measure(setup: Setup) -> Iterator[str]:
    instances = projects(setup.d36[:: max(len(setup.d36) // 6, 1)][:6])
    for evaluations in setup.amount([5000, 50_000], [2000]):
        settings = grid(method=["hantco", "aco", "tabu", "ea"], max_evaluations=evaluations)
        comparison = ModeComparison(reader_of(run_study(instances, settings)).series)
        hantco, rows = next(iter(comparison.methods)), []
        for label, own in comparison.methods.items():
            gap = np.mean([series.gaps(series.runs["objective"]).mean() for series in own])
            record = "-" if label == hantco else str(comparison.record(label, hantco))
            rows.append([f"`{label.split()[0]}`", f"{gap:.1%}", record])
        yield prose(f"""Duration on {len(instances)} instances spread over `d36`, with 10 runs of
            {evaluations:,} evaluations:""")
        yield table(["method", "mean above the bound", "wins/ties/losses against `hantco`"], rows)
