"""Our ACO and HAntCO beside the paper's figures."""

from collections.abc import Iterator
from dataclasses import replace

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
    modes, updates = ["duration", "balanced", "cost"], ["elite", "diff", "all"]
    settings = grid(method=["aco", "hantco"], mode=modes, update=updates)
    settings += grid(method="aco", mode="cost", update=updates, pheromone_min=0.002)
    settings += grid(method="aco", weight=_PAPERS_BALANCE, update=updates, pheromone_min=0.002)
    settings += grid(
        method="aco",
        mode="cost",
        update="diff",
        pheromone_min=0.002,
        counter=0,
        variety_threshold=1,
    )
    settings += grid(
        method="aco", mode="cost", update="diff", pheromone_min=0.002, variety_threshold=0
    )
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
                days, cost = (
                    series.runs["duration"].mean() / HOURS_PER_DAY,
                    series.runs["cost"].mean(),
                )
                ratios.append((days / paper[0], cost / paper[1] / _FILES_OVER_PAPER))
        figures = ["-"] * 3
        if ratios:
            days, costs = np.array(ratios).T
            figures = [f"{value:.3f}" for value in (days.mean(), days.max(), costs.mean())]
        least = sum(series.runs["cost"].max() == series.least_cost for series in own)
        gap = np.mean([series.gaps(series.runs["objective"]).mean() for series in own])
        iterations = np.mean([series.runs["iterations"].mean() for series in own])
        rows.append([label, *figures, least, f"{gap:.1%}", f"{iterations:.0f}"])
    yield prose(f"""On `d36` with 10 repeats: our mean over the paper's mean, averaged over the
        {len(setup.d36)} instances, and for days also the worst instance. The paper's costs are
        multiplied by {_FILES_OVER_PAPER}. For ACO it prints only its best update, which all three
        of ours are set against. It has no balanced HAntCO, and none with ALL.
        The weight {_PAPERS_BALANCE} is set against its balanced mode.
        [Methods](methods.md) has our readings of it.""")
    header = ["method", "days", "worst days", "cost", "always at least cost", "above bound"]
    yield table([*header, "iterations"], rows)
