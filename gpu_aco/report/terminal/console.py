"""The terminal: messages, tables that fit it, and a progress bar. Text is never markup."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from gpu_aco.model.errors import printable

_MOST_RICH_ROWS = 200  # it takes half a millisecond a row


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
    from rich import box
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(markup=False, highlight=False, emoji=False)
    widths = {id(c): max(map(cell_len, [*c.title.split("\n"), *c.cells])) for c in columns}

    def width(gap: int) -> int:
        return sum(widths[id(column)] + gap for column in columns) - gap

    while width(1) > console.width and (spare := max(column.spare for column in columns)):
        columns = [column for column in columns if column.spare != spare]
    if title:
        console.print(Text(printable(title), "bold"))
    if len(columns[0].cells) > _MOST_RICH_ROWS or not fold:
        return _show_plainly(columns, [widths[id(column)] for column in columns])
    padding = (0, int(width(2) <= console.width), 0, 0)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=padding)
    for column in columns:
        table.add_column(
            Text(column.title),
            justify="left" if column.text else "right",
            overflow="fold",
            no_wrap=not column.text,
        )
    rows = list(zip(*(map(printable, column.cells) for column in columns), strict=True))
    if width(1) <= console.width:  # nothing folds, and one tall row is far quicker to lay out
        rows = [tuple(map("\n".join, zip(*rows, strict=True)))]
    for row in rows:
        table.add_row(*map(Text, row))
    # Figures are never cut: in a very narrow terminal the lines run over instead.
    console.width = max(
        console.width, sum(min(widths[id(c)], 10 if c.text else 99) + 1 for c in columns)
    )
    console.print(table)


def _show_plainly(columns: Sequence[Column], widths: Sequence[int]) -> None:
    from rich.cells import cell_len

    def padded(column: Column, width: int) -> list[str]:
        heading = [*[""] * depth, *column.title.split("\n")][-depth:]
        cells = [(cell, " " * (width - cell_len(cell))) for cell in [*heading, *column.cells]]
        return [cell + fill if column.text else fill + cell for cell, fill in cells]

    depth = 1 + max(column.title.count("\n") for column in columns)
    lines = list(map(" ".join, zip(*map(padded, columns, widths), strict=True)))
    say("\n".join([*lines[:depth], "-" * cell_len(lines[0]), *lines[depth:]]))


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
