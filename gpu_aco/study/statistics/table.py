"""A table of figures, before it is given a form."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gpu_aco.model.hours import hours_text
from gpu_aco.study.series import Record

METHOD = "method"  # in place of a format, for a column that names methods
ROUGH = "rough"  # likewise, for three digits or all the whole ones
HOURS = "hours"  # likewise, for whole hours or up to two decimals


class Best(float):
    """A figure that is marked as the best of its row."""


class Figure(NamedTuple):
    """A cell with a format other than its column's."""

    value: Any
    form: str


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: dict[str, str]  # each heading's format; "" for text
    rows: list[tuple[Any, ...]]
    note: str = ""
    closing: list[tuple[Any, ...]] = field(default_factory=list)  # rows under a rule
    keys: list[str] | None = None  # of its records, where they are not the headings

    def records(self) -> list[Record]:
        """A figure that is not known is None."""
        rows = (map(_plain, row) for row in self.rows + self.closing)
        return [dict(zip(self.keys or self.columns, row, strict=True)) for row in rows]


def _plain(cell: Any) -> Any:
    cell = (
        cell.value if isinstance(cell, Figure) else float(cell) if isinstance(cell, Best) else cell
    )
    return None if cell != cell else cell


class Marked(str):
    """The text of a `Best`."""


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
