"""Our ACO and HAntCO beside the paper's figures."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.common import Setup, projects, prose, table
from gpu_aco import grid, run_study
from gpu_aco.report.paper import paper_figure
from gpu_aco.schedule.schedule import HOURS_PER_DAY
from gpu_aco.study.results import reader_of
from gpu_aco.study.series import grouped

TITLE = "Fidelity to the paper"
_PAPERS_BALANCE = 0.111
_FILES_OVER_PAPER = 1.018  # the files' salaries give costs this much above the paper's


def measure(setup: Setup) -> Iterator[str]:
    modes, updates = ["duration", "balanced", "cost"], ["elite", "diff"]
    settings = grid(method="aco", mode=modes)
    settings += grid(method="hantco", mode=modes[::2], update=updates)
    low_floor: dict[str, Any] = {"method": "aco", "pheromone_min": 0.002}
    settings += grid(mode="cost", update=updates, **low_floor)
    settings += grid(weight=_PAPERS_BALANCE, **low_floor)
    settings += grid(mode="cost", update="diff", variety_threshold=0, **low_floor)
    settings += grid(method="heuristic", mode=modes[::2])
    study = run_study(projects(setup.d36), settings, repeats=10)
    rows = []
    for label, own in grouped(reader_of(study).series, lambda series: series.label).items():
        ratios = []
        for series in own:
            statistic = "best" if series.settings.method == "heuristic" else "mean"
            like = series.settings
            if like.weight == _PAPERS_BALANCE:
                like = replace(like, weight=None, mode="balanced")
            if paper := paper_figure(series.fingerprint, like, statistic):
                days = series.runs["duration"].mean() / HOURS_PER_DAY
                cost = series.runs["cost"].mean()
                ratios.append((days / paper[0], cost / paper[1] / _FILES_OVER_PAPER))
        figures = ["-"] * 3
        if ratios:
            days, costs = np.array(ratios).T
            figures = [f"{value:.3f}" for value in (days.mean(), days.max(), costs.mean())]
        rows.append([label, *figures])
    yield prose(f"""Each figure is our mean of 10 runs over the paper's mean, averaged over the
        {len(setup.d36)} instances of `d36`, so 1 is a match. The paper's costs are multiplied by
        {_FILES_OVER_PAPER}, and the weight {_PAPERS_BALANCE} is set against its balanced mode.
        [Methods](methods.md#how-we-read-the-paper) explains both.""")
    yield table(["method", "days", "days, worst instance", "cost"], rows)
