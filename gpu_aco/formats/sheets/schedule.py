"""Reads a schedule from its sheet."""

import re

from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.dates import DateReader
from gpu_aco.formats.draft import Options
from gpu_aco.formats.notes import aside
from gpu_aco.formats.sheets import headings
from gpu_aco.formats.sheets.context import Context
from gpu_aco.formats.sheets.sheet import Record, Sheet
from gpu_aco.formats.text import hours_in
from gpu_aco.model.errors import Faults, listing, notify
from gpu_aco.model.spelling import TOTAL
from gpu_aco.schedule.verdict import Entry

_DAYS = ("starts_on", "ends_on")


def read_schedule(sheet: Sheet) -> list[Entry]:
    rows, entries = sheet.read(headings.SCHEDULE, faults := Faults()), []
    days = DateReader((row[column] for row in rows.records for column in _DAYS), None)
    (context := Context(Options(), days, faults)).account_for(rows)
    for row in rows.records:
        is_total = not row["task"] or (TOTAL.fullmatch(row["task"]) and not row["start"])
        if is_total and not row["resource"]:
            aside(f"{row.origin}: a row of totals is ignored")
            continue
        with context.reading(row):
            entries.append(_entry(row, rows.marks, context))
    faults.raise_any()
    return entries


def note_edits(entries: list[Entry], overview: Sheet) -> None:
    """A date may have been changed in the sheet that people read, and not in the schedule's own."""
    rows = {row["task"]: row for row in overview.read(headings.OVERVIEW, Faults()).records}
    days, found = DateReader([], None), []
    for entry in entries:
        row = rows.get(entry.task)
        first, last = (days.day_or_none(row[column]) if row else None for column in _DAYS)
        if first and last and (first, last) != (entry.starts_on, entry.ends_on):
            found.append(entry.task)
    if found:
        notify(
            f"{overview.place.removesuffix(', row')}: its dates are ignored, and differ for "
            f"{listing(list(dict.fromkeys(found)))}: change dates in the sheet 'schedule'"
        )


def _entry(row: Record, marks: str, context: Context) -> Entry:
    def hours(end: str) -> float:
        return hours_in(re.sub(r"(?i)(?<=\d) ?(h|hrs?|hours?)$", "", row[end]), end, "", marks)

    starts_on, ends_on = (context.dates.day_or_none(row[column]) for column in _DAYS)
    if row["starts_on"] and not starts_on:
        context.ignored.add(
            row.origin, "dates that cannot be read, or are ambiguous: the hours count"
        )
    return Entry(
        row["task"],
        row["resource"],
        hours("start"),
        hours("finish") if row["finish"] else None,
        row.origin,
        float(cells.share(row["share"], "share", marks, percent=False)) if row["share"] else None,
        starts_on,
        ends_on,
        row["task name"],
        row["uid"],
    )
