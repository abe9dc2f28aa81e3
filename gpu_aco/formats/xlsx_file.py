"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gpu_aco.formats import tables
from gpu_aco.formats.output import replacing
from gpu_aco.formats.sheet import Layout, Sheet
from gpu_aco.formats.text import read_bytes
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError
from gpu_aco.model.project import Project
from gpu_aco.model.rows import Resource, Task
from gpu_aco.model.schedule import Entry, Schedule
from gpu_aco.model.spelling import tidy

_CELL_LENGTH = 32_767  # Excel's limit
_COLUMNS = 100  # that are read
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')


def read(path: Path, encoding: str | None) -> tuple[list[Task], list[Resource]]:
    return tables.read_project(
        *_sheets(path, {"tasks": tables.TASKS, "resources": tables.RESOURCES})
    )


def read_schedule(path: Path, encoding: str | None) -> list[Entry]:
    return tables.read_schedule(*_sheets(path, {"schedule": tables.SCHEDULE}))


def _sheets(path: Path, wanted: Mapping[str, Layout]) -> list[Sheet]:
    """The sheets of those names, or else the only ones with such columns."""
    from openpyxl import load_workbook

    data = read_bytes(path)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > 4 * limits.FILE_BYTES:
            raise InputError(
                f"{path}: unpacks to more than the limit of {limits.FILE_BYTES >> 18} MiB"
            )
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            values, formulas = (
                load_workbook(io.BytesIO(data), True, data_only=only) for only in (True, False)
            )
            titles = {sheet.title.strip().casefold(): sheet.title for sheet in values.worksheets}
            needed = (
                [titles[name] for name in wanted]
                if titles.keys() >= wanted.keys()
                else titles.values()
            )
            sheets = {
                t.strip().casefold(): _sheet(path, values[t], formulas[t], archive) for t in needed
            }
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in any of several libraries
        raise InputError(
            f"{path}: not an .xlsx workbook, or a damaged one ({type(error).__name__})"
        ) from None
    found = []
    for name, layout in wanted.items():
        like = [s for s in sheets.values() if s.header(layout)[1].keys() >= set(layout.required)]
        if name not in sheets and len(like) != 1:
            raise InputError(f"{path}: needs a sheet named {name!r}")
        found.append(sheets.get(name) or like[0])
    return found


def _sheet(path: Path, values: Any, formulas: Any, archive: zipfile.ZipFile) -> Sheet:
    from openpyxl.utils import column_index_from_string

    place, rows = f"{path}, sheet {values.title}, row", {}
    values.reset_dimensions(), formulas.reset_dimensions()  # some programs state them wrongly
    for number, (row, written) in enumerate(zip(values.rows, formulas.values, strict=False), 1):
        for cell, formula in zip(row[:_COLUMNS], written, strict=False):
            if cell.value is None and cell.data_type == "n" and formula not in (None, ""):
                raise InputError(
                    f"{place} {number}: a formula has no saved value: open and save the workbook"
                )
        if any(cells := [_text(cell.value) for cell in row[:_COLUMNS]]):
            rows[number] = cells
        if len(rows) > limits.ROWS or number > 2**20:
            raise InputError(f"{place} {number}: more than the limit of {limits.TASKS:,} tasks")
    # A cell that is merged down a column holds for every row that it spans.
    for letters, first, last in _MERGED.findall(archive.read(values._worksheet_path)):
        column, top = column_index_from_string(letters.decode()) - 1, rows.get(int(first), [])
        for number in range(int(first) + 1, min(int(last), int(first) + limits.ROWS) + 1):
            if number in rows and column < len(top):
                rows[number] += [""] * (column + 1 - len(rows[number]))
                rows[number][column] = top[column]
    return Sheet(place, list(rows.items()), ".")


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # as Excel shows it
    return "" if value is None else tidy(str(value)).strip()


def write_project(project: Project, path: Path) -> None:
    _write(tables.project_tables(project), path)


def write_schedule(schedule: Schedule, path: Path) -> None:
    """With the project beside it, so that the workbook is whole."""
    _write(
        {"schedule": tables.schedule_table(schedule), **tables.project_tables(schedule.project)},
        path,
    )


def _write(sheets: Mapping[str, tables.Table], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.active)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for column, cells in enumerate(zip(*table, strict=True), 1):
            if (width := max(len(str(cell)) for cell in cells)) > _CELL_LENGTH:
                raise InputError(
                    f"{path}: the {cells[0]} do not fit Excel's cells: use JSON or CSV"
                )
            for number, value in enumerate(cells, 1):
                cell = sheet.cell(number, column, value if value != "" else None)
                if value and isinstance(value, str):
                    cell.data_type, cell.number_format = "s", "@"  # never a formula or a date
            sheet.cell(1, column).font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = min(width + 3, 60)
        sheet.freeze_panes = "A2"
    with replacing(path) as draft:
        book.save(draft)
