"""`convert`: a project in another format."""

from pathlib import Path
from typing import Annotated

from typer import Argument

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.report.terminal.console import say


def convert(
    path: options.ProjectPath,
    out: Annotated[Path, Argument(help="A .def, .json or .xlsx file, or a folder for CSV files.")],
    encoding: options.Encoding = None,
) -> None:
    """Write a project in another format, and say what that loses."""
    gpu_aco.write(gpu_aco.read(path, encoding=encoding), out)
    say(str(out))
