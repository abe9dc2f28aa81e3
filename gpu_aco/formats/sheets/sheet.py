"""Finds the header and the columns of a table, wherever and however people lay them out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gpu_aco.formats.sheets.headings import Layout, key_of, keys_of
from gpu_aco.model.errors import Faults, InputError, listing, quoted

_HEADER_ROWS = 50  # how far down a header is looked for
_TITLE_CELLS = 2  # a row with no more, above the header, is a title
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")


class Line(NamedTuple):
    """A row that is not empty. Its cells have no space around them."""

    number: int
    cells: Sequence[str]
    indents: Mapping[int, int] = {}  # by column, where there is any


class ErrorCell(str):
    """A cell that holds no value, with the remedy as its text. It matters only if it is read."""


def error_or_text(cell: str) -> str:
    remedy = "mend its formula, or type a value"
    return ErrorCell(f"shows the error {cell}: {remedy}") if cell in _ERRORS else cell


@dataclass(frozen=True)
class Record:
    cells: dict[str, str]  # by our name of the column
    other: dict[str, str]  # the rest, by the file's heading
    origin: str
    number: int
    indent: int = 0  # of its name

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")


@dataclass(frozen=True)
class Rows:
    """A sheet as one layout reads it."""

    records: list[Record]
    headings: dict[str, str]  # the file's own, for each column that it has
    unknown: list[str]  # the headings that could mean something, and over which something stands
    origin: str  # of the header
    header_number: int
    marks: str  # the decimal marks that its file is known to use


@dataclass(frozen=True)
class Sheet:
    """`place` reads as in "f.csv, line"."""

    place: str
    lines: Sequence[Line]
    marks: str = "."

    def header(self, layout: Layout) -> tuple[int, dict[str, list[int]]]:
        """The line that names the most columns, and where it has them.

        If none names all that are needed, the first that is no title is the one to blame.
        """
        top = self.lines[:_HEADER_ROWS]
        found = [_columns(line.cells, layout) for line in top] or [{}]
        best = max(found, key=lambda columns: (not _missing(columns, layout), len(columns)))
        if _missing(best, layout) and len(best) < 2:
            wide = (i for i, line in enumerate(top) if sum(map(bool, line.cells)) >= _TITLE_CELLS)
            return (at := next(wide, 0)), found[at]
        return found.index(best), best

    def suits(self, layout: Layout) -> bool:
        return not _missing(self.header(layout)[1], layout)

    def read(self, layout: Layout, faults: Faults) -> Rows:
        at, columns = self.header(layout)
        number, headings, _ = self.lines[at] if self.lines else Line(1, [])
        origin = f"{self.place} {number}"
        _check_header(headings, columns, layout, origin)
        used = {index for indices in columns.values() for index in indices}
        extra = {index: cell for index, cell in enumerate(headings) if cell and index not in used}
        records = []
        for line in self.lines[at + 1 :]:
            if list(line.cells) != list(headings):
                with faults.caught():
                    records.append(self._record(line, headings, columns, extra))
        records = [record for record in records if any(record.cells.values())]
        filled, inert = {name for record in records for name in record.other}, layout.inert.split()
        unknown = [
            h for h in dict.fromkeys(extra.values()) if h in filled and keys_of(h)[1] not in inert
        ]
        named = {name: headings[indices[0]] for name, indices in columns.items()}
        return Rows(records, named, unknown, origin, number, self.marks)

    def _record(
        self,
        line: Line,
        headings: Sequence[str],
        columns: dict[str, list[int]],
        extra: dict[int, str],
    ) -> Record:
        origin, cells = f"{self.place} {line.number}", dict(enumerate(line.cells))
        for index, cell in cells.items():
            # An unnamed first column is the index that a data frame writes.
            if cell and index and (index >= len(headings) or not headings[index]):
                cause = "name its column, or quote the cell that holds a separator"
                raise InputError(f"{origin}: {quoted(cell)} is under no heading: {cause}")
        values = {}
        for name, indices in columns.items():
            own = [cell for index in indices if (cell := cells.get(index, ""))]
            if errors := [cell for cell in own if isinstance(cell, ErrorCell)]:
                raise InputError(
                    f"{origin}: the cell under {quoted(headings[indices[0]])} {errors[0]}"
                )
            values[name] = "\n".join(own)
        other = {
            h: cells[i]
            for i, h in extra.items()
            if cells.get(i) and not isinstance(cells[i], ErrorCell)
        }
        named = columns.get("name") or columns.get("id") or [-1]
        return Record(values, other, origin, line.number, line.indents.get(named[0], 0))


def _missing(columns: Mapping[str, object], layout: Layout) -> list[str]:
    return [options[0] for options in layout.required if columns.keys().isdisjoint(options)]


def _check_header(
    headings: Sequence[str], columns: dict[str, list[int]], layout: Layout, origin: str
) -> None:
    seen = listing([quoted(cell) for cell in headings if cell]) or "nothing"
    if missing := _missing(columns, layout):
        remedy = f': rename one, or give --column {missing[0]}="its heading"' * bool(
            layout.repeated
        )
        raise InputError(
            f"{origin}: the {layout.kind} need a column {missing[0]!r}; this row has {seen}{remedy}"
        )
    used = {index for indices in columns.values() for index in indices}
    taken = {key_of(headings[index]) for index in used}
    if twice := [
        cell for i, cell in enumerate(headings) if i not in used and key_of(cell) in taken
    ]:
        raise InputError(f"{origin}: column {quoted(twice[0])} repeats another: rename or drop one")


def _columns(cells: Sequence[str], layout: Layout) -> dict[str, list[int]]:
    """The user's own headings first, then those that match as they stand, then the bare ones."""
    keys = list(map(keys_of, cells))
    columns: dict[str, list[int]] = {}
    free = set(range(len(cells)))
    own = {name: key_of(heading) for name, heading in layout.own.items()}
    for headings, form in ((own, 0), (layout.headings, 0), (layout.headings, 1)):
        for name, options in headings.items():
            if name in columns and name not in layout.repeated:
                continue
            places = [i for key in options.split() for i in sorted(free) if keys[i][form] == key]
            if places := places if name in layout.repeated else places[:1]:
                columns.setdefault(name, []).extend(places)
                free.difference_update(places)
    return columns
