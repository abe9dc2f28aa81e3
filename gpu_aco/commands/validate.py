"""`validate`: check a schedule."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.model.errors import money
from gpu_aco.report.console import emit, say


@options.with_reading
def validate(
    path: options.ProjectPath,
    solution: Annotated[Path, Argument(help="A .sol, .csv, .json or .xlsx schedule.")],
    since: Annotated[
        str | None, Option("--from", metavar="WHEN", help="The status date that `solve` was given.")
    ] = None,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
    **reading: Any,
) -> None:
    """Check a schedule, and list every violation."""
    from gpu_aco.model.hours import hours_text
    from gpu_aco.project.project import at_status, expansion_of

    status = options.parse_when(since, "--from", reading["date_order"])
    project = options.read_project(path, encoding, reading)
    if status is not None:
        project = at_status(project, status)
    verdict = gpu_aco.validate(project, solution, encoding=encoding)
    if as_json:
        keys = "feasible", "duration", "cost", "violations", "lateness", "late"
        emit({key: getattr(verdict, key) for key in keys} | {"ignored": project.ignored})
    else:
        word = "feasible" if verdict.feasible else "infeasible"
        cost = f", cost {money(verdict.cost)}" * expansion_of(project).priced
        say(f"{word}: {hours_text(verdict.duration)} hours{cost}")
        for task, hours in verdict.late.items():
            say(f"task {task} is late by {hours_text(hours)} hours")
        for violation in verdict.violations:
            say(f"- {violation}")
    raise Exit(0 if verdict.feasible else 1)
