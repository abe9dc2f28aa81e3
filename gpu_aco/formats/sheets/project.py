"""Reads a project, or a schedule, from its sheets."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from gpu_aco.formats.cells import dates, durations
from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.skills import stems, with_loose_levels
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.reassign import freed
from gpu_aco.formats.sheets import headings
from gpu_aco.formats.sheets.assistants import with_helpers
from gpu_aco.formats.sheets.context import TOTAL, Context
from gpu_aco.formats.sheets.headings import Layout
from gpu_aco.formats.sheets.people import read_resources
from gpu_aco.formats.sheets.sheet import Rows, Sheet
from gpu_aco.formats.sheets.tasks import read_tasks
from gpu_aco.formats.text import hours_in
from gpu_aco.model.calendar import Calendar
from gpu_aco.model.errors import Faults, InputError, listing, notify, quoted, refusal
from gpu_aco.model.rows import Resource, Task, people_in, roles_of
from gpu_aco.model.spelling import Spellings
from gpu_aco.schedule.verdict import Entry

_DATED = ("start", "finish", "not_before", "due", "constraint_date", "away", "holidays")


@dataclass(frozen=True)
class Sheets:
    tasks: Sheet
    resources: Sheet | None = None
    calendar: Sheet | None = None
    assignments: Sheet | None = None


def layouts(options: Options) -> tuple[Layout, Layout]:
    """Of tasks and of resources, with the user's own headings."""
    both = headings.TASKS, headings.RESOURCES
    own = {
        key.strip().lower().replace("-", "_").replace(" ", "_"): h
        for key, h in options.columns.items()
    }
    known = list(dict.fromkeys(key for layout in both for key in layout.headings))
    if unknown := [key for key in own if key not in known]:
        raise InputError(f"--column knows no key {quoted(unknown[0])}: it has {listing(known, 50)}")
    tasks, resources = (
        replace(each, own={k: h for k, h in own.items() if k in each.headings}) for each in both
    )
    return tasks, resources


def read_project(sheets: Sheets, options: Options) -> Draft:
    """Its faults are left in the draft, so that the project can add its own to the list."""
    faults, (for_tasks, for_resources) = Faults(), layouts(options)
    tasks = sheets.tasks.read(for_tasks, faults)
    people = sheets.resources and sheets.resources.read(for_resources, faults)
    settings = sheets.calendar and sheets.calendar.read(headings.CALENDAR, faults)
    read = [rows for rows in (tasks, people, settings) if rows]
    found = {headings.key_of(heading) for rows in read for heading in rows.headings.values()}
    if absent := [h for h in options.columns.values() if headings.key_of(h) not in found]:
        raise InputError(
            f"{tasks.origin}: --column names the heading {quoted(absent[0])}, which no sheet has"
        )
    dated = (row[column] for rows in read for row in rows.records for column in _DATED)
    context = Context(options, dates.DateReader(dated, options.date_order), faults)
    if settings:
        context.calendar = _calendar(settings, context)
    if sheets.assignments and "assigned" not in tasks.headings:
        _assign(tasks, sheets.assignments.read(headings.ASSIGNMENTS, faults))
    names = {
        row[column].casefold()
        for row in (people.records if people else ())
        for column in ("id", "name")
    }
    work = read_tasks(tasks, names - {""}, context)
    needed = {skill.casefold() for task in work for role in roles_of(task) for skill in role.skills}
    staff = read_resources(people, stems(needed), context) if people else _named_in(work, tasks)
    work, staff = _matched(work, staff, needed)
    work = with_helpers(work, staff, context)
    calendar = _started(context, tasks)
    if options.reassign:
        work = freed(work, staff)
    return Draft(work, staff, calendar, context.ignored, faults)


def _calendar(rows: Rows, context: Context) -> Calendar:
    context.ignore_columns(rows, rows.unknown)
    calendar = Calendar()
    for row in rows.records:
        with context.reading(row):
            changes: dict[str, Any] = {
                "holidays": [*calendar.holidays, *context.dates.spans(row["holidays"], "a holiday")]
            }
            if row["start"]:
                changes["start"] = context.dates.day(row["start"], "the start")
            if row["days"]:
                changes["days"] = dates.weekdays(row["days"])
            if row["hours_a_day"]:
                changes["hours_a_day"] = durations.duration(
                    row["hours_a_day"], "hours a day", "hours", Calendar(), rows.marks
                )
            calendar = replace(calendar, **changes)
    return calendar


