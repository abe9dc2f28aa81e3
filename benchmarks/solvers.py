"""The shortest schedule three ways: by us with the exact extra, by us without, and by CP-SAT."""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from benchmarks.common import load, timed
from benchmarks.cpsat import Answer
from gpu_aco import Project, solve
from gpu_aco.model.arrays import Floats

NAMES = ("with `exact`", "without", "CP-SAT alone")
VALUE, BOUND, SECONDS = range(3)


def answers(
    paths: Iterable[Path], seconds: float, alone: Callable[[Project, float], Answer]
) -> Floats:
    """Instance × solver × (duration, bound, seconds). Each instance is logged as it ends."""
    rows = []
    for path in paths:
        ours = [
            timed(solve, load(path), time_limit=seconds, exact=exact) for exact in (True, False)
        ]
        rows.append(
            [*((s.duration, s.bound, took) for s, took in ours), alone(load(path), seconds)]
        )
        print(path.parent.name, path.name, *np.round(rows[-1], 2).ravel(), file=sys.stderr)
    return np.array(rows)


def proven(found: Floats) -> Floats:
    return found[..., VALUE] <= found[..., BOUND]
