"""Time and memory at ten and a hundred times the usual size."""

import json
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from threading import Event

import numpy as np

from benchmarks.common import Setup, command, prose, table, timed
from gpu_aco import Settings, generate, read, write
from gpu_aco.backends.choice import choose
from gpu_aco.methods.search import Searches, greedy
from gpu_aco.model.bounds import Bounds
from gpu_aco.model.project import network_of

TITLE = "Large projects"


def measure(setup: Setup) -> Iterator[str]:
    rows, seconds = [], setup.amount(30, 2)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.def")
        for tasks in setup.amount([1000, 3000, 10_000], [1000]):
            write(generate(tasks, 200, 4 * tasks), path)
            reading, bounding, sweep = map(min, zip(*(_steps(path) for _ in range(3)), strict=True))
            run = command("solve", path, "--time-limit", seconds, "--json")
            steps = [f"{1000 * value:.3g}" for value in (reading, bounding, sweep)]
            gap = json.loads(run.output)["gap"]
            rows.append(
                [f"{tasks:,}", *steps, f"{run.seconds:.1f}", f"{gap:.2%}", f"{run.megabytes:.0f}"]
            )
        write(project := generate(1000, 40, 4000), path)
        run = command("front", path, "--time-limit", setup.amount(9, 2), "--json")
    yield prose(f"""Generated projects with 200 resources and four relations a task. A sweep is one
        schedule of the local search. `solve` is a whole process with `--time-limit {seconds}`.""")
    yield table(
        ["tasks", "reading, ms", "bounds, ms", "a sweep, ms", "`solve`, s", "gap", "MB"], rows
    )
    found, network = json.loads(run.output), network_of(project)
    points = found["points"]
    gap = sum(point["cost"] / point["cost_bound"] - 1 for point in points) / len(points)
    yield prose(f"""`front` on 1,000 tasks and 40 resources takes {run.seconds:.1f} s and
        {run.megabytes:.0f} MB as a whole process. Its {len(points)} points are {gap:.2%} above
        their bounds on average, and run from {points[0]["duration"]} hours (bound
        {found["lower_bound"]}) to a cost of {points[-1]["cost"]} (least
        {network.least_cost / network.scale}).""")


def _steps(path: Path) -> tuple[float, float, float]:
    project, reading = timed(read, path)
    network = network_of(project)
    bounds, building = timed(Bounds, network)
    bounding = building + timed(lambda: bounds.duration)[1]
    searches = Searches(
        network, bounds, Settings(method="hantco-ls", max_iterations=10), np.arange(1)
    )
    job = searches.shorten(greedy(network))
    job = replace(job, quest=replace(job.quest, goal=0))  # so that it cannot end early
    [(_, outcome)], searching = timed(list, choose("native", 1).run([job], Event()))
    return reading, bounding, searching / outcome.evaluations[0]
