"""Reads a sheet of resources."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any

from gpu_aco.formats.cells import dates, durations
from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.skills import skills
from gpu_aco.formats.sheets.context import Context, without_totals
from gpu_aco.formats.sheets.lengths import in_minutes
from gpu_aco.formats.sheets.sheet import Record, Rows
from gpu_aco.formats.text import hours_in, whole
from gpu_aco.formats.words import folded, key_of
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, notify, quoted
from gpu_aco.model.rows import Resource

_HOURS_AWAY = re.compile(r"(?i)(?:hours?\s*)?([\d.]+)\s*(?:-|–|to)\s*([\d.]+)\s*(?:h|hours)?")
_MOST_BARE_SHARE = 10  # a bare number above this is a percentage
_PAY_PERIODS = {  # by what shows them in a heading, the surest first
    "hour": r"hourly|(/|per) ?h(rs?|ours?)?\b",
    "day": r"da(y|ily)",
    "week": r"week",
    "month": r"month",
    "year": r"year|annu|anual|jahr|\bp\.?a\b|/ ?(yr?|an|ano)\b",
}


def read_resources(rows: Rows, needed: set[str], context: Context) -> list[Resource]:
    """`needed` are the tasks' skills, folded: a column with such a heading holds that skill."""
    reader = _Reader(rows, needed, context)
    rows.unknown[:] = [heading for heading in rows.unknown if heading not in reader.matrix]
    found: list[Resource] = []
    places: dict[str, int] = {}
    for row in without_totals(rows.records, reader.salary):
        if row["type"].casefold() in ("material", "cost"):
            context.ignored.add(
                row.origin, f"the {row['type'].lower()} resource {quoted(row['name'] or row['id'])}"
            )
            continue
        with context.reading(row):
            resource = reader.resource(row)
            at = places.setdefault(resource.id, len(found))
            if at < len(found) and (joined := _joined(found[at], resource)):
                found[at] = joined
            else:
                found.append(resource)
            continue
        with suppress(InputError):  # a stand-in for a faulty row keeps the tasks' needs sound
            salary = 0 if "salary" in rows.headings else None
            found.append(
                Resource(
                    row["id"],
                    salary,
                    skills(row["skills"], row["level"]),
                    name=row["name"],
                    origin=row.origin,
                )
            )
    return found


def _joined(first: Resource, again: Resource) -> Resource | None:
    """Someone with a row for each skill or absence. None if the rows are not of one person."""
    blank = Resource(first.id)
    singles = ("name", "salary", "count", "days", "hours_a_day", "efficiency")
    given = {
        name: getattr(again, name)
        for name in singles
        if getattr(again, name) != getattr(blank, name)
    }
    agree = all(
        getattr(first, name) in (value, getattr(blank, name)) for name, value in given.items()
    )
    if not (
        agree and (again.skills or again.away) and first.skills.keys().isdisjoint(again.skills)
    ):
        return None
    return replace(
        first, skills={**first.skills, **again.skills}, away=[*first.away, *again.away], **given
    )


