"""Holds the options, calendar and faults that the readers of one project's sheets share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal

from gpu_aco.formats.cells.dates import DateReader
from gpu_aco.formats.draft import Options
from gpu_aco.formats.notes import Ignored, aside
from gpu_aco.formats.sheets.sheet import Record, Rows
from gpu_aco.model.calendar import Calendar
from gpu_aco.model.errors import Faults, InputError, listing, notify, quoted
from gpu_aco.model.spelling import TOTAL


@dataclass
class Context:
    options: Options
    dates: DateReader
    faults: Faults
    calendar: Calendar = field(default_factory=Calendar)
    ignored: Ignored = field(default_factory=Ignored)
    unit: str = "hours"  # of the tasks' lengths

    @contextmanager
    def reading(self, row: Record) -> Iterator[None]:
        """Notes a fault as that row's, and goes on after the block."""
        try:
            yield
        except InputError as error:
            self.faults.add_error(row.origin, error)

    def account_for(self, rows: Rows) -> None:
        """Names all of a sheet that no reader has taken."""
        if rows.unknown:
            self.ignored += [f"the column {quoted(heading)}" for heading in rows.unknown]
            headings = listing(list(map(quoted, rows.unknown)))
            notify(f"{rows.origin}: unknown columns are ignored: {headings}")
        for what in rows.left_over:
            self.ignored.add(rows.origin, what)
        if rows.has_grid:
            aside(f"{rows.origin}: the grid of dates beside the list is taken for a picture")


def without_totals(rows: list[Record], figure: Callable[[Record], Decimal | None]) -> list[Record]:
    """A row that is called a total is left out if it is the sum of all above it, or of those since
    the last total. Either way the user is told.
    """

    def value(row: Record) -> Decimal | None:
        try:
            return figure(row)
        except InputError:  # it is reported when the row itself is read
            return Decimal(0)

    kept: list[Record] = []
    sums = [Decimal(0)]  # of the first so many kept rows
    since = 0
    for row in rows:
        label = row["id"] or row["name"]
        if not TOTAL.fullmatch(label) or row["skills"] or row["predecessors"]:
            kept.append(_unguarded(row))
            continue
        for each in kept[len(sums) - 1 :]:
            sums.append(sums[-1] + (value(each) or 0))
        if value(row) is None or (kept and value(row) in (sums[-1], sums[-1] - sums[since])):
            aside(f"{row.origin}: a row of totals is ignored")
            since = len(kept)
        else:
            notify(f"{row.origin}: {quoted(label)} is no sum, so it is read like other rows")
            kept.append(row)
    return kept


def guarded(id_: str) -> str:
    """In quotes, if its row could be taken for one of totals."""
    return f'"{id_}"' if TOTAL.fullmatch(id_.strip('"')) else id_


def _unguarded(row: Record) -> Record:
    if row["id"].startswith('"') and guarded(bare := row["id"][1:-1]) == row["id"]:
        return replace(row, cells=row.cells | {"id": bare})
    return row
