"""Proven optima, beside CP-SAT, the paper and the best public results."""

import json
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import numpy as np

from benchmarks import cpsat
from benchmarks.common import Setup, command, load, projects, prose, table, timed
from benchmarks.cpsat import Answer
from gpu_aco import Settings, grid, run_study, solve
from gpu_aco.model.project import problem_of
from gpu_aco.model.schedule import HOURS_PER_DAY
from gpu_aco.report.paper import paper_figure

TITLE = "Shortest schedules"


def measure(setup: Setup) -> Iterator[str]:
    yield from _d36(setup)
    yield from _beside_cpsat(setup)
    seconds = setup.amount(2, 0.5)
    gaps = [solve(p, mode="balanced", time_limit=seconds).gap for p in projects(setup.d36)]
    cheapest = [solve(p, mode="cost", time_limit=seconds) for p in projects(setup.d36)]
    yield prose(f"""With {seconds} s each on `d36`, balanced mode ends {np.mean(gaps):.3%} above its
        bound on average, and {max(gaps):.2%} at worst. Cost mode has the least cost on
        {sum(each.optimal for each in cheapest)} of {len(gaps)}.""")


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
    many = run_study(instances, Settings(method="hantco-ls"), repeats=20)
    bounds = {row["instance"]: row["lower_bound"] for row in many.summary()}
    at_bound = sum(each["duration"] == bounds[each["instance"]] for each in many.runs())
    yield prose(f"""`run --method hantco-ls --repeats 1` proves
        {sum(r["optimal"] for r in summary)} of the {len(summary)} `d36` instances optimal
        ({sum(r["best_duration"] for r in summary):,} hours in all) in {run.seconds:.2f} s as a
        whole process. With 20 repeats, {at_bound} of {len(many.runs())} runs end at the bound.""")
    public = json.loads(Path(__file__).with_name("best_public.json").read_text())
    prints = [problem_of(project).fingerprint for project in instances]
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
        "the best in public repositories": [public[key] for key in prints],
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
    seconds, rows, lost, unproven = setup.amount(3, 1), [], [], []
    pairs: dict[str, list[tuple[Answer, Answer]]] = {name: [] for name in setup.sets}
    for name, paths in setup.sets.items():
        for path in paths:
            solution, took = timed(solve, load(path), time_limit=seconds)
            ours, theirs = (
                Answer(solution.duration, solution.lower_bound, took),
                cpsat.shortest(load(path), seconds),
            )
            pairs[name].append((ours, theirs))
            if theirs.duration < ours.duration:
                lost.append(f"`{path.stem}` ({theirs.duration} against our {ours.duration})")
            elif theirs.bound == theirs.duration and not solution.optimal:
                unproven.append(f"`{path.stem}`")
    pairs["all"] = [pair for own in pairs.values() for pair in own]
    for name, own in pairs.items():
        both = np.array(own)  # instance × solver × (duration, bound, seconds)
        proven = both[..., 0] == both[..., 1]
        gaps = (both[..., 0] / both[..., 1].max(axis=1, keepdims=True) - 1).mean(axis=0)
        times = [both[proven[:, who], who, 2] for who in (0, 1)]
        medians = [f"{np.median(each):.2f}" if len(each) else "-" for each in times]
        rows.append(
            [name, len(own), *proven.sum(axis=0), *(f"{gap:.3%}" for gap in gaps), *medians]
        )
    yield prose(f"""`solve` beside CP-SAT (OR-Tools {version("ortools")}), each with {seconds} s and
        all cores. CP-SAT has load constraints and our greedy start. The gap is to the higher of the
        two bounds. Seconds are the median of those proven; ours include lowering the cost
        afterwards.""")
    header = [
        f"{what}: {who}" for what in ("proven", "mean gap", "seconds") for who in ("ours", "CP-SAT")
    ]
    yield table(["set", "instances", *header], rows)
    yield prose(f"""Where we lose. CP-SAT finds a shorter schedule on: {", ".join(lost) or "none"}.
        It proves an optimum that we reach but cannot prove, since our bound is lower, on:
        {", ".join(unproven) or "none"}.""")
