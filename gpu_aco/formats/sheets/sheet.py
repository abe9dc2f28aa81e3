"""Finds the header and the columns of a table, wherever and however people lay them out."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from gpu_aco.formats.cells.dates import is_date
from gpu_aco.formats.sheets.headings import Layout, keys_of
from gpu_aco.formats.words import key_of
from gpu_aco.model import limits
from gpu_aco.model.errors import Faults, InputError, listing, quoted

OUR_COLUMNS = ("id", "hours", "skills", "predecessors")
_HEADER_ROWS = 50  # how far down a header is looked for
_TITLE_CELLS = 2  # a row with no more, above the header, is a title
_LEAST_GRID = 5  # columns of a Gantt chart that is drawn in cells
_GRID_HEADING = re.compile(r"(?i).{0,3}|(week|wk|[ck]?w|day|q) ?\d+|\d+\W\w{1,3}|[a-z]{3}\W\d+")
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
    titles: Sequence[Line]  # above the header
    left_over: list[str]  # what else the sheet holds, in words
    has_grid: bool

    def row_number(self, row: Record) -> int:
        """As planning tools count it: from under the header, with empty rows."""
        return row.number - self.header_number

    @property
    def is_ours(self) -> bool:
        """Whether it is a list of tasks with the very headings that we write."""
        return all(self.headings.get(name) == name for name in OUR_COLUMNS)


class Header(NamedTuple):
    at: int  # the position of its last line
    columns: dict[str, list[int]]
    cells: Sequence[str]


@dataclass(frozen=True)
class Sheet:
    """`place` reads as in "f.csv, line"."""

    place: str
    lines: Sequence[Line]
    marks: str = "."
    is_text: bool = False  # whether a stray separator could have shifted its cells
    currency: str = ""  # that its number formats show
    is_cut: bool = False  # whether it goes on beyond the columns that are read

    def header(self, layout: Layout) -> Header:
        """The line, or the two, that name the most columns.

        If none names all that are needed, the first that is no title is the one to blame.
        """
        top = self.lines[:_HEADER_ROWS]
        found = [
            Header(at, _columns(line.cells, layout), line.cells) for at, line in enumerate(top)
        ]
        pairs = (
            _with_second_line(one, line, layout) for one, line in zip(found, top[1:], strict=False)
        )
        best = max(
            [*filter(None, pairs), *found] or [Header(0, {}, [])],
            key=lambda each: (not _missing(each.columns, layout), len(each.columns)),
        )
        if _missing(best.columns, layout) and len(best.columns) < 2:
            wide = (each for each in found if sum(map(bool, each.cells)) >= _TITLE_CELLS)
            return next(wide, found[0] if found else best)
        # Primavera puts its database's names for the columns above those that people read.
        below = [
            each
            for each in found[best.at + 1 : best.at + 2]
            if each.columns.keys() == best.columns.keys()
        ]
        return below[0] if below else best

    def suits(self, layout: Layout) -> bool:
        return not _missing(self.header(layout).columns, layout)

    def read(self, layout: Layout, faults: Faults) -> Rows:
        """Every cell goes into a record, or is named among what is unknown or left over."""
        at, _, headings = header = self.header(layout)
        number = self.lines[at].number if self.lines else 1
        origin, width = f"{self.place} {number}", self._grid_column(header, layout)
        body = [
            line._replace(cells=line.cells[:width])
            for line in self.lines[at + 1 :]
            if list(line.cells) != list(headings)
        ]
        filled = {index for line in body for index, cell in enumerate(line.cells) if cell}
        headings = _without_empty_twins(headings[:width], filled, layout)
        columns = _columns(headings, layout)
        _check_header(headings, columns, layout, origin)
        used = {index for indices in columns.values() for index in indices}
        extra = {index: cell for index, cell in enumerate(headings) if cell and index not in used}
        records = []
        for line in body:
            with faults.caught():
                records.append(self._record(line, headings, columns, extra))
        empty = [
            str(each.number) for each in records if each.other and not any(each.cells.values())
        ]
        records = [record for record in records if any(record.cells.values())]
        inert = layout.inert.split()
        return Rows(
            records,
            headings={name: headings[indices[0]] for name, indices in columns.items()},
            unknown=list(
                {h: 0 for i, h in extra.items() if i in filled and keys_of(h)[1] not in inert}
            ),
            origin=origin,
            header_number=number,
            marks=self.marks,
            titles=self.lines[:at],
            left_over=[
                *(
                    f"column {index + 1}, which has no heading"
                    for index in sorted(filled - used - extra.keys())
                    if (not self.is_text if index else not _is_an_index(body))
                ),
                *[f"the rows with nothing in a known column: {listing(empty)}"] * bool(empty),
                *[f"all beyond column {limits.COLUMNS}"] * (self.is_cut and width is None),
            ],
            has_grid=width is not None,
        )

    def _grid_column(self, header: Header, layout: Layout) -> int | None:
        """Where a list of tasks has a chart in the cells to its right: its first column."""
        if layout.kind != "tasks" or not header.columns:
            return None
        last = max(index for indices in header.columns.values() for index in indices)
        words = [i for i, cell in enumerate(header.cells) if i > last and not _heads_a_grid(cell)]
        first = max([last, *words]) + 1
        above = self.lines[max(header.at - 2, 0) : header.at + 1]
        marks = max(sum(map(bool, line.cells[first:])) for line in above)
        return first if marks >= _LEAST_GRID else None

    def _record(
        self,
        line: Line,
        headings: Sequence[str],
        columns: dict[str, list[int]],
        extra: dict[int, str],
    ) -> Record:
        origin, cells = f"{self.place} {line.number}", dict(enumerate(line.cells))
        for index, cell in cells.items() if self.is_text else ():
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


def _heads_a_grid(cell: str) -> bool:
    return bool(_GRID_HEADING.fullmatch(cell)) or is_date(cell)


def _is_an_index(lines: Sequence[Line]) -> bool:
    """Whether the first column is the one that a data frame writes."""
    return all(line.cells[0].isdecimal() for line in lines if line.cells and line.cells[0])


def _with_second_line(first: Header, line: Line, layout: Layout) -> Header | None:
    """A header of two lines, as "Duration" over "in days"; None if that is data."""
    pairs = list(zip_longest(first.cells, line.cells, fillvalue=""))
    added = {
        name for name, [at, *_] in first.columns.items() if pairs[at][1] not in ("", pairs[at][0])
    }
    if not first.columns or added.intersection(layout.required[0]):
        return None
    if any(re.search(r"\d", pairs[first.columns[name][0]][1]) for name in added):
        return None
    cells = []
    for above, below in pairs:
        forms = [f"{above} {below}".strip(), f"{above} ({below})" if above and below else "", below]
        known = (form for form in forms if above != below and below and _columns([form], layout))
        cells.append(next(known, above or below))
    columns = _columns(cells, layout)
    return Header(first.at + 1, columns, cells) if cells != [a for a, _ in pairs] else None


def _without_empty_twins(headings: Sequence[str], filled: set[int], layout: Layout) -> list[str]:
    """An empty column must not take the place of a filled one that means the same."""
    taken = _columns([cell * (index in filled) for index, cell in enumerate(headings)], layout)
    return [
        "" if index not in filled and taken.keys() & _columns([cell], layout) else cell
        for index, cell in enumerate(headings)
    ]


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
    own = {name: key_of(heading) for name, heading in layout.own.items()}
    free = [i for i, forms in enumerate(keys) if own or not layout.keys.isdisjoint(forms)]
    if not free:
        return columns
    for headings, form in ((own, 0), (layout.headings, 0), (layout.headings, 1)):
        for name, options in headings.items():
            if name in columns and name not in layout.repeated:
                continue
            places = [i for key in options.split() for i in free if keys[i][form] == key]
            if places := places if name in layout.repeated else places[:1]:
                columns.setdefault(name, []).extend(places)
                free = [i for i in free if i not in places]
    return columns
