"""`compare`: a study's tables and tests."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.model.errors import InputError, notify
from gpu_aco.report.console import emit, say


def compare(
    folder: Annotated[Path, Argument(metavar="DIR", help="The --out folder of a study.")],
    others: options.OtherRuns = None,
    baseline: options.Baseline = None,
    everything: Annotated[bool, Option("--all", help="Print the long tables too.")] = False,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="For CSV, Markdown and LaTeX.  [default: DIR/compare]"),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Say which method won, and save all tables and statistical tests."""
    from gpu_aco.report.comparison import save, show_details, show_results
    from gpu_aco.study.statistics.comparison import Comparison

    if folder.suffix.lower() == ".csv":
        raise InputError(
            f"{folder}: give a study first, which has the instances: compare DIR {folder.name}"
        )
    found = Comparison(gpu_aco.open_study(folder), baseline, others or ())
    target, unsaved = out or options.folder_of(folder) / "compare", None
    try:
        save(found, target)  # first, so that a closed pipe does not lose the files
    except InputError as error:
        unsaved = error
    if as_json:
        emit({table.name: table.records() for table in found.tables})
    else:
        show_results(found.results)
        if everything:
            show_details(found.details)
    if unsaved and out:
        raise unsaved
    if unsaved:
        notify(f"{unsaved}, so no tables are saved: give --out")
    else:
        say(
            f"All tables are in {target}, as CSV, Markdown and LaTeX; --all prints them.",
            aside=True,
        )
