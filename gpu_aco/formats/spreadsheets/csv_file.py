"""CSV as spreadsheets save it, and as they can open it safely."""

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from gpu_aco.formats.catalogue import CSV_NAMES
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.sheets import headings, project, writing
from gpu_aco.formats.sheets import schedule as schedule_sheet
from gpu_aco.formats.sheets.headings import Layout
from gpu_aco.formats.sheets.sheet import Line, Sheet
from gpu_aco.formats.spreadsheets.csv_writing import FORMULA, write
from gpu_aco.formats.text import read_text
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, quoted
from gpu_aco.project.project import Project
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def read_project(path: Path, options: Options) -> Draft:
    """From a folder with tasks.csv, from a file in such a folder, or from any list of tasks."""
    for_tasks, for_resources = project.layouts(options)
    if not path.is_dir() and path.name.lower() not in CSV_NAMES:
        return project.read_project(_exported(path, options, for_tasks, for_resources), options)
    folder = path if path.is_dir() else path.parent
    try:
        files = {file.name.lower(): file for file in folder.iterdir()}
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    if CSV_NAMES[0] not in files:
        raise InputError(f"{path}: a project in CSV is a folder with tasks.csv and resources.csv")
    tasks = read_sheet(files[CSV_NAMES[0]], options.encoding, for_tasks)
    resources, calendar = (
        read_sheet(files[name], options.encoding, layout) if name in files else None
        for name, layout in zip(CSV_NAMES[1:], (for_resources, headings.CALENDAR), strict=True)
    )
    others = {name: file for name, file in sorted(files.items()) if name not in CSV_NAMES}
    assignments, links = (
        _taken(others, options, each) for each in (headings.ASSIGNMENTS, headings.LINKS)
    )
    left_over = [
        (str(folder), f"the file {quoted(file.name)}")
        for file in others.values()
        if _is_a_table(file)
    ]
    sheets = project.Sheets(tasks, resources, calendar, assignments, links, left_over)
    return project.read_project(sheets, options)


def _taken(files: dict[str, Path], options: Options, layout: Layout) -> Sheet | None:
    """Takes out the file that has one of the layout's names, and its columns."""
    for name in (f"{stem}.csv" for stem in layout.sheets.split()):
        if name in files and (sheet := read_sheet(files[name], options.encoding, layout)).suits(
            layout
        ):
            del files[name]
            return sheet
    return None


def _is_a_table(file: Path) -> bool:
    """Whether it could say more of the project. A plan that we wrote there does not."""
    if file.suffix.lower() not in _TABLES or file.name.startswith((".", "~$")):
        return False
    with suppress(OSError), file.open("rb") as opened:
        return b"task,resource,start," not in opened.read(40)
    return True


def _exported(
    path: Path, options: Options, for_tasks: Layout, for_resources: Layout
) -> project.Sheets:
    """GanttProject puts its resources in the same file, after empty lines."""
    sheet = read_sheet(path, options.encoding, for_tasks)
    for at, (before, line) in enumerate(pairwise(sheet.lines), 1):
        below = replace(sheet, lines=sheet.lines[at : at + 1])
        after_a_gap = line.number > before.number + 1 and at > sheet.header(for_tasks).at
        if (
            after_a_gap
            and not below.suits(for_tasks)
            and len(below.header(for_resources).columns) > 1
        ):
            tasks, people = sheet.lines[:at], sheet.lines[at:]
            return project.Sheets(replace(sheet, lines=tasks), replace(sheet, lines=people))
    return project.Sheets(sheet)


def read_schedule(path: Path, options: Options) -> list[Entry]:
    return schedule_sheet.read_schedule(read_sheet(path, options.encoding, headings.SCHEDULE))


def read_sheet(path: Path, encoding: str | None, layout: Layout) -> Sheet:
    """The separator is the one under which the header is found."""
    text = read_text(path, encoding)
    csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))
    trials = {mark: Sheet("", _rows(text.lstrip()[:100_000], mark, path), "") for mark in ",;\t|"}
    separator = max(trials, key=lambda mark: len(trials[mark].header(layout).columns))
    rows = _rows(text, separator, path, whole=True)
    # Beside other separators, only a number such as 12,5 tells which mark is for decimals.
    cells = (cell for row in rows for cell in row.cells)
    numbers = (re.fullmatch(r"\d+([.,])(\d\d?|\d{4,})", cell) for cell in cells)
    marks = "." if separator == "," else "".join({number[1] for number in numbers if number})
    return Sheet(f"{path}, line", rows, marks if len(marks) == 1 else "", is_text=True)


def _rows(text: str, separator: str, path: Path, whole: bool = False) -> list[Line]:
    # A mark after the end shows whether a quote is still open there.
    reader = csv.reader(io.StringIO(text + "\n\0"), delimiter=separator, skipinitialspace=True)
    rows, line, lines = [], 1, text.split("\n")
    for row in reader:
        spaced = lines[line - 1] if line <= len(lines) else ""
        if row and row[-1].endswith("\0"):
            if whole and row != ["\0"]:
                raise InputError(f"{path}, line {line}: a quote is opened and never closed")
            break
        if any(cells := [cell.strip() for cell in row]):
            texts = [c[1:] if c[:1] == "'" and FORMULA.match(c) else c for c in cells]
            rows.append(Line(line, texts, _indents(spaced, separator, len(row))))
        if len(rows) > limits.SEATS:
            raise InputError(f"{path}, line {line}: more than the limit of {limits.SEATS:,} rows")
        line = reader.line_num + 1
    return rows


def _indents(line: str, separator: str, count: int) -> dict[int, int]:
    """The spaces before each cell of a line, which the reader drops."""
    if not re.search(f'(^|[{separator}])"?[ \xa0]', line):
        return {}
    cells = next(csv.reader([line], delimiter=separator))
    depths = [len(cell) - len(cell.lstrip()) for cell in cells] if len(cells) == count else []
    return {column: depth for column, depth in enumerate(depths) if depth}


def write_project(what: Project, folder: Path) -> None:
    """A calendar that an earlier project left there would pass for this one's, so it is reset."""
    tables = writing.project_tables(what)
    if (folder / CSV_NAMES[2]).exists():
        tables.setdefault("calendar", [list(headings.CALENDAR.headings)])
    for name, table in tables.items():
        _write_table(table, folder / f"{name}.csv")


def write_schedule(schedule: Schedule, path: Path) -> None:
    _write_table(writing.schedule_table(schedule), path)


def _write_table(table: writing.Table, path: Path) -> None:
    """Excel reads UTF-8 only after a byte-order mark, so one is written where it matters."""
    plain = all(str(cell).isascii() for row in table for cell in row)
    write(path, table[0], table[1:], "utf-8" if plain else "utf-8-sig")
