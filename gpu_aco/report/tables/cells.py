"""What the forms of a table share: alignment, short names for methods, and blocks of columns."""

from collections.abc import Sequence
from dataclasses import replace

from gpu_aco.study.statistics.table import METHOD, Table


def is_text(table: Table) -> list[bool]:
    return [form in ("", METHOD) for form in table.columns.values()]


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
