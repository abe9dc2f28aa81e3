"""`run`: methods on instances, and the best of N."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.report.console import emit, progress_bar, say


@options.with_settings
def run(
    more: Annotated[list[str] | None, Argument(hidden=True, metavar="PATH")] = None,
    instances: Annotated[
        list[str] | None, Option(metavar="PATH...", help="Files, folders or patterns.")
    ] = None,
    repeats: Annotated[int | None, Option(metavar="N", help="Runs of each.  [default: 10]")] = None,
    config: Annotated[Path | None, Option(metavar="FILE", help="A grid in TOML.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on Dask.")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Store, and resume, here.")] = None,
    baseline: options.Baseline = None,
    everything: Annotated[
        bool, Option("--all", help="Print the best of N for each of many methods too.")
    ] = False,
    backend: options.Backend = "auto",
    threads: options.Threads = None,
    device: options.Device = 0,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
    **flags: Any,
) -> None:
    """Run methods on instances, and print the best of N.

    From --method on, each flag takes a comma-separated list, and the lists are crossed.
    """
    from gpu_aco.report.terminal.study import backends_of, show_study
    from gpu_aco.study.config import read_config
    from gpu_aco.study.execution import default_method, note_default_method
    from gpu_aco.study.instances import load

    plan = read_config(config, options.parse_flags(flags))
    # An option takes one value, so the rest of what a shell makes of a pattern comes as arguments.
    projects = load([*(instances or []), *(more or [])] or plan.instances, encoding)
    if (method := default_method(projects)) != "hantco":
        asked, plan = plan, read_config(config, options.parse_flags(flags), method)
        if plan != asked:
            note_default_method(projects)
    try:
        with progress_bar() as progress:
            study = gpu_aco.run_study(
                projects,
                plan.settings,
                repeats=plan.repeats if repeats is None else repeats,
                out=out,
                backend=backend,
                threads=threads,
                device=device,
                scheduler=scheduler,
                progress=progress,
            )
    except KeyboardInterrupt:
        kept = "finished batches are saved, and the same command goes on from them"
        say(f"interrupted: {kept if out else 'with --out DIR, finished runs are kept'}", aside=True)
        raise Exit(130) from None
    if as_json:
        emit({"backend": backends_of(study), "runs": study.runs(), "summary": study.summary()})
    else:
        show_study(study, baseline, everything=everything)
