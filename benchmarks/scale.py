"""Time and memory at ten and a hundred times the usual size."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.common import Setup, command, prose, table
from gpu_aco import generate, write
from gpu_aco.project.project import paper_problem_of

TITLE = "Large projects"


def measure(setup: Setup) -> Iterator[str]:
    rows, seconds = [], setup.amount(30, 2)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.def")
        for tasks in setup.amount([1000, 3000, 10_000], [1000]):
            write(generate(tasks, 200, 4 * tasks), path)
            run = command("solve", path, "--time-limit", seconds, "--json")
            gap = json.loads(run.output)["gap"]
            rows.append([f"{tasks:,}", f"{run.seconds:.1f}", f"{gap:.2%}", f"{run.megabytes:.0f}"])
        write(project := generate(1000, 40, 4000), path)
        run = command("front", path, "--time-limit", setup.amount(8, 2), "--json")
    yield prose(f"""These are generated projects of the paper's kind, with 200 resources and four
        relations a task. Each is a whole process of `solve --time-limit {seconds}`.""")
    yield table(["tasks", "seconds", "gap to the bound", "MB"], rows)
    found, problem = json.loads(run.output), paper_problem_of(project)
    points = found["points"]
    gap = sum(point["cost"] / point["cost_bound"] - 1 for point in points) / len(points)
    yield prose(f"""`front` on 1,000 tasks and 40 resources takes {run.seconds:.1f} s and
        {run.megabytes:.0f} MB as a whole process. Its {len(points)} points are {gap:.2%} above
        their bounds on average, and run from {points[0]["duration"]} hours (bound
        {found["lower_bound"]}) to a cost of {points[-1]["cost"]} (least
        {problem.units.money(problem.least_cost)}).""")
