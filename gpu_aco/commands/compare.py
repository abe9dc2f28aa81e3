"""`compare`: a study's tables and tests."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.report.terminal.console import emit, say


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
        emit({table.name: table.records() for table in found})
    else:
        table_output.show_comparison(found)
    say(f"CSV, Markdown and LaTeX are in {out}", aside=True)
