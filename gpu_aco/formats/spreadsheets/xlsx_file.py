"""Excel workbooks."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path

from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.output import replacing
from gpu_aco.formats.sheets import headings, overview, project, writing
from gpu_aco.formats.sheets import schedule as schedule_sheet
from gpu_aco.formats.spreadsheets.workbook import Workbook
from gpu_aco.model.errors import InputError, quoted
from gpu_aco.project.project import Project
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry

_CELL_LENGTH = 32_767  # Excel's limit


def read_project(path: Path, options: Options) -> Draft:
    book, (for_tasks, for_resources) = Workbook(path), project.layouts(options)
    calendar, assignments = book.named(headings.CALENDAR), book.named(headings.ASSIGNMENTS)
    resources, links = book.named(for_resources), book.named(headings.LINKS)
    if book.set_aside(headings.SCHEDULE):
        book.drop(overview.OVERVIEW, overview.LOAD)
    tasks = book.find(for_tasks)
    resources = resources or book.like(for_resources, least=2)
    left_over = [(str(path), f"the sheet {quoted(title)}") for title in book.left_over()]
    sheets = project.Sheets(tasks, resources, calendar, assignments, links, left_over)
    return project.read_project(sheets, options)


def read_schedule(path: Path, options: Options) -> list[Entry]:
    entries = schedule_sheet.read_schedule((book := Workbook(path)).find(headings.SCHEDULE))
    if shown := book.named(headings.OVERVIEW):
        schedule_sheet.note_edits(entries, shown)
    return entries


def write_project(what: Project, path: Path) -> None:
    _write(writing.project_tables(what), path)


def write_schedule(schedule: Schedule, path: Path) -> None:
    """What people read comes first, and the project last, so that the workbook is whole."""
    tables = {
        overview.OVERVIEW: overview.overview_table(schedule),
        overview.LOAD: overview.load_table(schedule),
        "schedule": writing.schedule_table(schedule),
        **writing.project_tables(schedule.project),
    }
    _write(tables, path, schedule.project.currency)


def _write(sheets: Mapping[str, writing.Table], path: Path, currency: str = "") -> None:
    import openpyxl
    from openpyxl.styles import Font

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for column, cells in enumerate(zip(*table, strict=True), 1):
            if (width := max(len(str(cell)) for cell in cells)) > _CELL_LENGTH:
                raise InputError(
                    f"{path}: the {cells[0]} do not fit Excel's cells: use JSON or CSV"
                )
            for number, value in enumerate(cells, 1):
                text = _escaped(value) if isinstance(value, str) else value
                cell = sheet.cell(number, column, text if text != "" else None)
                if value and isinstance(value, str):
                    cell.data_type, cell.number_format = "s", "@"  # never a formula or a date
                elif isinstance(value, date):
                    cell.number_format = "yyyy-mm-dd"
                elif isinstance(value, overview.Money):
                    cell.number_format = _money_format(value, currency)
            sheet.cell(1, column).font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = min(width + 3, 60)
        sheet.freeze_panes = "A2"
    with replacing(path) as draft:
        book.save(draft)


def _money_format(amount: Decimal, currency: str) -> str:
    digits, sign = "#,##0" + ".00" * bool(amount % 1), currency.replace('"', "")
    return f'{digits}" {sign}"' if sign[-1:].isalpha() else f'"{sign}"' * bool(sign) + digits


def _escaped(text: str) -> str:
    """As the format spells control characters, and what would be taken for such a spelling."""
    pattern = r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f]"
    return re.sub(pattern, lambda found: f"_x{ord(found[0]):04X}_", text)
