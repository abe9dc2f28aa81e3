"""`solve`: one good schedule."""

from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.report.console import emit


@options.with_reading
def solve(
    path: options.ProjectPath,
    mode: Annotated[str, Option(metavar="NAME", help="duration, balanced or cost.")] = "duration",
    weight: Annotated[float | None, Option(metavar="W", help="Duration's weight, 0 to 1.")] = None,
    deadline: Annotated[
        str | None,
        Option(metavar="WHEN", help="An hour or a date: find the cheapest plan that meets it."),
    ] = None,
    budget: Annotated[
        float | None, Option(metavar="COST", help="Find the shortest plan within it.")
    ] = None,
    start: Annotated[
        Path | None, Option(metavar="FILE", help="An earlier plan, to improve or repair.")
    ] = None,
    since: Annotated[
        str | None,
        Option("--from", metavar="WHEN", help="An hour or a date: plan what is left from then on."),
    ] = None,
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds.  [default: until it stalls; at most 60]")
    ] = None,
    out: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE",
            help=(
                ".html, .xlsx, .ics, .xml, .png, .svg, .csv, .json or .sol. Repeat it for several."
            ),
        ),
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
    """Find one good schedule, and prove how good it is. Ctrl-C gives the best so far."""
    from gpu_aco.report.terminal.solution import record, show

    for target in out or ():
        from gpu_aco.report.writing import check_schedule_target

        check_schedule_target(target, path)
    solution = gpu_aco.solve(
        options.read_project(path, encoding, reading),
        mode=mode,
        weight=weight,
        deadline=options.parse_when(deadline, "--deadline", reading["date_order"]),
        budget=budget,
        start=start,
        since=options.parse_when(since, "--from", reading["date_order"]),
        exact=exact,
        time_limit=time_limit,
        seed=seed,
        backend=backend,
        threads=threads,
        device=device,
        encoding=encoding,
    )
    try:
        emit(record(solution)) if as_json else show(solution, replanned=bool(start), exact=exact)
    finally:  # a closed pipe must not lose the file
        for target in out or ():
            gpu_aco.write(solution, target)
    raise Exit(130 if solution.interrupted else 0)
