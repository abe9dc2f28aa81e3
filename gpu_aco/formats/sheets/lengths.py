"""How long each task of a list takes: from its hours, duration, work or dates."""

import re
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import cached_property

from gpu_aco.formats.cells import durations
from gpu_aco.formats.cells.values import QUOTED, is_nothing, items, unquoted
from gpu_aco.formats.notes import aside
from gpu_aco.formats.sheets.context import Context
from gpu_aco.formats.sheets.sheet import Record, Rows
from gpu_aco.formats.words import key_of
from gpu_aco.model.calendar import Dates
from gpu_aco.model.errors import InputError, notify, quoted
from gpu_aco.model.hours import MINUTES, hours_of, is_exact

_AGREEING = 0.8  # of the rows whose dates must show a unit
_JIRA_SECONDS = ("originalestimate", "remainingestimate")
_OWN_HOURS = re.compile(rf"({QUOTED}|[^:=]+?)\s*[:=]\s*(.+)")


class Lengths:
    def __init__(self, rows: Rows, context: Context) -> None:
        self._rows, self._context = rows, context
        given = context.options.unit
        self._given = durations.checked_unit(given) if given else None
        self._units: dict[str, str | None] = {
            column: self._unit_said(column)
            for column in ("hours", "duration", "work")
            if column in rows.headings
        }
        self._noted: set[str] = set()
        # A length in a known unit wins over one whose unit would be a guess.
        self._columns = sorted(self._units, key=lambda column: not self._is_certain(column))

    def _unit_said(self, column: str) -> str | None:
        """Finds the unit from the heading, the user, the exporting tool or the file's dates."""
        heading = self._rows.headings[column]
        if unit := durations.unit_in_heading(heading) or self._given:
            return unit
        if (
            key_of(heading) in _JIRA_SECONDS
            and key_of(self._rows.headings.get("id", "")) == "issuekey"
        ):
            return "seconds"
        if column != "duration":
            return "hours" if column == "hours" else None
        bare = [row for row in self._rows.records if durations.is_bare(row[column])]
        dated = [row for row in bare if row["start"] and row["finish"]]
        if dated and sum(map(self._spans_its_days, dated)) >= _AGREEING * len(dated):
            aside(
                f"{self._rows.origin}: {quoted(heading)} is read in days, "
                "as the dates beside it show"
            )
            return "days"
        return None

    def _spans_its_days(self, row: Record) -> bool:
        """Some tools give the day after the last as the end."""
        try:
            days = durations.duration(
                row["duration"], "", "hours", self._context.calendar, self._rows.marks
            )
            return 0 <= self._working_days(row) - days <= 1
        except InputError:
            return False

    def _is_certain(self, column: str) -> bool:
        return bool(self._units[column]) or not any(
            durations.is_bare(r[column]) for r in self._rows.records
        )

    def _working_days(self, row: Record) -> int:
        first, last = (self._context.dates.day(row[end], end) for end in ("start", "finish"))
        if last < first:
            raise InputError(f"it ends on {last}, before it starts on {first}")
        dates = Dates(replace(self._context.calendar, start=first))
        return dates.day_of(last + timedelta(1))

    def of(self, row: Record, people: Decimal = Decimal(1)) -> Decimal | None:
        """In hours; None if the row gives no length. Work is shared among its people."""
        for column in self._columns:
            if not is_nothing(cell := row[column]):
                if (
                    durations.is_bare(cell)
                    and not self._units[column]
                    and column not in self._noted
                ):
                    self._noted.add(column)
                    heading = quoted(self._rows.headings[column])
                    notify(
                        f"{self._rows.origin}: {heading} has no unit, and is read as hours: "
                        "give --unit days if it is days"
                    )
                hours = self.read(cell, "hours", self._units[column] or "hours")
                return hours / (people or 1) if column == "work" else hours
        last = row["finish"] or row["due"]
        if row["start"] and last:
            days = self._working_days(replace(row, cells=row.cells | {"finish": last}))
            return days * durations.hours_in_a("days", self._context.calendar)
        return None

    def effort_share(self, row: Record, people: Decimal) -> Decimal | None:
        """The row's effort over its length, for each of so many people, if it gives both."""
        given = [column for column in self._columns if not is_nothing(row[column])]
        if len(given) < 2 or not (hours := self.of(row, people)):
            return None
        second = self.read(row[given[1]], given[1], self._units[given[1]] or "hours")
        if given[1] == "work":
            return second / hours / people
        if second != hours:
            heading, used = (quoted(self._rows.headings[column]) for column in given[1::-1])
            self._context.ignored.add(row.origin, f"the column {heading}, where {used} differs")
        return None

    def remaining(self, row: Record, people: Decimal) -> Decimal | None:
        """The hours that are left. A bare number has the unit of the row's length."""
        for column, like in (("remaining", self._columns), ("remaining_work", ["work"])):
            if not is_nothing(row[column]):
                units = [self._unit_said(column), *map(self._units.get, like)]
                hours = self.read(row[column], "remaining", next(filter(None, units), "hours"))
                is_work = column == "remaining_work" or self._columns == ["work"]
                return hours / (people or 1) if is_work else hours
        return None

    def by_person(self, row: Record) -> dict[str, float]:
        """Of a cell such as "Ana: 6h; Bo: 2d". A bare number has the unit of the heading."""
        heading, found = self._rows.headings.get("hours_by", ""), {}
        unit = "hours" if "hour" in key_of(heading) else self.lag_unit
        for item in () if is_nothing(row["hours_by"]) else items(row["hours_by"]):
            if not (parts := _OWN_HOURS.fullmatch(item)):
                raise InputError(f"hours by person are written as 'Ana: 6h', not {quoted(item)}")
            if (name := unquoted(parts[1])) in found:
                raise InputError(f"the hours of {name} stand twice")
            what = f"the hours of {name}"
            found[name] = in_minutes(self.read(parts[2], what, unit), row, what)
        return found

    def read(self, cell: str, what: str, unit: str) -> Decimal:
        return durations.duration(cell, what, unit, self._context.calendar, self._rows.marks)

    @cached_property
    def lag_unit(self) -> str:
        """Of a bare lag: that of the durations."""
        for column in self._columns:
            if self._units[column] and column != "work":
                return self._units[column] or ""
            words = re.findall(r"[^\W\d]+", " ".join(row[column] for row in self._rows.records))
            if {"days", "weeks"} & set(map(durations.unit_named, set(words))):
                return "days"
        return self._given or ("hours" if self._columns else "days")


def in_minutes(hours: Decimal, row: Record, what: str) -> float:
    """Rounded to a whole minute, with a note."""
    if abs(hours) > 10**12 or is_exact(hours):
        return float(hours)
    minutes = round(hours * MINUTES) or (1 if hours > 0 else -1)
    aside(f"{row.origin}: {what} is rounded to {minutes} minutes")
    return hours_of(minutes)
