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
from gpu_aco.backends.protocol import Job
from gpu_aco.bounds.paper import Bounds
from gpu_aco.methods.paper.colony import colony_job
from gpu_aco.methods.search.paper import PaperSearches, greedy
from gpu_aco.problem.paper import PaperProblem
from gpu_aco.project.project import paper_problem_of

TITLE = "Large projects"


def measure(setup: Setup) -> Iterator[str]:
    rows, seconds = [], setup.amount(30, 2)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.def")
        for tasks in setup.amount([1000, 3000, 10_000], [1000]):
            write(generate(tasks, 200, 4 * tasks), path)
            times = map(min, zip(*(_steps(path, tasks) for _ in range(3)), strict=True))
            steps = [f"{1000 * value:.3g}" for value in times]
            run = command("solve", path, "--time-limit", seconds, "--json")
            gap = json.loads(run.output)["gap"]
            rows.append(
                [f"{tasks:,}", *steps, f"{run.seconds:.1f}", f"{gap:.2%}", f"{run.megabytes:.0f}"]
            )
        write(project := generate(1000, 40, 4000), path)
        run = command("front", path, "--time-limit", setup.amount(8, 2), "--json")
    yield prose(f"""Generated projects with 200 resources and four relations a task. Steps are in
        milliseconds: an iteration of HAntCO, and a sweep, which is one schedule of the local
        search. With 200 resources a sweep grows faster than the tasks, since ever more of them lie
        on late paths and get more tries; with 20, that holds at every size. `solve` is a whole
        process with `--time-limit {seconds}`.""")
    header = ["reading", "bounds", "iteration", "sweep", "sweep, 20 resources"]
    yield table(["tasks", *header, "`solve`, s", "gap", "MB"], rows)
    found, problem = json.loads(run.output), paper_problem_of(project)
    points = found["points"]
    gap = sum(point["cost"] / point["cost_bound"] - 1 for point in points) / len(points)
    yield prose(f"""`front` on 1,000 tasks and 40 resources takes {run.seconds:.1f} s and
        {run.megabytes:.0f} MB as a whole process. Its {len(points)} points are {gap:.2%} above
        their bounds on average, and run from {points[0]["duration"]} hours (bound
        {found["lower_bound"]}) to a cost of {points[-1]["cost"]} (least
        {problem.units.money(problem.least_cost)}).""")


def _steps(path: Path, tasks: int) -> tuple[float, ...]:
    project, reading = timed(read, path)
    problem = paper_problem_of(project)
    bounding = timed(lambda: Bounds(problem).duration)[1]
    colony = colony_job(problem, Settings(max_iterations=100), np.arange(1))
    crowded = paper_problem_of(generate(tasks, 20, 4 * tasks))
    return reading, bounding, _each(colony, "iterations"), _sweep(problem), _sweep(crowded)


def _sweep(problem: PaperProblem) -> float:
    settings = Settings(method="hantco-ls", max_iterations=10)
    job = PaperSearches(problem, Bounds(problem), settings, np.arange(1)).shorten(greedy(problem))
    return _each(replace(job, search=replace(job.search, goal=0)), "evaluations")  # no early end


def _each(job: Job, count: str) -> float:
    [(_, outcome)], seconds = timed(list, choose("native", 1).run([job], Event()))
    return seconds / getattr(outcome, count)[0]
