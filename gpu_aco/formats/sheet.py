"""A table as people lay it out: under a title, with columns in any order, by any usual name."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from gpu_aco.formats import text
from gpu_aco.model.errors import InputError, listing, notify, quoted, refusal

_HEADER_ROWS = 50  # how far down a header is looked for


@dataclass(frozen=True)
class Layout:
    """The headings that each column may have, the likeliest first, without spaces or case."""

    kind: str
    headings: Mapping[str, str]
    required: Sequence[str]


@dataclass(frozen=True)
class Record:
    cells: Mapping[str, str]
    origin: str
    marks: str  # the decimal marks that its file is known to use

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def money(self, column: str) -> Decimal:
        bare = "".join(c for c in self[column] if unicodedata.category(c) != "Sc")
        return text.number(bare, column, self.origin, self.marks)

    def hours(self, column: str) -> int:
        bare = re.sub(r"(?i)(?<=\d) ?(h|hrs?|hours?)$", "", self[column])
        return text.whole(bare, column, self.origin, self.marks)


@dataclass(frozen=True)
class Sheet:
    """Rows that are not empty, each with its number. `place` reads as in "f.csv, line"."""

    place: str
    rows: Sequence[tuple[int, Sequence[str]]]
    marks: str

    def header(self, layout: Layout) -> tuple[int, dict[str, int]]:
        """The row that names the most columns, and where it has them."""
        found = [_columns(cells, layout) for _, cells in self.rows[:_HEADER_ROWS]] or [{}]
        best = max(
            found,
            key=lambda columns: (all(map(columns.__contains__, layout.required)), len(columns)),
        )
        return found.index(best), best

    def records(self, layout: Layout) -> list[Record]:
        at, columns = self.header(layout)
        number, headings = self.rows[at] if self.rows else (1, [])
        if missing := [name for name in layout.required if name not in columns]:
            seen = listing([quoted(cell) for cell in headings if cell]) or "nothing"
            raise InputError(
                f"{self.place} {number}: the {layout.kind} need a column {missing[0]!r}; "
                f"this row has {seen}"
            )
        known = {heading for options in layout.headings.values() for heading in options.split()}
        extra = [
            cell for index, cell in enumerate(headings) if cell and index not in columns.values()
        ]
        if twice := [cell for cell in extra if _key(cell) in known]:
            raise InputError(f"{self.place} {number}: column {quoted(twice[0])} repeats another")
        if names := listing(list(map(quoted, extra))):
            notify(f"{self.place} {number}: unknown columns are ignored: {names}")
        records = []
        for number, cells in self.rows[at + 1 :]:
            origin = f"{self.place} {number}"
            for index, cell in enumerate(cells):
                # An unnamed first column is the index that a data frame writes.
                if cell and index and (index >= len(headings) or not headings[index]):
                    cause = "name its column, or quote the cell that holds a separator"
                    raise refusal(origin, f"{quoted(cell)} is under no heading: {cause}")
            values = {name: cells[index] for name, index in columns.items() if index < len(cells)}
            if any(values.values()) and list(cells) != list(headings):
                records.append(Record(values, origin, self.marks))
        return records


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold()) or heading


def _columns(cells: Sequence[str], layout: Layout) -> dict[str, int]:
    keys, columns = list(map(_key, cells)), dict[str, int]()
    for name, options in layout.headings.items():
        places = (keys.index(key) for key in options.split() if key in keys)
        if (place := next((p for p in places if p not in columns.values()), None)) is not None:
            columns[name] = place
    return columns
