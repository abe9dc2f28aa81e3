"""Reads a project from its sheets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from gpu_aco.formats import review
from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.dates import DateReader
from gpu_aco.formats.cells.skills import stems, with_loose_levels
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.reassign import freed
from gpu_aco.formats.sheets import headings
from gpu_aco.formats.sheets.assistants import with_assistants
from gpu_aco.formats.sheets.calendar import read_calendar
from gpu_aco.formats.sheets.context import Context
from gpu_aco.formats.sheets.headings import Layout
from gpu_aco.formats.sheets.people import read_resources
from gpu_aco.formats.sheets.sheet import OUR_COLUMNS, Record, Rows, Sheet
from gpu_aco.formats.sheets.tasks import read_tasks
from gpu_aco.formats.words import key_of
from gpu_aco.model.errors import Faults, InputError, listing, quoted
from gpu_aco.model.rows import Resource, Task, people_in, roles_of
from gpu_aco.model.spelling import Spellings
from gpu_aco.project.features import features

_DATED = ["start", "finish", "not_before", "due", "constraint_date", "away", "holidays"]
_DATED += ["started", "finished", "status", "status_date"]
_TO_ADD_PEOPLE = ": add a column 'Assigned to', or a sheet 'resources' or a resources.csv"


@dataclass(frozen=True)
class Sheets:
    tasks: Sheet
    resources: Sheet | None = None
    calendar: Sheet | None = None
    assignments: Sheet | None = None
    links: Sheet | None = None
    left_over: Sequence[tuple[str, str]] = ()  # the other sheets or files: a place, and their names


def layouts(options: Options) -> tuple[Layout, Layout]:
    """Of tasks and of resources, with the user's own headings."""
    both = headings.TASKS, headings.RESOURCES
    own = {
        key.strip().lower().replace("-", "_").replace(" ", "_"): h
        for key, h in options.columns.items()
    }
    if "completed_on" in own:  # its other name
        own["finished"] = own.pop("completed_on")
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
    people, settings, assignments, links = (
        sheet.read(layout, faults) if sheet else None
        for sheet, layout in (
            (sheets.resources, for_resources),
            (sheets.calendar, headings.CALENDAR),
            (sheets.assignments, headings.ASSIGNMENTS),
            (sheets.links, headings.LINKS),
        )
    )
    read = [rows for rows in (tasks, people, settings, assignments, links) if rows]
    found = {key_of(heading) for rows in read for heading in rows.headings.values()}
    if absent := [h for h in options.columns.values() if key_of(h) not in found]:
        raise InputError(
            f"{tasks.origin}: --column names the heading {quoted(absent[0])}, which no sheet has"
        )
    dated = (row[column] for rows in read for row in rows.records for column in _DATED)
    context = Context(options, DateReader(dated, options.date_order), faults)
    context.calendar = read_calendar(settings, tasks, context)
    if assignments:
        _assign(tasks, assignments, context)
    work, staff = _work_and_staff(tasks, people, links, context)
    for rows in read:
        context.account_for(rows)
    for origin, what in sheets.left_over:
        context.ignored.add(origin, what)
    rates = (
        [people.headings.get("salary", ""), *(r["salary"] for r in people.records)]
        if people
        else []
    )
    currency = cells.currency_in(" ".join(rates)) or (sheets.resources or sheets.tasks).currency
    return Draft(work, staff, context.calendar, context.ignored, faults, currency, context.unit)


def _work_and_staff(
    tasks: Rows, people: Rows | None, links: Rows | None, context: Context
) -> tuple[list[Task], list[Resource]]:
    listed = people.records if people else []
    names = {row[column].casefold() for row in listed for column in ("id", "name")} - {""}
    _settle_teams(tasks, listed, names)
    work = read_tasks(tasks, links, names, context)
    needed = {skill.casefold() for task in work for role in roles_of(task) for skill in role.skills}
    staff = read_resources(people, stems(needed), context) if people else _named_in(work, tasks)
    work, staff = _matched(work, staff, needed)
    if not (staff or context.faults):
        work = review.by_links_alone(work, tasks.origin, context.ignored, _TO_ADD_PEOPLE)
    work = with_assistants(work, staff, context)
    if not tasks.is_ours:
        work = review.in_order_of_dates(work, tasks.origin, context.options)
        review.note_namesakes(staff, (people or tasks).origin)
        review.note_unowned([task for task in work if task.people], tasks.origin, "go to anyone")
    if staff and tasks.headings.keys() >= set(OUR_COLUMNS) and "people" not in tasks.headings:
        # In the paper's problem a milestone has a person, and only so can its methods take it.
        staffed = [task if task.people else replace(task, people=1) for task in work]
        work = work if features(staffed, staff, context.calendar) else staffed
    return freed(work, staff) if context.options.reassign else work, staff


def _settle_teams(tasks: Rows, people: Sequence[Record], names: set[str]) -> None:
    """A column "Team" that has no counts and nobody's skill holds people, or else departments."""
    teams = {row["team"] for row in tasks.records if not cells.is_nothing(row["team"])}
    words = {word.casefold() for cell in teams for word in cells.items(cell)}
    held = [text.casefold() for row in people for text in (row["skills"], row["group"], *row.other)]
    if not teams or any(re.search(r"\d", cell) for cell in teams):
        return
    if any(
        part.strip() in text for word in words for part in re.split("[&+]", word) for text in held
    ):
        return
    are_people = "assigned" not in tasks.headings and (words <= names or not people)
    heading = tasks.headings["team"]
    for row in tasks.records:
        cell = row.cells.pop("team")
        if are_people:
            row.cells["assigned"] = cell
        elif cell:
            row.other[heading] = cell
    tasks.unknown.extend([] if are_people else [heading])


def _assign(tasks: Rows, assignments: Rows, context: Context) -> None:
    """Some tools have who does what in a table of its own, by the task's ID or name."""
    rows: dict[str, list[Record]] = {}
    for column in ("name", "id"):
        own: dict[str, list[Record]] = {}
        for row in tasks.records:
            own.setdefault(row[column].casefold(), []).append(row)
        rows |= own
    named = {row.number for row in tasks.records if row["assigned"]}
    for row in assignments.records:
        found = rows.get(row["task"].casefold(), [])
        if any(task.number in named and row["resource"] in task["assigned"] for task in found):
            continue  # the list of tasks says the same
        with context.reading(row):
            if len(found) != 1:
                raise InputError(
                    f"several tasks are named {quoted(row['task'])}, so their people cannot be "
                    "told apart: export the column Resource Names too"
                    if found
                    else f"there is no task {quoted(row['task'])}"
                )
            units = f"[{row['units']}]" * (row["units"] not in ("", "1", "100%"))
            people = [found[0]["assigned"], cells.listed(row["resource"]) + units]
            found[0].cells["assigned"] = "; ".join(filter(None, people))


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
