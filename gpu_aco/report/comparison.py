"""Prints and saves the tables of `compare`."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gpu_aco.formats.output import write_text
from gpu_aco.formats.spreadsheets import csv_writing
from gpu_aco.report.console import say
from gpu_aco.report.tables import latex
from gpu_aco.report.tables.cells import numbered_methods
from gpu_aco.report.tables.text import markdown, show
from gpu_aco.study.statistics.comparison import Comparison
from gpu_aco.study.statistics.results import Results
from gpu_aco.study.statistics.table import Table

_MOST_METHODS_ACROSS = 10


def show_results(results: Sequence[Results]) -> None:
    for each in results:
        table = each.table
        show(table if len(table.columns) <= _MOST_METHODS_ACROSS + 1 else _methods_down(table))
        if each.sentences:
            say(textwrap.fill(" ".join(each.sentences), 79, break_on_hyphens=False))
        say("")


def _methods_down(table: Table) -> Table:
    """Only its closing rows, for more methods than a terminal has columns for."""
    titles, *figures = zip(*table.closing, strict=True)
    rows = [(method, *own) for method, own in zip(list(table.columns)[1:], figures, strict=True)]
    note = table.note.partition(". ")[2]
    return replace(
        table, columns={"method": ""} | dict.fromkeys(titles, "s"), rows=rows, closing=[], note=note
    )


def show_details(tables: Sequence[Table]) -> None:
    short = numbered_methods(tables)
    say("\n".join(f"{key}: {label}" for label, key in short.items()))
    for table in tables:
        say("")
        show(table, short) if table.rows else say(f"{table.title}: needs two methods in one mode.")


def save(comparison: Comparison, folder: Path) -> None:
    for table in comparison.tables:
        csv_writing.write(
            folder / f"{table.name}.csv",
            table.keys or list(table.columns),
            map(dict.values, table.records()),
        )
    details = [table for table in comparison.details if table.rows]
    results = [
        replace(r.table, note=" ".join([r.table.note, *r.sentences])) for r in comparison.results
    ]
    write_text(folder / "tables.md", "\n".join(map(markdown, results + details)))
    write_text(folder / "tables.tex", latex.document(results, details))
