"""Writes CSV files that a spreadsheet can open safely."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from gpu_aco.formats.output import replacing

# A spreadsheet would run such a cell as a formula. An apostrophe before it keeps it text.
FORMULA = re.compile(r"'*[=+\-@]")


def write(
    path: Path, header: Sequence[str], rows: Iterable[Iterable[object]], encoding: str = "utf-8"
) -> None:
    write_text_in_parts(path, [as_csv([header]), as_csv(rows)], encoding)


def write_text_in_parts(path: Path, parts: Iterable[str], encoding: str = "utf-8") -> None:
    with replacing(path) as draft, draft.open("w", encoding=encoding, newline="") as file:
        file.writelines(parts)


def as_csv(rows: Iterable[Iterable[object]]) -> str:
    """A line for each row."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [f"'{cell}" if type(cell) is str and FORMULA.match(cell) else cell for cell in row]
        for row in rows
    )
    return text.getvalue()
