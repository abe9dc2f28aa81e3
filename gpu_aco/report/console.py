"""The terminal: messages, tables that fit it, and a progress bar. Text is never markup."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from shutil import get_terminal_size
from typing import Literal

from gpu_aco.model.errors import printable

_MOST_FOLDED_ROWS = 200  # Rich takes half a millisecond a row
_LEAST_TEXT_WIDTH = 10


@dataclass(frozen=True)
class Column:
    """`spare` columns are left out, the highest first, while the table is too wide."""

    title: str
    cells: Sequence[str]
    text: bool = False  # flush left, and folded if need be
    spare: int = 0


def say(message: str, *, aside: bool = False) -> None:
    """Print lines to standard output, or aside to standard error."""
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr if aside else sys.stdout)


def emit(document: object) -> None:
    """Print the one JSON document of a command."""
    print(json.dumps(document, allow_nan=False))


def show_table(columns: Sequence[Column], title: str = "", *, fold: bool = True) -> None:
    """Without `fold`, each row keeps to one line, however wide."""
    room = get_terminal_size().columns
    widths = {id(c): max(map(_width_of, [*c.title.split("\n"), *c.cells])) for c in columns}

    def width(gap: int) -> int:
        return sum(widths[id(column)] + gap for column in columns) - gap

    while width(1) > room and (spare := max(column.spare for column in columns)):
        columns = [column for column in columns if column.spare != spare]
    if title:
        _show_bold([title])
    own_widths = [widths[id(column)] for column in columns]
    if fold and width(1) > room and len(columns[0].cells) <= _MOST_FOLDED_ROWS:
        return _show_folded(columns, own_widths, room)
    _show_aligned(columns, own_widths, "  " if fold and width(2) <= room else " ")


def _width_of(text: str) -> int:
    """In the terminal's cells."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _show_bold(lines: Sequence[str]) -> None:
    if not sys.stdout.isatty():
        return say("\n".join(lines))
    from rich.console import Console

    text = "\n".join(map(printable, lines))
    Console(markup=False, highlight=False, emoji=False).print(text, style="bold", soft_wrap=True)


def _show_aligned(columns: Sequence[Column], widths: Sequence[int], gap: str) -> None:
    """Pads the cells itself, which is many times quicker than a table of Rich's."""

    def padded(column: Column, width: int) -> list[str]:
        heading = [*[""] * depth, *column.title.split("\n")][-depth:]
        cells = map(printable, [*heading, *column.cells])
        fills = [(cell, " " * (width - _width_of(cell))) for cell in cells]
        return [cell + fill if column.text else fill + cell for cell, fill in fills]

    depth = 1 + max(column.title.count("\n") for column in columns)
    lines = list(map(gap.join, zip(*map(padded, columns, widths), strict=True)))
    rule = "─" if (sys.stdout.encoding or "utf").lower().startswith("utf") else "-"
    _show_bold(lines[:depth])
    say("\n".join([rule * _width_of(lines[0]), *lines[depth:]]))


def _show_folded(columns: Sequence[Column], widths: Sequence[int], room: int) -> None:
    """Text folds, but figures are never cut: in a very narrow terminal the lines run over."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0)
    for column in columns:
        justify: Literal["left", "right"] = "left" if column.text else "right"
        table.add_column(
            Text(column.title), justify=justify, overflow="fold", no_wrap=not column.text
        )
    for row in zip(*(map(printable, column.cells) for column in columns), strict=True):
        table.add_row(*map(Text, row))
    pairs = zip(columns, widths, strict=True)
    least = sum((min(width, _LEAST_TEXT_WIDTH) if c.text else width) + 1 for c, width in pairs)
    Console(markup=False, highlight=False, emoji=False, width=max(room, least)).print(table)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error if that is a terminal, and nothing in a pipe."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("runs", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
