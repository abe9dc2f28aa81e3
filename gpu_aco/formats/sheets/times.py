"""Reads a task's dates and progress: its limits, what has happened, and what its file plans."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from gpu_aco.formats import words
from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.dates import is_date, is_marked_actual
from gpu_aco.formats.sheets.context import Context
from gpu_aco.formats.sheets.lengths import Lengths, in_minutes
from gpu_aco.formats.sheets.sheet import Record, Rows
from gpu_aco.model.calendar import Dates, When
from gpu_aco.model.errors import InputError, quoted
from gpu_aco.model.hours import minutes_of

_HOURS = re.compile(r"(?i)\d{1,4}([.,]\d+)?|[\d.,]+ ?(h|hrs?|hours?|d|days?|w|weeks?)")
_ENGLISH_CONSTRAINTS = {
    "free": "assoonaspossible asap none",
    "start_on": "muststarton mso starton mandatorystart",
    "finish_on": "mustfinishon mfo finishon mandatoryfinish",
    "start_from": "startnoearlierthan snet startonorafter",
    "start_by": "startnolaterthan snlt startonorbefore",
    "finish_from": "finishnoearlierthan fnet finishonorafter",
    "finish_by": "finishnolaterthan fnlt finishonorbefore",
}
_CONSTRAINTS = {
    key: kind
    for kind, keys in _ENGLISH_CONSTRAINTS.items()
    for key in (*keys.split(), *words.translations("constraints", kind))
}


class Times:
    def __init__(self, rows: Rows, lengths: Lengths, context: Context) -> None:
        self._sheet, self._lengths, self._context = rows, lengths, context
        heading = words.key_of(rows.headings.get("done", ""))
        done = [r["done"] for r in rows.records]
        has_fractions = any(re.fullmatch(r"0?[.,]\d+|1", cell) for cell in done)
        self._percent = cells.in_percent(done) or (
            ("percent" in heading or heading == "completion") and not has_fractions
        )

    def stated(self, row: Record) -> tuple[date, date | None] | None:
        first, last = (self._context.dates.day_or_none(row[end]) for end in ("start", "finish"))
        return (first, last) if first else None

    def limits(self, row: Record, hours: float) -> dict[str, Any]:
        """A constraint from above becomes a due date, which may be missed."""
        own = {
            key: self._when(row, key)
            for key in ("not_before", "due")
            if not cells.is_no_date(row[key])
        }
        for key, day in self._constrained(row, hours).items():
            given = own.get(key, day)
            if isinstance(given, date):
                own[key] = max(given, day) if key == "not_before" else min(given, day)
            else:
                self._context.ignored.add(
                    row.origin, f"the constraint beside the hour under {key!r}"
                )
        return own

    def _constrained(self, row: Record, hours: float) -> dict[str, date]:
        kind, cell = _CONSTRAINTS.get(words.key_of(row["constraint"])), row["constraint_date"]
        if kind is None and not cells.is_no_date(row["constraint"]):
            self._context.ignored.add(row.origin, f"the constraint {quoted(row['constraint'])}")
        elif kind is None and not cells.is_no_date(cell):
            self._context.ignored.add(row.origin, "constraint dates that have no type")
        if kind in (None, "free"):
            return {}
        if cells.is_no_date(cell):
            raise InputError(f"the constraint {quoted(row['constraint'])} has no date")
        day = self._context.dates.day(cell, "the constraint's date")
        dates = Dates(replace(self._context.calendar, start=day))
        further = max(minutes_of(hours) - 1, 0) // dates.day_minutes * dates.day_minutes
        end, _, side = str(kind).partition("_")
        first, last = (
            (day, dates.date_of(further)) if end == "start" else (dates.date_of(-further), day)
        )
        return {
            "from": {"not_before": first},
            "by": {"due": last},
            "on": {"not_before": first, "due": last},
        }[side]

    def is_finished(self, row: Record) -> bool:
        return self._done(row) == 1

    def progress(self, row: Record, hours: float, people: Decimal) -> dict[str, Any]:
        done, left = self._done(row), self._lengths.remaining(row, people)
        started = self._actual(row, "started", "start")
        finished = self._actual(row, "finished", "finish")
        if is_date(row["done"]):
            finished = finished or self._context.dates.day_or_none(row["done"])
        if started is None and done < 1 and self._says_it_has_begun(row):
            started = self._assumed_start(row)
        remaining = None if left is None else in_minutes(left, row, "what remains")
        if remaining == 0 and not done and cells.is_no(row["status"]):
            self._context.ignored.add(
                row.origin, "that nothing remains of tasks that have not begun"
            )
            remaining = None
        elif remaining and done == 1:
            self._context.ignored.add(row.origin, "what remains of tasks that are finished")
            remaining = None
        elif remaining == hours * (1 - done) and not self._sheet.is_ours:  # it says nothing new
            remaining = None
        return {"done": done, "started": started, "finished": finished, "remaining": remaining}

    def _says_it_has_begun(self, row: Record) -> bool:
        return (
            cells.is_going(row["status"])
            or cells.is_going(row["done"])
            or cells.is_yes(row["started"])
        )

    def _assumed_start(self, row: Record) -> When | None:
        """Its planned start, or the status. Without a status, a word alone changes nothing."""
        status, stated = self._context.calendar.status, self.stated(row)
        return min(stated[0], status) if stated and isinstance(status, date) else status

    def _actual(self, row: Record, column: str, planned: str) -> When | None:
        cell = row[column]
        if cells.is_no_date(cell) or cells.is_yes(cell) or cells.is_no(cell):
            marked = is_marked_actual(row[planned])
            return self._context.dates.day(row[planned], planned) if marked else None
        return self._when(row, column)

    def _done(self, row: Record) -> float:
        cell, finished = row["done"], row["finished"]
        has_ended = not (cells.is_no_date(finished) or cells.is_no(finished)) or is_marked_actual(
            row["finish"]
        )
        if has_ended or cells.is_yes(cell) or cells.is_yes(row["status"]) or is_date(cell):
            return 1
        if cells.is_nothing(cell) or cells.is_no(cell) or cells.is_going(cell):
            return 0
        return float(cells.share(cell, "the share done", self._sheet.marks, percent=self._percent))

    def _when(self, row: Record, column: str) -> When:
        """A date, or a time from the project's start."""
        if _HOURS.fullmatch(cell := row[column]):
            return in_minutes(self._lengths.read(cell, column, "hours"), row, column)
        return self._context.dates.day(cell, column)
