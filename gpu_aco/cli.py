"""The command line: arguments in, one call, output out. Imports are late, for a quick start."""

import json
import os
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

import gpu_aco
from gpu_aco import options
from gpu_aco.model.errors import BackendError, Error, InputError, Notice
from gpu_aco.report.terminal import money, progress_bar, say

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
    repeats: Annotated[int, Option(metavar="N", help="Runs of each case.")] = 10,
    out: Annotated[Path | None, Option(metavar="DIR", help="Store, and resume, here.")] = None,
    backend: options.Backend = "auto",
    threads: options.Threads = None,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
    **flags: Any,
) -> None:
    """Run methods on instances, and print the best of N.

    From --method on, each flag takes a comma-separated list, and the lists are crossed.
    """
    from gpu_aco.report.study_table import backends_of, show_study
    from gpu_aco.study.instances import load

    settings = gpu_aco.grid(**options.parse_flags(flags))
    # An option takes one value, so the rest of what a shell makes of a pattern comes as arguments.
    projects = load([*(instances or []), *(more or [])], encoding)
    with progress_bar() as progress:
        study = gpu_aco.run_study(
            projects,
            settings,
            repeats=repeats,
            out=out,
            backend=backend,
            threads=threads,
            progress=progress,
        )
    if as_json:
        _emit({"backend": backends_of(study), "runs": study.runs(), "summary": study.summary()})
    else:
        show_study(study)


@app.command()
def validate(
    path: options.ProjectPath,
    solution: Annotated[Path, Argument(help="A .sol, .csv, .json or .xlsx schedule.")],
    encoding: options.Encoding = None,
    as_json: options.Json = False,
) -> None:
    """Check a schedule, and list every violation."""
    verdict = gpu_aco.validate(gpu_aco.read(path, encoding=encoding), solution, encoding=encoding)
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


def _emit(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # unused here, and slow to start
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
