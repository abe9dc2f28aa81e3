"""The field's benchmarks whose tasks need several people."""

from collections.abc import Iterator

import numpy as np

from benchmarks import cpsat
from benchmarks.common import Setup, prose, table
from benchmarks.solvers import NAMES, VALUE, answers, proven

TITLE = "Teams"


def measure(setup: Setup) -> Iterator[str]:
    if not setup.teams:
        return
    seconds, rows, gains = setup.amount(3, 1), [], []
    for name, paths in setup.teams.items():
        own = answers(paths, seconds, cpsat.for_teams)
        gains += list(own[:, 1, VALUE] - own[:, 0, VALUE])
        gaps = [setup.gaps(paths, own[:, solver, VALUE]) for solver in range(len(NAMES))]
        cells = [f"{np.mean(each):+.2%}" if each else "-" for each in gaps]
        worst = f"{max(gaps[1]):+.1%}" if gaps[1] else "-"
        rows.append(
            [name, len(paths), *cells, worst, " / ".join(map(str, proven(own).sum(axis=0)))]
        )
    yield prose(f"""Each solver looks for the shortest schedule for {seconds} s on all cores.
        A figure is the mean gap to the family's reference values. CP-SAT alone has our model, our
        priority rule's start and our settings.""")
    yield table(["family", "instances", *NAMES, "worst, without", "proven by the three"], rows)
    yield prose(f"""With the extra, {sum(gain > 0 for gain in gains)} plans are shorter than without
        it, and {sum(gain < 0 for gain in gains)} longer.""")
