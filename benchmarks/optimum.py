"""Proven optima, beside CP-SAT, the paper and later papers."""

import json
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from itertools import compress
from pathlib import Path

import numpy as np

from benchmarks import cpsat
from benchmarks.common import Setup, command, load, projects, prose, table, timed
from benchmarks.solvers import BOUND, NAMES, VALUE, answers, proven
from gpu_aco import Settings, grid, run_study, solve
from gpu_aco.model.arrays import Flags
from gpu_aco.project.project import paper_problem_of
from gpu_aco.report.paper import paper_figure
from gpu_aco.schedule.schedule import HOURS_PER_DAY

TITLE = "Shortest schedules"


def measure(setup: Setup) -> Iterator[str]:
    yield from _d36(setup)
    yield from _beside_cpsat(setup)
    seconds = setup.amount(1, 0.5)
    gaps = [
        solve(p, mode="balanced", time_limit=seconds, exact=False).gap for p in projects(setup.d36)
    ]
    yield prose(f"""With {seconds} s each on `d36` and no extra, balanced mode ends
    {np.mean(gaps):.3%} above its bound on average, and {max(gaps):.2%} at worst.""")


def _d36(setup: Setup) -> Iterator[str]:
    instances = projects(setup.d36)
    run = command(
        "run",
        "--instances",
        *setup.d36,
        "--method",
        "hantco-ls",
        "--repeats",
        1,
        "--backend",
        "native",
        "--json",
    )
    summary = json.loads(run.output)["summary"]
    many = run_study(instances, Settings(method="hantco-ls"), repeats=5)
    bounds = {row["instance"]: row["lower_bound"] for row in many.summary()}
    at_bound = sum(each["duration"] == bounds[each["instance"]] for each in many.runs())
    yield prose(f"""`run --method hantco-ls --repeats 1` proves
        {sum(r["optimal"] for r in summary)} of the {len(summary)} `d36` instances optimal
        ({sum(r["best_duration"] for r in summary):,} hours in all) in {run.seconds:.2f} s as a
        whole process. With 5 repeats, {at_bound} of {len(many.runs())} runs end at the bound.""")
    public = json.loads(Path(__file__).with_name("later_papers.json").read_text())
    prints = [paper_problem_of(project).fingerprint for project in instances]
    if not all(key in public for key in prints):
        return
    papers = grid(method=["aco", "hantco", "heuristic"], update=["elite", "diff"])
    durations = {
        "the paper's best (whole days × 8)": [
            HOURS_PER_DAY * min(paper_figure(key, s, "best")[0] for s in papers) for key in prints
        ],
        "our `hantco`, best of 50": [
            row["best_duration"] for row in run_study(instances, repeats=50).summary()
        ],
        "the better of DEGR and GRASP, from later papers": [public[key] for key in prints],
        "our `hantco-ls`, one run": [row["best_duration"] for row in summary],
    }
    optima = np.array(list(bounds.values()))
    yield table(
        ["on `d36`", "mean above the bound", "at the bound"],
        (
            [name, f"{np.mean(found / optima - 1):.2%}", (found <= optima).sum()]
            for name, found in durations.items()
        ),
    )


def _beside_cpsat(setup: Setup) -> Iterator[str]:
    seconds, rows = setup.amount(3, 1), []
    found = {
        name: answers(paths, seconds, cpsat.for_one_person_tasks)
        for name, paths in setup.sets.items()
    }
    found["all"] = everything = np.concatenate(list(found.values()))
    for name, own in found.items():
        gaps = (own[..., VALUE] / own[..., BOUND].max(axis=1, keepdims=True) - 1).mean(axis=0)
        rows.append([name, len(own), *proven(own).sum(axis=0), *(f"{gap:.3%}" for gap in gaps)])
    yield prose(f"""`solve` with and without the `exact` extra, beside CP-SAT alone (OR-Tools
        {version("ortools")}), each with {seconds} s and all cores. CP-SAT has load constraints and
        our greedy start. The gap is to the highest of the three bounds.""")
    header = [f"{what}: {who}" for what in ("proven", "mean gap") for who in NAMES]
    yield table(["set", "instances", *header], rows)
    paths = [path for own in setup.sets.values() for path in own]

    def named(which: Flags, solver: int, column: int) -> str:
        figures = zip(
            paths, everything[:, 0, VALUE], everything[:, solver, column], which, strict=True
        )
        return (
            ", ".join(f"`{p.stem}` ({a:g} against {b:g})" for p, a, b, shown in figures if shown)
            or "none"
        )

    durations = everything[..., VALUE]
    yield prose(f"""With the extra, these stay above their bound:
        {named(~proven(everything)[:, 0], 0, BOUND)}. Longer than without it:
        {named(durations[:, 0] > durations[:, 1], 1, VALUE)}. Longer than by CP-SAT alone:
        {named(durations[:, 0] > durations[:, 2], 2, VALUE)}.""")
    yield from _given_longer(compress(paths, ~proven(everything)[:, 0]), setup.amount(60, 2))


def _given_longer(paths: Iterable[Path], seconds: float) -> Iterator[str]:
    rows = []
    for path in paths:
        found, took = timed(solve, load(path), time_limit=seconds, exact=True)
        rows.append([f"`{path.stem}`", found.duration, found.bound, f"{took:.0f}"])
    if rows:
        yield prose(f"The open ones again, with {seconds} s each:")
        yield table(["instance", "hours", "bound", "seconds"], rows)
