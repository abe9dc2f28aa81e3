"""`front`: the whole trade-off."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

import gpu_aco
from gpu_aco.commands import options


@options.with_reading
def front(
    path: options.ProjectPath,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds.")] = 10,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the front, its schedules and a plot.")
    ] = None,
    exact: options.Exact = None,
    seed: options.Seed = 0,
    backend: options.Backend = "auto",
    threads: options.Threads = None,
    device: options.Device = 0,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
    **reading: Any,
) -> None:
    """Find the whole trade-off between duration and cost."""
    from gpu_aco.report import front_folder
    from gpu_aco.report.terminal.front import json_parts, show

    if out:
        front_folder.check(out)
    found = gpu_aco.front(
        options.read_project(path, encoding, reading),
        time_limit=time_limit,
        exact=exact,
        seed=seed,
        backend=backend,
        threads=threads,
        device=device,
    )
    try:
        sys.stdout.writelines(json_parts(found)) if as_json else show(found)
    finally:
        if out:
            front_folder.save(found, out)
    raise Exit(130 if found.interrupted else 0)
