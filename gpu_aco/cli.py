"""The command line: arguments in, one call, output out. Imports are late, for a quick start."""

import gc
import json
import os
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.model.errors import BackendError, Error, InputError, Notice, money
from gpu_aco.report.terminal.console import progress_bar, say

app = Typer(
    help=gpu_aco.__doc__,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _version(asked: bool) -> None:
    if asked:
        say(f"gpu-aco {gpu_aco.__version__}")
        raise Exit


@app.callback()
def _root(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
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
    from gpu_aco.study.instances import load

    plan = read_config(config, options.parse_flags(flags))
    # An option takes one value, so the rest of what a shell makes of a pattern comes as arguments.
    projects = load([*(instances or []), *(more or [])] or plan.instances, encoding)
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
        _emit({"backend": backends_of(study), "runs": study.runs(), "summary": study.summary()})
    else:
        show_study(study)


@app.command()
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
        _emit(output.record(solution)) if as_json else output.show(solution)
    finally:  # a closed pipe must not lose the file
        if out:
            gpu_aco.write(solution.schedule, out, start_date=first_day)
    raise Exit(130 if solution.interrupted else 0)


@app.command()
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


@app.command()
def validate(
    path: options.ProjectPath,
    solution: Annotated[Path, Argument(help="A .sol, .csv, .json or .xlsx schedule.")],
    encoding: options.Encoding = None,
    as_json: options.Json = False,
) -> None:
    """Check a schedule, and list every violation."""
    verdict = gpu_aco.validate(path, solution, encoding=encoding)
    if as_json:
        _emit(
            {key: getattr(verdict, key) for key in ("feasible", "duration", "cost", "violations")}
        )
    else:
        word = "feasible" if verdict.feasible else "infeasible"
        say(f"{word}: {verdict.duration} hours, cost {money(verdict.cost)}")
        for violation in verdict.violations:
            say(f"- {violation}")
    raise Exit(0 if verdict.feasible else 1)


@app.command()
def compare(
    folder: Annotated[Path, Argument(metavar="DIR", help="The --out folder of a study.")],
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="For CSV, Markdown and LaTeX.  [default: DIR/compare]"),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Print and save a study's tables and statistical tests."""
    from gpu_aco.report import tables as table_output
    from gpu_aco.study.statistics.comparison import tables

    found = tables(gpu_aco.open_study(folder))
    table_output.save(found, out := out or options.folder_of(folder) / "compare")
    if as_json:
        _emit({table.name: table.records() for table in found})
    else:
        table_output.show_comparison(found)
    say(f"CSV, Markdown and LaTeX are in {out}", aside=True)


@app.command()
def report(
    folder: Annotated[
        Path, Argument(metavar="DIR", help="The --out folder of a study or a front.")
    ],
    out: Annotated[Path | None, Option(metavar="FILE", help="[default: DIR/report.html]")] = None,
) -> None:
    """Write one HTML page that works offline."""
    from gpu_aco.report.writing import write_report

    write_report(folder, out := out or options.folder_of(folder) / "report.html")
    say(str(out))


@app.command()
def convert(
    path: options.ProjectPath,
    out: Annotated[Path, Argument(help="A .def, .json or .xlsx file, or a folder for CSV files.")],
    encoding: options.Encoding = None,
) -> None:
    """Write a project in another format, and say what that loses."""
    gpu_aco.write(gpu_aco.read(path, encoding=encoding), out)
    say(str(out))


@app.command()
def generate(
    out: Annotated[
        Path, Option(metavar="PATH", help="A project file, or a folder for .def files.")
    ],
    tasks: Annotated[int, Option(metavar="N", help="Tasks.")] = 100,
    resources: Annotated[int, Option(metavar="N", help="Resources.")] = 10,
    relations: Annotated[
        int | None, Option(metavar="N", help="Precedence relations.  [default: tasks / 2]")
    ] = None,
    skills: Annotated[
        int | None, Option(metavar="N", help="Kinds of skill.  [default: 9; 6 for one resource]")
    ] = None,
    seed: options.Seed = 0,
    paper_shapes: Annotated[
        bool, Option("--paper-shapes", help="Make the 36 shapes of the paper's Table 1 instead.")
    ] = False,
) -> None:
    """Make a random project. One seed gives one project."""
    from gpu_aco.model.generator import PAPER_SHAPES

    for shape in PAPER_SHAPES if paper_shapes else [(tasks, resources, relations, skills)]:
        project = gpu_aco.generate(*shape, seed=seed)
        path = out if out.suffix and not paper_shapes else out / f"{project.name}.def"
        gpu_aco.write(project, path)
        say(str(path))


@app.command()
def info(
    path: Annotated[Path | None, Argument(metavar="[PATH]", help="A project to describe.")] = None,
    check: Annotated[
        bool, Option("--check", help="Run the same seeds on every backend, and time them.")
    ] = False,
    device: options.Device = 0,
    encoding: options.Encoding = None,
) -> None:
    """Print versions, backends and devices, or the facts of a project."""
    from gpu_aco.report.terminal import facts

    if path:
        facts.show_project(gpu_aco.read(path, encoding=encoding))
    else:
        facts.show_machine(device)
    if check and not facts.show_check(device):
        raise Exit(1)


def _emit(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # unused here, and slow to start
    gc.set_threshold(100_000)  # reading makes many small objects, and no cycles
    warnings.simplefilter("always", Notice)
    warnings.showwarning = lambda message, *_, **__: say(f"note: {message}", aside=True)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        app(prog_name="gpu-aco", windows_expand_args=False)
    except (Error, MemoryError, OSError) as error:
        cause = "out of memory" if isinstance(error, MemoryError) else str(error)
        say("\n".join(f"error: {line}" for line in cause.split("\n")), aside=True)
        sys.exit(2 if isinstance(error, InputError | BackendError) else 1)
