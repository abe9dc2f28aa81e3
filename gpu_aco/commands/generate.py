"""`generate`: a random project."""

from pathlib import Path
from typing import Annotated

from typer import Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.report.console import say


def generate(
    out: Annotated[Path, Option(metavar="PATH", help="A project file, or a folder for them.")],
    tasks: Annotated[int, Option(metavar="N", help="Tasks.")] = 100,
    resources: Annotated[int, Option(metavar="N", help="Resources.")] = 10,
    relations: Annotated[
        int | None, Option(metavar="N", help="Precedence relations.  [default: tasks / 2]")
    ] = None,
    skills: Annotated[
        int | None, Option(metavar="N", help="Kinds of skill.  [default: 9; 6 for one resource]")
    ] = None,
    rules: Annotated[
        str,
        Option(
            metavar="LIST",
            help="Add all, or some of: teams, waits, part-time, absences, lags, fractions, dates. "
            "These must be named, also beside all: efficiency, hours-by, shares.",
        ),
    ] = "",
    seed: options.Seed = 0,
    paper_shapes: Annotated[
        bool, Option("--paper-shapes", help="Make the 36 shapes of the paper's Table 1 instead.")
    ] = False,
) -> None:
    """Make a random project. One seed gives one project."""
    from gpu_aco.generator.projects import PAPER_SHAPES

    for shape in PAPER_SHAPES if paper_shapes else [(tasks, resources, relations, skills)]:
        project = gpu_aco.generate(*shape, seed=seed, rules=rules)
        name = project.name + (".json" if rules else ".def")
        path = out if out.suffix and not paper_shapes else out / name
        gpu_aco.write(project, path)
        say(str(path))
