"""A table of figures, before it is given a form."""

from dataclasses import dataclass
from typing import Any

METHOD = "method"  # in place of a format, for a column that names methods
ROUGH = "rough"  # likewise, for three digits or all the whole ones


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: dict[str, str]  # each heading's format; "" for text
    rows: list[tuple[Any, ...]]
    note: str = ""

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]
