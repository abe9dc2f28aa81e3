"""`report`: one HTML page."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gpu_aco.commands import options
from gpu_aco.report.console import say


def report(
    folder: Annotated[
        Path, Argument(metavar="DIR", help="The --out folder of a study or a front.")
    ],
    others: options.OtherRuns = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="[default: DIR/report.html]")] = None,
    baseline: options.Baseline = None,
) -> None:
    """Write one HTML page that works offline."""
    from gpu_aco.report.writing import write_report

    write_report(
        folder, out := out or options.folder_of(folder) / "report.html", baseline, others or ()
    )
    say(str(out))
