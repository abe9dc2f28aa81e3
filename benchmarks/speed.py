"""Schedules a second, and whole processes."""

from collections.abc import Iterator
from itertools import product
from statistics import median

import numpy as np

from benchmarks.common import Setup, command, has_gpu, projects, prose, table, timed
from gpu_aco import Project, generate
from gpu_aco.backends.choice import choose, cores
from gpu_aco.project.project import paper_problem_of
from gpu_aco.study.self_check import speed

TITLE = "Speed"


def measure(setup: Setup) -> Iterator[str]:
    by_size = sorted(projects(setup.d36), key=lambda p: (len(p.tasks), len(p.resources)))
    named = [p for p in by_size if p.name.endswith(("100_10_26_15", "200_40_91_15"))]
    sizes = [*(named or [by_size[0], by_size[-1]]), generate(1000, 40, 1000)]
    backends = {"numpy": choose("numpy"), "native, 1 thread": choose("native", 1)}
    backends[f"native, {cores()} threads"] = choose("native")
    if has_gpu():
        backends["cuda"] = choose("cuda")
    sizes = sizes[: setup.amount(3, 2)]
    samples: dict[tuple[str, str], list[float]] = {}
    for _, size, name in product(range(setup.amount(3, 1)), sizes, backends):
        found = speed(backends[name], size, setup.amount(0.4, 0.1))
        samples.setdefault((name, size.name), []).append(found.schedules_a_second)
    rates = {key: median(values) for key, values in samples.items()}
    yield prose("""Millions of schedules a second: plain ACO with ELITE, 12 ants and 300 iterations,
        with packing and checking included. Each is the median of three, taken in turn. The times
        after them are the best of five or more.""")
    yield table(
        ["backend", *(f"`{size.name}`" for size in sizes)],
        ([name, *(f"{rates[name, size.name] / 1e6:.3g}" for size in sizes)] for name in backends),
    )
    yield _evaluator(sizes[:2], {size.name: rates["native, 1 thread", size.name] for size in sizes})
    study = "run", "--instances", *setup.d36, "--repeats", 50, "--backend"
    runs = {
        f"`d36` × 50 on {backend}": command(*study, backend, tries=5)
        for backend in ["cuda"] * has_gpu() + ["native"]
    }
    yield table(
        ["whole process", "seconds", "MB"],
        ([name, f"{run.seconds:.2f}", f"{run.megabytes:.0f}"] for name, run in runs.items()),
    )
    yield "The paper took 30 to 270 s for each one of its runs."


def _evaluator(sizes: list[Project], colony: dict[str, float]) -> str:
    shares = []
    for size in sizes:
        evaluate = choose("native", 1).evaluator(problem := paper_problem_of(size))
        chances = np.random.default_rng(0).random((1000, *problem.capable.shape))
        rows = np.tile(np.where(problem.capable, chances, -1).argmax(axis=2), (10, 1))
        seconds = min(timed(evaluate, rows)[1] for _ in range(30))
        shares.append(f"{len(rows) / seconds / colony[size.name]:.2f} on `{size.name}`")
    return prose(
        "On one thread, batch evaluation of 10,000 rows has this share of that pace: "
        f"{', '.join(shares)}."
    )
