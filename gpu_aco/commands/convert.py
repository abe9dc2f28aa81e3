"""`convert`: a project in another format."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.report.console import say


@options.with_reading
def convert(
    path: options.ProjectPath,
    out: Annotated[Path, Argument(help="A .def, .json or .xlsx file, or a folder for CSV files.")],
    encoding: options.Encoding = None,
    **reading: Any,
) -> None:
    """Write a project in another format, and say what that loses."""
    gpu_aco.write(options.read_project(path, encoding, reading), out)
    say(str(out))
