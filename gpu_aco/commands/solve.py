"""`solve`: one good schedule."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.report.terminal.console import emit


def solve(
    path: options.ProjectPath,
    mode: Annotated[str, Option(metavar="NAME", help="duration, balanced or cost.")] = "duration",
    weight: Annotated[float | None, Option(metavar="W", help="Duration's weight, 0 to 1.")] = None,
    deadline: Annotated[
        int | None, Option(metavar="HOURS", help="Find the cheapest plan that meets it.")
    ] = None,
    budget: Annotated[
        float | None, Option(metavar="COST", help="Find the shortest plan within it.")
    ] = None,
    start: Annotated[Path | None, Option(metavar="FILE", help="A schedule to improve.")] = None,
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds.  [default: until it stalls; at most 60]")
    ] = None,
    out: Annotated[
        Path | None,
        Option(metavar="FILE", help=".sol, .csv, .json, .xlsx, .png, .svg, .html or .xml."),
    ] = None,
    start_date: Annotated[
        str | None, Option(metavar="YYYY-MM-DD", help="The first day in .xml.  [default: today]")
    ] = None,
    seed: options.Seed = 0,
    backend: options.Backend = "auto",
    threads: options.Threads = None,
    device: options.Device = 0,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
) -> None:
    """Find one good schedule, and prove how good it is. Ctrl-C gives the best so far."""
    from gpu_aco.report.terminal import solution as output
    from gpu_aco.report.writing import check_schedule_target

    first_day = options.parse_date(start_date)
    if out:
        check_schedule_target(out, path)
    solution = gpu_aco.solve(
        path,
        mode=mode,
        weight=weight,
        deadline=deadline,
        budget=budget,
        start=start,
        time_limit=time_limit,
        seed=seed,
        backend=backend,
        threads=threads,
        device=device,
        encoding=encoding,
    )
    try:
        emit(output.record(solution)) if as_json else output.show(solution)
    finally:  # a closed pipe must not lose the file
        if out:
            gpu_aco.write(solution.schedule, out, start_date=first_day)
    raise Exit(130 if solution.interrupted else 0)
