"""PyJobShop, which a Python user would pick instead, on the families that it reads too."""

from collections.abc import Iterator
from importlib import metadata

import numpy as np

from benchmarks.common import Setup, prose, table
from gpu_aco.backends.choice import cores

TITLE = "PyJobShop"
_FORMATS = {".rcp": "patterson", ".sm": "psplib", ".fjs": "fjsplib"}


def measure(setup: Setup) -> Iterator[str]:
    import pyjobshop

    seconds, rows = setup.amount(3, 1), []
    for family, paths in setup.teams.items():
        if not (paths := [path for path in paths if path.suffix in _FORMATS]):
            continue
        projects = (pyjobshop.read(path, _FORMATS[path.suffix]) for path in paths)
        results = [
            pyjobshop.solve(each, time_limit=seconds, num_workers=cores()) for each in projects
        ]
        gaps = np.array(setup.gaps(paths, [result.objective for result in results]))
        found = gaps[np.isfinite(gaps)]
        figures = [f"{found.mean():+.2%}", f"{found.max():+.1%}"] if len(found) else ["-", "-"]
        proven = sum(result.objective <= result.lower_bound for result in results)
        rows.append([family, len(paths), *figures, proven, len(gaps) - len(found)])
    if rows:
        yield prose(f"""PyJobShop {metadata.version("pyjobshop")} with its defaults, which use
            CP-SAT, has the same {seconds} s, cores and instances as we have under
            [Teams](#teams).""")
        yield table(["family", "instances", "mean gap", "worst", "proven", "no schedule"], rows)