def _assign(tasks: Rows, assignments: Rows) -> None:
    """Microsoft Project's workbook has who does what in a sheet of its own, by task name."""
    people: dict[str, list[str]] = {}
    for row in assignments.records:
        units = f"[{row['units']}]" * (row["units"] not in ("", "1", "100%"))
        people.setdefault(row["task"], []).append(cells.listed(row["resource"]) + units)
    names = [row["name"] for row in tasks.records]
    if twice := [name for name in people if names.count(name) > 1]:
        raise InputError(
            f"{assignments.origin}: several tasks are named {quoted(twice[0])}, so their people "
            "cannot be told apart: export the column Resource Names too"
        )
    for row in tasks.records:
        row.cells["assigned"] = "; ".join(people.get(row["name"], ()))


def _named_in(tasks: Sequence[Task], rows: Rows) -> list[Resource]:
    """Takes the people from the names on the tasks, where there is no sheet of resources."""
    held: dict[str, dict[str, int]] = {}
    spelled: dict[str, str] = {}
    counts: dict[str, int] = {}
    for task in tasks:
        for name in task.assigned:
            own = held.setdefault(first := spelled.setdefault(name.casefold(), name), {})
            counts[first] = max(counts.get(first, 1), task.assigned.count(name))
            own.update(
                {skill: max(level, own.get(skill, 0)) for skill, level in task.skills.items()}
            )
    if not held and any(task.hours and task.people for task in tasks):
        raise InputError(
            f"{rows.origin}: the tasks name no people, and there is no list of resources: add a "
            "column 'Assigned to', or a sheet 'resources' or a resources.csv beside tasks.csv"
        )
    return [
        Resource(name, None, own, origin=rows.origin, count=counts[name])
        for name, own in held.items()
    ]


def _matched(
    tasks: list[Task], staff: list[Resource], needed: set[str]
) -> tuple[list[Task], list[Resource]]:
    """People by name become IDs, and numbers after a skill become levels."""
    held = {skill.casefold() for resource in staff for skill in resource.skills}
    ids = Spellings(name for resource in staff for name in (resource.id, *people_in(resource)))
    names = [resource.name.casefold() for resource in staff]
    by_name = {
        name: each.id for name, each in zip(names, staff, strict=True) if names.count(name) == 1
    }
    held_stems, needed_stems = stems(held), stems(needed)

    def id_of(who: str) -> str:
        return who if ids(who) in ids else by_name.get(who.casefold(), who)

    def matched(task: Task) -> Task:
        changes: dict[str, Any] = {
            "skills": with_loose_levels(task.skills, held_stems, held),
            "team": tuple(
                replace(r, skills=with_loose_levels(r.skills, held_stems, held)) for r in task.team
            ),
            "assigned": tuple(map(id_of, task.assigned)),
            "hours_by": {id_of(who): hours for who, hours in task.hours_by.items()},
            "shares": {id_of(who): share for who, share in task.shares.items()},
        }
        return (
            task
            if all(getattr(task, k) == v for k, v in changes.items())
            else replace(task, **changes)
        )

    tasks = list(map(matched, tasks))
    still = {skill.casefold() for task in tasks for role in roles_of(task) for skill in role.skills}
    return tasks, [
        replace(r, skills=with_loose_levels(r.skills, needed_stems, still)) for r in staff
    ]


def _started(context: Context, rows: Rows) -> Calendar:
    """An old plan's dates are no limits, but its first day is the project's, if nothing else is."""
    if context.calendar.start or context.options.start_date:
        return context.calendar
    days = []
    for row in rows.records:
        with suppress(InputError):
            days.append(context.dates.day(row["start"], "the start"))
    if not days:
        return context.calendar
    notify(
        f"{rows.origin}: the project starts on {min(days)}, its first date: "
        "--start-date gives another"
    )
    return replace(context.calendar, start=min(days))


def read_schedule(sheet: Sheet) -> list[Entry]:
    faults, entries = Faults(), []
    rows = sheet.read(headings.SCHEDULE, faults)
    if rows.unknown:
        notify(
            f"{rows.origin}: unknown columns are ignored: "
            f"{listing(list(map(quoted, rows.unknown)))}"
        )
    for row in rows.records:
        if not row["resource"] and (TOTAL.fullmatch(row["task"]) or not row["task"]):
            notify(f"{row.origin}: a row of totals is ignored")
            continue
        with faults.caught():
            start, finish = (
                hours_in(
                    re.sub(r"(?i)(?<=\d) ?(h|hrs?|hours?)$", "", row[end]),
                    end,
                    row.origin,
                    rows.marks,
                )
                if row[end] or end == "start"
                else None
                for end in ("start", "finish")
            )
            share = _share(row["share"], row.origin, rows.marks)
            entries.append(
                Entry(row["task"], row["resource"], start or 0, finish, row.origin, share)
            )
    faults.raise_any()
    return entries


def _share(cell: str, origin: str, marks: str) -> float | None:
    try:
        return float(cells.share(cell, "share", marks, percent=False)) if cell else None
    except InputError as error:
        raise refusal(origin, str(error)) from None