class _Reader:
    def __init__(self, rows: Rows, needed: set[str], context: Context) -> None:
        self._rows, self._context = rows, context
        headings = list(dict.fromkeys(heading for row in rows.records for heading in row.other))
        self.matrix = [heading for heading in headings if heading.casefold() in needed]
        if self.matrix:  # the other columns of marks and levels are skills that no task needs
            self.matrix += [
                h for h in rows.unknown if h not in self.matrix and _holds_levels(rows.records, h)
            ]
        column = [row["availability"] for row in rows.records]
        self._percent = cells.in_percent(column, _MOST_BARE_SHARE)
        speeds = [row["efficiency"] for row in rows.records]
        self._speeds_in_percent = "percent" in key_of(rows.headings.get("efficiency", "")) or (
            cells.in_percent(speeds, _MOST_BARE_SHARE)
        )
        if self._speeds_in_percent and any(map(durations.is_bare, speeds)):
            notify(f"{rows.origin}: the efficiency is read in percent")

    def salary(self, row: Record) -> Decimal | None:
        if cells.is_nothing(row["salary"]):
            return None
        amount, per = cells.rate(row["salary"], self._rows.marks)
        heading = self._rows.headings["salary"]
        if (unit := durations.unit_named(per or _pay_period(heading))) is None:
            shown = quoted(row["salary"]) + ("" if per else f" under {quoted(heading)}")
            raise InputError(f"salary {shown} must be for an hour, a day, a week or a month")
        hourly = amount / durations.hours_in_a(unit, self._context.calendar)
        return amount if unit == "hours" else round(hourly, limits.SALARY_DECIMALS)

    def resource(self, row: Record) -> Resource:
        held = skills(row["skills"], row["level"]) | skills(row["group"])
        for heading in self.matrix:
            if (level := _level(row.other.get(heading, ""))) is not None:
                held[heading] = level
        return Resource(
            row["id"] or row["name"],
            self.salary(row),
            held,
            name=row["name"] if row["id"] else "",
            origin=row.origin,
            away=self._away(row["away"]),
            days=None if cells.is_nothing(row["days"]) else dates.weekdays(row["days"]),
            other={h: text for h, text in row.other.items() if h not in self.matrix},
            efficiency=self._efficiency(row["efficiency"]),
            **self._capacity(row),
        )

    def _efficiency(self, cell: str) -> float:
        """As 1.5, 1.5x or 150%."""
        if cells.is_nothing(cell):
            return 1
        factor = cell.rstrip("x× ")
        percent = self._speeds_in_percent and factor == cell
        return float(cells.share(factor, "efficiency", self._rows.marks, percent=percent))

    def _away(self, cell: str) -> list[tuple[Any, Any]]:
        spans: list[tuple[Any, Any]] = []
        for part in re.split(r"[;\n]", "" if cells.is_nothing(cell) else cell):
            if (hours := _HOURS_AWAY.fullmatch(part.strip())) and "h" in part.casefold():
                spans.append((hours_in(hours[1], "away", ""), hours_in(hours[2], "away", "")))
            else:
                spans += self._context.dates.spans(part, "an absence")
        return spans

    def _capacity(self, row: Record) -> dict[str, Any]:
        """50% is half of each day, and 300% is three people."""
        found: dict[str, Any] = {}
        calendar, marks, cell = self._context.calendar, self._rows.marks, row["availability"]
        if row["count"]:
            found["count"] = whole(row["count"], "count", "", marks)
        if row["hours_a_day"]:
            hours = durations.duration(row["hours_a_day"], "hours a day", "hours", calendar, marks)
            found["hours_a_day"] = in_minutes(hours, row, "the day")
        if not cells.is_nothing(cell) and key_of(cell) not in ("fulltime", "full"):
            share = cells.share(cell, "availability", marks, percent=self._percent)
            if not share or (share > 1 and share % 1):
                raise InputError(
                    "availability must be up to 100%, or whole people such as 300%, "
                    f"not {quoted(cell)}"
                )
            if share > 1:
                found["count"] = found.get("count", 1) * int(share)
            elif share < 1:
                part = in_minutes(share * durations.hours_in_a("days", calendar), row, "the day")
                if found.setdefault("hours_a_day", part) != part:
                    raise InputError(
                        f"availability {quoted(cell)} and the hours a day disagree: keep one"
                    )
        return found


def _pay_period(heading: str) -> str:
    """As in "Rate (per week)" or "Tarifa (€/día)". It is an hour unless the heading says so."""
    text = folded(heading)
    named = [period for period, sign in _PAY_PERIODS.items() if re.search(sign, text)]
    named += filter(durations.unit_named, re.findall(r"(?:/|\b(?:per|pro|par|por) ) ?(\w+)", text))
    return named[0] if named else "hour"


def _level(cell: str) -> int | None:
    """In a matrix: a number, or a mark for level 0. A zero, like an empty cell, is no skill."""
    if cells.is_nothing(cell) or cells.is_no(cell):
        return None
    return 0 if cells.is_yes(cell) else whole(cell, "level", "") or None


def _holds_levels(rows: Sequence[Record], heading: str) -> bool:
    marks = (row.other.get(heading, "").casefold() for row in rows)
    return all(
        cells.is_nothing(m) or cells.is_yes(m) or cells.is_no(m) or (m.isdecimal() and len(m) == 1)
        for m in marks
    )
