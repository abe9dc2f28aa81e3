"""CSV as spreadsheets save it, and as they can open it safely."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

from gpu_aco.formats import tables
from gpu_aco.formats.output import replacing
from gpu_aco.formats.sheet import Layout, Sheet
from gpu_aco.formats.text import read_text
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError
from gpu_aco.model.project import Project
from gpu_aco.model.rows import Resource, Task
from gpu_aco.model.schedule import Entry, Schedule

# A spreadsheet would run such a cell as a formula. An apostrophe before it keeps it text.
_FORMULA = re.compile(r"'*[=+\-@]")


def read(path: Path, encoding: str | None) -> tuple[list[Task], list[Resource]]:
    """From a folder with tasks.csv and resources.csv, or from either file."""
    folder = path if path.is_dir() else path.parent
    try:
        files = {file.name.lower(): file for file in folder.iterdir()}
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    names = ["tasks.csv", "resources.csv"]
    if not files.keys() >= set(names) or (path != folder and path.name.lower() not in names):
        raise InputError(f"{path}: a project in CSV is a folder with tasks.csv and resources.csv")
    tasks, resources = (files[name] for name in names)
    return tables.read_project(
        _sheet(tasks, encoding, tables.TASKS), _sheet(resources, encoding, tables.RESOURCES)
    )


def read_schedule(path: Path, encoding: str | None) -> list[Entry]:
    return tables.read_schedule(_sheet(path, encoding, tables.SCHEDULE))


def _sheet(path: Path, encoding: str | None, layout: Layout) -> Sheet:
    """The separator is the one under which the header is found."""
    text = read_text(path, encoding)
    csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))
    trials = {mark: Sheet("", _rows(text.lstrip()[:100_000], mark, path), "") for mark in ",;\t|"}
    separator = max(trials, key=lambda mark: len(trials[mark].header(layout)[1]))
    rows = _rows(text, separator, path, whole=True)
    # Beside other separators, only a number such as 12,5 tells which mark is for decimals.
    cells = (cell for _, row in rows for cell in row)
    numbers = (re.fullmatch(r"\d+([.,])(\d\d?|\d{4,})", cell) for cell in cells)
    marks = "." if separator == "," else "".join({number[1] for number in numbers if number})
    return Sheet(f"{path}, line", rows, marks if len(marks) == 1 else "")


def _rows(
    text: str, separator: str, path: Path, whole: bool = False
) -> list[tuple[int, list[str]]]:
    # A mark after the end shows whether a quote is still open there.
    reader = csv.reader(io.StringIO(text + "\n\0"), delimiter=separator, skipinitialspace=True)
    rows, line = [], 1
    for row in reader:
        if row and row[-1].endswith("\0"):
            if whole and row != ["\0"]:
                raise InputError(f"{path}, line {line}: a quote is opened and never closed")
            break
        if any(cells := [cell.strip() for cell in row]):
            rows.append((line, [c[1:] if c[:1] == "'" and _FORMULA.match(c) else c for c in cells]))
        if len(rows) > limits.ROWS:
            raise InputError(f"{path}, line {line}: more than the limit of {limits.TASKS:,} tasks")
        line = reader.line_num + 1
    return rows


def write(
    path: Path, header: Sequence[str], rows: Iterable[Iterable[Any]], encoding: str = "utf-8"
) -> None:
    with replacing(path) as draft, draft.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows(
            [_guarded(cell) if type(cell) is str else cell for cell in row]
            for row in chain([header], rows)
        )


def write_project(project: Project, folder: Path) -> None:
    for name, table in tables.project_tables(project).items():
        _write_table(table, folder / f"{name}.csv")


def write_schedule(schedule: Schedule, path: Path) -> None:
    _write_table(tables.schedule_table(schedule), path)


def _write_table(table: tables.Table, path: Path) -> None:
    """Excel reads UTF-8 only after a byte-order mark, so one is written where it matters."""
    plain = all(str(cell).isascii() for row in table for cell in row)
    write(path, table[0], table[1:], "utf-8" if plain else "utf-8-sig")


@lru_cache(256)  # a study repeats a few words in every row
def _guarded(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell
