"""`validate`: check a schedule."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.model.errors import money
from gpu_aco.report.terminal.console import emit, say


def validate(
    path: options.ProjectPath,
    solution: Annotated[Path, Argument(help="A .sol, .csv, .json or .xlsx schedule.")],
    encoding: options.Encoding = None,
    as_json: options.Json = False,
) -> None:
    """Check a schedule, and list every violation."""
    verdict = gpu_aco.validate(path, solution, encoding=encoding)
    if as_json:
        emit({key: getattr(verdict, key) for key in ("feasible", "duration", "cost", "violations")})
    else:
        word = "feasible" if verdict.feasible else "infeasible"
        say(f"{word}: {verdict.duration} hours, cost {money(verdict.cost)}")
        for violation in verdict.violations:
            say(f"- {violation}")
    raise Exit(0 if verdict.feasible else 1)
