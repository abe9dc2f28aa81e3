"""The field's measure of a search: how good it is after so many decoded schedules."""

from collections.abc import Iterator

import numpy as np

from benchmarks.common import Setup, projects, prose, table
from gpu_aco import Settings, run_study

TITLE = "At equal work"


def measure(setup: Setup) -> Iterator[str]:
    budgets, repeats, rows = setup.amount([1000, 5000, 50_000], [1000]), setup.amount(10, 2), []
    for family, paths in setup.teams.items():
        if not (paths := [path for path in paths if path.name in setup.published]):
            continue
        published, gaps = np.array([setup.published[path.name] for path in paths]), []
        for budget in budgets:
            settings = Settings(method="hantco-ls", max_evaluations=budget)
            summary = run_study(projects(paths), settings, repeats=repeats).summary()
            gaps.append(np.mean([row["mean_duration"] for row in summary] / published - 1))
        rows.append([family, len(paths), *(f"{gap:+.2%}" for gap in gaps)])
    if rows:
        yield prose(f"""`hantco-ls` with `--max-evaluations`, which counts every decoded schedule,
            forward or backward. Each figure is the mean of {repeats} runs on each instance, over
            the published best. It does not depend on the machine. Papers give such figures for
            whole sets, and these are samples.""")
        yield table(["family", "instances", *(f"{budget:,} schedules" for budget in budgets)], rows)
