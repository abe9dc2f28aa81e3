"""`info`: the facts of this machine, or of a project."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from gpu_aco.commands import options


@options.with_reading
def info(
    path: Annotated[Path | None, Argument(metavar="[PATH]", help="A project to describe.")] = None,
    check: Annotated[
        bool, Option("--check", help="Run the same seeds on every backend, and time them.")
    ] = False,
    device: options.Device = 0,
    encoding: options.Encoding = None,
    **reading: Any,
) -> None:
    """Print versions, backends and devices, or the facts of a project."""
    from gpu_aco.report.terminal import facts

    if path:
        facts.show_project(options.read_project(path, encoding, reading))
    else:
        facts.show_machine(device)
    if check and not facts.show_check(device):
        raise Exit(1)
