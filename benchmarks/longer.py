"""What more time buys, on the instances of j120 that a short search does not settle."""

from collections.abc import Iterator

import numpy as np

from benchmarks.common import Setup, load, prose, table
from gpu_aco import solve

TITLE = "With more time"


def measure(setup: Setup) -> Iterator[str]:
    limits, rows, gaps = setup.amount((3, 60), (1, 2)), [], []
    for path in setup.teams.get("j120", []):
        if not (reference := setup.published.get(path.name)):
            continue
        if not (first := solve(load(path), time_limit=limits[0], exact=False)).optimal:
            durations = (
                first.duration,
                solve(load(path), time_limit=limits[1], exact=False).duration,
            )
            rows.append([f"`{path.stem}`", f"{reference:g}", *durations])
            gaps.append(np.array(durations) / reference - 1)
    if rows:
        yield prose("""These are the instances of j120 that our own bound does not settle, without
            the extra.""")
        mean = ["mean gap", "", *(f"{gap:+.2%}" for gap in np.mean(gaps, axis=0))]
        yield table(["instance", "reference", *(f"{limit} s" for limit in limits)], [*rows, mean])
