"""`front`: the whole trade-off."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import gpu_aco
from gpu_aco.commands import options


def front(
    path: options.ProjectPath,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds.")] = 10,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the front, its schedules and a plot.")
    ] = None,
    seed: options.Seed = 0,
    backend: options.Backend = "auto",
    threads: options.Threads = None,
    device: options.Device = 0,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
) -> None:
    """Find the whole trade-off between duration and cost."""
    from gpu_aco.report import front_folder
    from gpu_aco.report.terminal import front as front_table

    if out:
        front_folder.check(out)
    found = gpu_aco.front(
        path,
        time_limit=time_limit,
        seed=seed,
        backend=backend,
        threads=threads,
        device=device,
        encoding=encoding,
    )
    try:
        sys.stdout.writelines(front_table.json_parts(found)) if as_json else front_table.show(found)
    finally:
        if out:
            front_folder.save(found, out)
    raise Exit(130 if found.interrupted else 0)
