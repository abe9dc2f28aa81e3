"""How often small projects are proven, and cost at tight deadlines beside CP-SAT alone."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks import cpsat
from benchmarks.common import Setup, prose, table
from benchmarks.solvers import NAMES
from gpu_aco import Project, UnmetError, front, generate, solve

TITLE = "Proofs"


def measure(setup: Setup) -> Iterator[str]:
    count, rows = setup.amount(100, 5), []
    for rules in ("", "all"):
        outcomes = np.array([_proofs(_random(seed, 4, 16, rules)) for seed in range(count)])
        rows.append(["all rules" if rules else "the paper's", count, *outcomes.sum(axis=0)])
    yield prose("""Generated projects of 4 to 16 tasks: how many `solve` proves within 2 s. The
        deadline is a tenth above the shortest duration. Without the extra it gets 0.1 s, since
        more time cannot raise our bound.""")
    header = [f"{goal}: {name}" for name, goal in product(NAMES[:2], ("duration", "deadline"))]
    yield table(["problem", "projects", *header], rows)
    points = front(Path(__file__).parents[1] / "examples/webshop", exact=True).points
    yield prose(f"""With the extra, `front` proves {sum(p.cost <= p.cost_bound for p in points)} of
        the {len(points)} points of `examples/webshop`.""")
    yield from _tight(setup.amount(119, 5), seconds=1)


def _random(seed: int, fewest: int, most: int, rules: str = "") -> Project:
    chance = np.random.default_rng(seed)
    tasks = int(chance.integers(fewest, most + 1))
    resources, relations = int(chance.integers(2, 7)), int(chance.integers(tasks // 2, tasks + 3))
    return generate(tasks, resources, relations, seed=seed, rules=rules)


def _proofs(project: Project) -> list[bool]:
    shortest = solve(project, time_limit=2, exact=True)
    deadline = int(1.1 * shortest.duration) + 1
    found = [shortest.optimal, solve(project, deadline=deadline, time_limit=2, exact=True).optimal]
    for limit in (None, deadline):
        try:
            found.append(solve(project, deadline=limit, time_limit=0.1, exact=False).optimal)
        except UnmetError:
            found.append(False)
    return found


def _tight(count: int, seconds: float) -> Iterator[str]:
    found = []
    for seed in range(count):
        project = _random(seed, 12, 42)
        deadline = int(1.03 * solve(project, time_limit=0.1, exact=False).duration)
        ours = solve(project, deadline=deadline, time_limit=seconds, exact=True)
        alone = cpsat.for_one_person_tasks(project, seconds, deadline)
        found.append((ours.cost, alone.value, ours.optimal, alone.value <= alone.bound))
    ours, alone, *proven = np.array(found).T
    excess = f", by {np.max(ours / alone - 1):.2%} at most" * bool((ours > alone).any())
    yield prose(f"""On {count} generated projects of 12 to 42 tasks, with a deadline 3% above the
        shortest plan and {seconds} s, `solve` with the extra is cheaper than CP-SAT alone on
        {(ours < alone).sum()} and dearer on {(ours > alone).sum()}{excess}. It proves
        {proven[0].sum():.0f}, and CP-SAT alone {proven[1].sum():.0f}.""")
