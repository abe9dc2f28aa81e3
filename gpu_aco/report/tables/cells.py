"""A table's cells as text, for every form of it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from gpu_aco.model.hours import hours_text
from gpu_aco.study.statistics.table import HOURS, METHOD, ROUGH, Best, Figure, Table


class Marked(str):
    """The text of a `Best`."""


def is_text(table: Table) -> list[bool]:
    return [form in ("", METHOD) for form in table.columns.values()]


def cells_of(table: Table, short: Mapping[str, str] | None = None) -> list[list[str]]:
    """Its rows, and then its closing rows. `short` has other names for methods."""

    def cell(value: Any, form: str) -> str:
        if isinstance(value, Figure):
            value, form = value
        if form == METHOD:
            return short[str(value)] if short else str(value)
        if value is None or value != value:
            return "-"
        if form == ROUGH:
            form = ".0f" if abs(value) >= 100 else ".3g"
        text = hours_text(value) if form == HOURS else format(value, form)
        return Marked(text) if isinstance(value, Best) else text

    return [list(map(cell, row, table.columns.values())) for row in table.rows + table.closing]


def numbered_methods(tables: Sequence[Table]) -> dict[str, str]:
    """M1, M2 and so on, for the long tables, which their labels would make too wide."""
    labels = dict.fromkeys(
        row[column]
        for table in tables
        for column, form in enumerate(table.columns.values())
        if form == METHOD
        for row in table.rows
    )
    return {label: f"M{number}" for number, label in enumerate(labels, 1)}


def in_blocks(table: Table, most: int) -> list[Table]:
    """Tables of at most so many columns beside the first, which each repeats."""
    names, blocks = list(table.columns), -(-(len(table.columns) - 1) // most)
    size, found = -(-(len(names) - 1) // blocks), []
    for first in range(1, len(names), size):
        kept = [0, *range(first, min(first + size, len(names)))]
        rows, closing = (
            [tuple(row[i] for i in kept) for row in part] for part in (table.rows, table.closing)
        )
        found.append(
            replace(
                table,
                columns={names[i]: table.columns[names[i]] for i in kept},
                rows=rows,
                closing=closing,
            )
        )
    return found
