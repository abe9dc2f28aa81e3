"""The sheets of an Excel workbook, with each cell as the text that its user sees."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from gpu_aco.formats.cells.durations import unit_named
from gpu_aco.formats.cells.values import currency_in
from gpu_aco.formats.sheets.headings import Layout
from gpu_aco.formats.sheets.sheet import ErrorCell, Line, Sheet, error_or_text
from gpu_aco.formats.text import read_bytes
from gpu_aco.formats.words import key_of
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, listing, notify, quoted
from gpu_aco.model.spelling import tidy

_MERGED = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
_GROUPED = re.compile(rb'<row [^>]*?\br="(\d+)"[^>]*?\boutlineLevel="(\d+)"')
_LITERAL = re.compile(r'"[^"]*"|\\.|/(?=["\\])')  # what a number format shows as it stands
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Workbook:
    """Hands out each sheet once. Hidden sheets are taken only if no visible one will do."""

    def __init__(self, path: Path) -> None:
        from openpyxl import load_workbook

        self._path, data = path, read_bytes(path)
        with self._opening():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(member.file_size for member in self._archive.infolist()) > 4 * limits.FILE_BYTES:
                raise InputError(
                    f"{path}: unpacks to more than the limit of {limits.FILE_BYTES >> 18} MiB"
                )
            self._values, self._formulas = (
                load_workbook(io.BytesIO(data), True, data_only=only) for only in (True, False)
            )
        self._left = {
            sheet.title: sheet.sheet_state == "visible" for sheet in self._values.worksheets
        }
        self._read: dict[str, Sheet] = {}

    @contextmanager
    def _opening(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
                yield
        except InputError:
            raise
        except Exception as error:  # a damaged workbook fails in any of several libraries
            raise InputError(
                f"{self._path}: not an .xlsx workbook, or a damaged one ({type(error).__name__})"
            ) from None

    def named(self, layout: Layout, *, visible: bool = True) -> Sheet | None:
        """The sheet with one of the layout's usual names, the likeliest first."""
        for rank, name in enumerate(layout.sheets.split()):
            for title, shown in self._left.items():
                # Sheets named "tasks" and "resources" need no other sign.
                certain = rank == 0 and layout.repeated
                if (
                    key_of(title) == name
                    and shown == visible
                    and (certain or self._sheet(title).suits(layout))
                ):
                    return self._take(title)
        return None

    def like(self, layout: Layout, least: int = 1) -> Sheet | None:
        """The only visible sheet with at least so many of the layout's columns; or else a hidden
        one of its name.
        """
        titles = [
            title
            for title, shown in self._left.items()
            if shown
            and self._sheet(title).suits(layout)
            and len(self._sheet(title).header(layout).columns) >= least
        ]
        if len(titles) > 1:
            name = layout.sheets.split()[0]
            raise InputError(
                f"{self._path}: the sheets {listing(list(map(quoted, titles)))} could each hold "
                f"the {layout.kind}: it needs a sheet named {name!r}"
            )
        if titles:
            return self._take(titles[0])
        if hidden := self.named(layout, visible=False):
            notify(
                f"{hidden.place.removesuffix(', row')}: a hidden sheet is read, "
                f"since no other has the {layout.kind}"
            )
        return hidden

    def find(self, layout: Layout) -> Sheet:
        """By name or by its columns. A lone sheet is taken, so that its header can be blamed."""
        if found := self.named(layout) or self.like(layout):
            return found
        visible = [
            title for title, shown in self._left.items() if shown and self._sheet(title).lines
        ]
        if len(visible) == 1:
            return self._take(visible[0])
        raise InputError(f"{self._path}: needs a sheet named {layout.sheets.split()[0]!r}")

    def set_aside(self, layout: Layout) -> bool:
        """A sheet of that kind is not to be taken for another, if there is any other."""
        return len(self._left) > 1 and bool(self.named(layout))

    def drop(self, *titles: str) -> None:
        for title in titles:
            self._left.pop(title, None)

    def left_over(self) -> list[str]:
        """The titles of the sheets that hold something, and that nobody has taken."""
        return [title for title in self._left if self._sheet(title).lines]

    def _take(self, title: str) -> Sheet:
        del self._left[title]
        return self._sheet(title)

    def _sheet(self, title: str) -> Sheet:
        if title not in self._read:
            with self._opening():
                self._read[title] = self._load(self._values[title], self._formulas[title])
        return self._read[title]

    def _load(self, values: Any, formulas: Any) -> Sheet:
        from openpyxl.utils import column_index_from_string

        place = f"{self._path}, sheet {values.title}, row"
        source = self._archive.read(values._worksheet_path)
        grouped = {int(number): int(level) for number, level in _GROUPED.findall(source)}
        lines: dict[int, Line] = {}
        formats: dict[str, None] = {}
        is_cut = False
        values.reset_dimensions(), formulas.reset_dimensions()  # some programs state them wrongly
        for number, (row, written) in enumerate(zip(values.rows, formulas.values, strict=False), 1):
            is_cut = is_cut or any(cell.value is not None for cell in row[limits.COLUMNS :])
            row, written = row[: limits.COLUMNS], [*written, *[None] * len(row)]
            if any(cells := list(map(_text, row, written))):
                indents = {
                    i: depth
                    for i, cell in enumerate(row)
                    if cell.value and (depth := _indent(cell) or grouped.get(number, 0))
                }
                lines[number] = Line(number, cells, indents)
                formats |= {cell.number_format: None for cell in row if cell.value}
            if len(lines) > limits.SEATS or number > 2**20:
                raise InputError(f"{place} {number}: more than the limit of {limits.SEATS:,} rows")
        # A cell that is merged down a column holds for every row that it spans.
        for letters, first, last in _MERGED.findall(source):
            column, top = column_index_from_string(letters.decode()) - 1, lines.get(int(first))
            for number in range(int(first) + 1, min(int(last), int(first) + limits.ROWS) + 1):
                if number in lines and top and column < len(top.cells):
                    cells = [*lines[number].cells, *[""] * (column + 1 - len(lines[number].cells))]
                    cells[column] = top.cells[column]
                    lines[number] = lines[number]._replace(cells=cells)
        currency = currency_in(" ".join(formats))
        return Sheet(place, list(lines.values()), currency=currency, is_cut=is_cut)


def _indent(cell: Any) -> int:
    if not isinstance(cell.value, str):
        return 0
    return int(cell.alignment.indent or 0) or len(cell.value) - len(cell.value.lstrip())


def _text(cell: Any, formula: object) -> str:
    value = cell.value
    if value is None:
        unsaved = cell.data_type == "n" and formula not in (None, "")
        return (
            ErrorCell("has a formula with no saved value: open and save the workbook")
            if unsaved
            else ""
        )
    if isinstance(value, str):
        if cell.data_type == "e":
            return error_or_text(value)
        return tidy(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)).strip()
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number_text(value, cell.number_format or "")
    return str(value)


def _number_text(value: float, number_format: str) -> str:
    """As Excel shows it, with the percent sign or the unit of time that its format adds."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    shown = number_format.split(";")[0]
    if "%" in _LITERAL.sub("", shown):
        return f"{Decimal(text).scaleb(2):f}%"
    added = re.sub(r'["\\]', "", "".join(_LITERAL.findall(shown))).strip()
    unit = re.search(r"(?i)(/|per )? ?([^\W\d]+)\.?$", added)
    if "%" in added:
        return text + "%"
    return f"{text} {unit[0]}" if unit and unit_named(unit[2]) else text
