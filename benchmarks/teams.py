"""The field's benchmarks whose tasks need several people."""

from collections.abc import Iterator

import numpy as np

from benchmarks import cpsat
from benchmarks.common import Setup, prose, table
from benchmarks.solvers import BOUND, NAMES, VALUE, answers, proven

TITLE = "Teams"


def measure(setup: Setup) -> Iterator[str]:
    if not setup.teams:
        return
    seconds, rows, beaten = setup.amount(3, 1), [], []
    families = dict(setup.teams)
    found = {name: answers(paths, seconds, cpsat.for_teams) for name, paths in families.items()}
    found["all"] = np.concatenate(list(found.values()))
    families["all"] = [path for paths in setup.teams.values() for path in paths]
    for name, paths in families.items():
        own = found[name]
        known = [
            at
            for at, path in enumerate(paths)
            if path.name in setup.published or not setup.published
        ]
        marks = np.array(
            [setup.published.get(paths[at].name, own[at, :, BOUND].max()) for at in known]
        )
        gaps = own[known, :, VALUE] / marks[:, None] - 1
        cells = [f"{gap:+.2%}" for gap in gaps.mean(axis=0)] if known else ["-"] * len(NAMES)
        rows.append([name, len(paths), *cells, *proven(own).sum(axis=0)])
    for path, best in zip(families["all"], found["all"][:, :2, VALUE].min(axis=1), strict=True):
        if best < setup.published.get(path.name, 0):
            beaten.append(f"`{path.stem}` {best:g} ({setup.published[path.name]:g})")
    mark = "the published best" if setup.published else "the highest of the three bounds"
    yield prose(f"""The shortest schedule in {seconds} s on all cores, as the mean over {mark}.
        CP-SAT alone has our priority rule's start, identical people grouped, a cumulative
        constraint for each pressed set of skills, the tasks that cannot overlap, its linear
        relaxation off, and the other settings that we use it with.""")
    yield table(["family", "instances", *NAMES, *(f"proven: {name}" for name in NAMES)], rows)
    gain = found["all"][:, 1, VALUE] - found["all"][:, 0, VALUE]
    yield prose(f"""With the extra, {(gain > 0).sum()} plans are shorter than without it, and
        {(gain < 0).sum()} longer.""")
    if beaten:
        yield prose(
            f"Our verified durations under the published ones (in brackets): {', '.join(beaten)}."
        )
