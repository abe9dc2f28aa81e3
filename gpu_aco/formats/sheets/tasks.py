"""Reads a sheet of tasks."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any

from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.dates import is_date
from gpu_aco.formats.cells.links import References
from gpu_aco.formats.cells.skills import skills, team
from gpu_aco.formats.shares import whole_percent
from gpu_aco.formats.sheets import hierarchy
from gpu_aco.formats.sheets.assigned import read_assigned
from gpu_aco.formats.sheets.context import Context, without_totals
from gpu_aco.formats.sheets.headings import key_of
from gpu_aco.formats.sheets.lengths import Lengths, in_minutes
from gpu_aco.formats.sheets.sheet import Record, Rows
from gpu_aco.formats.text import whole
from gpu_aco.model.calendar import When
from gpu_aco.model.errors import InputError, listing, notify, quoted
from gpu_aco.model.rows import Link, Task

_CARRIED = ("start", "finish", "status", "wbs", "other_id")  # kept for the workbook, as they stand
_FREE_CONSTRAINTS = ("", "assoonaspossible", "asap")
_CONSTRAINTS = {
    "startnoearlierthan": "not_before",
    "snet": "not_before",
    "finishnolaterthan": "due",
    "fnlt": "due",
}


def read_tasks(rows: Rows, people: set[str], context: Context) -> list[Task]:
    """`people` are the folded IDs and names of the resources, which may hold a comma or an
    "and".
    """
    context.ignore_columns(rows, rows.unknown)
    return _Reader(rows, people, context).tasks()


class _Reader:
    def __init__(self, rows: Rows, people: set[str], context: Context) -> None:
        self._sheet, self._people, self._context = rows, people, context
        self._lengths = Lengths(rows, context)
        self._rows = without_totals(rows.records, self._lengths.of)
        self._ids = self._identify()
        self._references = self._find_references()
        self._percent = (
            "percent" in key_of(rows.headings.get("done", ""))
            or key_of(rows.headings.get("done", "")) == "completion"
        )
        self._percent = cells.in_percent([row["done"] for row in self._rows]) or (
            self._percent
            and not any(re.fullmatch(r"0?[.,]\d+", row["done"]) for row in self._rows)
            and not any(row["done"] == "1" for row in self._rows)
        )

    def _identify(self) -> list[str]:
        """A row's ID, or else its outline number, its name if that is unique, or its row number."""
        rows = self._rows
        names = Counter(row["name"].casefold() for row in rows)
        if (
            not any(row["id"] or row["wbs"] for row in rows)
            and any(n > 1 for name, n in names.items() if name)
            and (
                not any(
                    row["predecessors"].casefold() in names for row in rows if row["predecessors"]
                )
                and self._has_outline_or_numbers()
            )
        ):
            return [str(self._row_number(row)) for row in rows]
        return [" ".join((row["id"] or row["wbs"] or row["name"]).split()) for row in rows]

    def _has_outline_or_numbers(self) -> bool:
        return any(
            row.indent or row["outline"] or row["predecessors"][:1].isdecimal()
            for row in self._rows
        )

    def _row_number(self, row: Record) -> int:
        """A row's number as planning tools count it: from under the header, with empty rows."""
        return row.number - self._sheet.header_number

    def _find_references(self) -> References:
        pairs = list(zip(self._rows, self._ids, strict=True))
        aliases = [
            {row[column]: id_ for row, id_ in pairs if row[column]}
            for column in ("wbs", "other_id")
        ]
        if not any(
            row["id"].isdecimal() or row["wbs"].isdecimal() or row["name"].isdecimal()
            for row in self._rows
        ) and not any(row["id"] for row in self._rows):
            aliases.append({str(self._row_number(row)): id_ for row, id_ in pairs})
        return References(self._ids, aliases, [" ".join(row["name"].split()) for row in self._rows])

    def tasks(self) -> list[Task]:
        parents = self._parents()
        summaries, links = set(parents), self._links()
        inactive = {
            id_
            for row, id_ in zip(self._rows, self._ids, strict=True)
            if row["active"].casefold() in cells.NO
        }
        tasks = []
        for row, id_, parent, own in zip(self._rows, self._ids, parents, links, strict=True):
            if id_ in inactive:
                notify(f"{row.origin}: task {id_} is not active, and is left out")
                continue
            own, task = [link for link in own if link.task not in inactive], None
            with self._context.reading(row):
                task = self._task(
                    row, id_, own, None if parent in inactive else parent, id_ in summaries
                )
            with suppress(InputError):  # a stand-in for a faulty row keeps links to it sound
                tasks.append(task or Task(id_, 0, {}, own, people=0, origin=row.origin))
        return tasks

    def _length_or_none(self, row: Record) -> Decimal | None:
        try:
            return self._lengths.of(row)
        except InputError:  # it is reported when the row itself is read
            return Decimal(0)

    def _parents(self) -> list[str | None]:
        rows = self._rows
        if any(row["parent"] for row in rows):
            named: list[str | None] = [None] * len(rows)
            for index, row in enumerate(rows):
                with self._context.reading(row):
                    named[index] = self._references.find(row["parent"]) if row["parent"] else None
                    if not (named[index] or cells.is_nothing(row["parent"])):
                        self._context.ignore(
                            row.origin,
                            f"the parent {quoted(row['parent'])}, which is not in the list",
                        )
            return named
        lengths = list(map(self._length_or_none, rows))
        said = ("predecessors", "skills", "assigned", "team", "people")
        headings = [
            length is None and not any(row[c] for c in said) and not (row["id"] and row["name"])
            for row, length in zip(rows, lengths, strict=True)
        ]

        def is_sum(found: list[int | None]) -> bool:
            under: dict[int, list[Decimal]] = {}
            for child, parent in enumerate(found):
                if parent is not None:
                    under.setdefault(parent, []).append(lengths[child] or Decimal(0))
            return all(
                not lengths[p] or ((lengths[p] or 0) >= max(own) and not rows[p]["skills"])
                for p, own in under.items()
            )

        found = hierarchy.parents(rows, headings, is_sum)
        if summaries := [self._ids[index] for index in dict.fromkeys(found) if index is not None]:
            notify(
                f"{self._sheet.origin}: these rows are summaries, and no work: {listing(summaries)}"
            )
        return [None if index is None else self._ids[index] for index in found]

    def _links(self) -> list[list[Link]]:
        links: list[list[Link]] = [[] for _ in self._rows]
        position = {id_: index for index, id_ in enumerate(self._ids)}
        for index, row in enumerate(self._rows):

            def lag_of(text: str, task: str, row: Record = row) -> float:
                sign, amount = (-1, text[1:]) if text[0] in "-−" else (1, text.removeprefix("+"))
                if amount.endswith("%"):
                    share = cells.share(amount, "a lag", self._sheet.marks, percent=True)
                    hours = share * (self._lengths.of(self._rows[position[task]]) or 0)
                else:
                    hours = self._lengths.read(amount, "a lag", self._lengths.lag_unit)
                return in_minutes(sign * hours, row, "a lag")

            with self._context.reading(row):
                links[index] += self._references.links(row["predecessors"], lag_of)
                for link in self._references.links(row["successors"], lag_of):
                    if link.task not in position:
                        raise InputError(
                            f"task {self._ids[index]} has an unknown successor {link.task}"
                        )
                    links[position[link.task]].append(replace(link, task=self._ids[index]))
        return links

    def _task(
        self, row: Record, id_: str, links: list[Link], parent: str | None, summary: bool
    ) -> Task:
        headings = self._sheet.headings
        carried = {
            headings[column]: row[column]
            for column in _CARRIED
            if row[column] and row[column] != id_
        }
        fields: dict[str, Any] = {
            "name": "" if row["name"] == id_ and not row["id"] else row["name"],
            "origin": row.origin,
            "parent": parent,
            "other": carried | row.other,
            **self._limits(row),
        }
        if summary:  # its length and progress are those of the rows under it
            return Task(id_, 0, {}, links, **fields)
        staffing = self._staffing(row)
        seats = sum(role.people for role in staffing.get("team", ())) or staffing.get("people", 1)
        done, shares = self._done(row), staffing["shares"]
        spare = sum(1 - Decimal(str(shares.get(name, 1))) for name in staffing["assigned"])
        if not shares and 0 < seats == len(staffing["assigned"]):
            staffing["shares"] = self._effort_shares(row, staffing["assigned"])
        if (hours := self._lengths.of(row, Decimal(seats - spare))) is None and done < 1:
            raise InputError(f"task {id_} has no hours: give it some, or 0 for a milestone")
        if not hours and not any(staffing.values()) and not self._people:
            staffing["people"] = 0
        return Task(
            id_,
            in_minutes(hours or Decimal(0), row, "its length"),
            predecessors=links,
            done=done,
            hours_by=self._lengths.by_person(row),
            **fields,
            **staffing,
        )

    def _effort_shares(self, row: Record, assigned: list[str]) -> dict[str, float]:
        """Effort below the task's duration is a share of its people's time."""
        part = self._lengths.effort_share(row, len(assigned))
        if not part or part >= 1:
            return {}
        return {name: whole_percent(part, row.origin, name) for name in assigned}

    def _staffing(self, row: Record) -> dict[str, Any]:
        assigned, shares = read_assigned(row, self._people, self._sheet.marks, self._context)
        found: dict[str, Any] = {
            "skills": skills(row["skills"], row["level"]),
            "assigned": assigned,
            "shares": shares,
        }
        if not cells.is_nothing(row["team"]):
            found["team"] = team(row["team"])
        if row["people"]:
            found["people"] = whole(row["people"], "people", "", self._sheet.marks)
            if "team" in found and found["people"] == sum(role.people for role in found["team"]):
                del found["people"]
        elif len(assigned) > 1 and "team" not in found:
            found["people"] = len(assigned)
        return found

    def _done(self, row: Record) -> float:
        cell = row["done"].casefold()
        if (
            cell in cells.YES
            or row["status"].casefold() in cells.YES
            or row["completed_on"]
            or is_date(cell)
        ):
            return 1
        if cells.is_nothing(cell) or cell in cells.NO:
            return 0
        return float(cells.share(cell, "the share done", self._sheet.marks, percent=self._percent))

    def _limits(self, row: Record) -> dict[str, When]:
        given = {key: row[key] for key in ("not_before", "due")}
        if (kind := key_of(row["constraint"])) in _CONSTRAINTS:
            given[_CONSTRAINTS[kind]] = given[_CONSTRAINTS[kind]] or row["constraint_date"]
        elif kind not in _FREE_CONSTRAINTS:
            self._context.ignore(row.origin, f"the constraint {quoted(row['constraint'])}")
        return {
            key: self._when(row, key, cell)
            for key, cell in given.items()
            if not cells.is_nothing(cell) and cell != "NA"
        }

    def _when(self, row: Record, key: str, cell: str) -> When:
        """A date, or a time from the project's start."""
        if re.fullmatch(r"(?i)\d{1,4}([.,]\d+)?|[\d.,]+ ?(h|hrs?|hours?|d|days?|w|weeks?)", cell):
            return in_minutes(self._lengths.read(cell, key, "hours"), row, key)
        return self._context.dates.day(cell, key)
