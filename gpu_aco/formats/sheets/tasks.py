"""Reads a sheet of tasks."""

from collections import Counter
from contextlib import suppress
from decimal import Decimal
from typing import Any

from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.skills import skills, team
from gpu_aco.formats.notes import aside
from gpu_aco.formats.review import past_inactive
from gpu_aco.formats.shares import whole_percent
from gpu_aco.formats.sheets import hierarchy
from gpu_aco.formats.sheets.assigned import read_assigned
from gpu_aco.formats.sheets.context import Context, without_totals
from gpu_aco.formats.sheets.lengths import Lengths, in_minutes
from gpu_aco.formats.sheets.links import Links
from gpu_aco.formats.sheets.sheet import Record, Rows
from gpu_aco.formats.sheets.times import Times
from gpu_aco.formats.text import whole
from gpu_aco.model.errors import InputError, listing, notify, quoted
from gpu_aco.model.rows import Link, Task

_CARRIED = ("start", "finish", "status", "wbs", "other_id")  # kept for the workbook, as they stand
_SAME_EFFORT = Decimal("0.005")
_LEAST_SENTENCE = 4  # words


def read_tasks(rows: Rows, links: Rows | None, people: set[str], context: Context) -> list[Task]:
    """`people` are the folded IDs and names of the resources, which may hold a comma or an
    "and".
    """
    return _Reader(rows, people, context).tasks(links)


class _Reader:
    def __init__(self, rows: Rows, people: set[str], context: Context) -> None:
        self._sheet, self._people, self._context = rows, people, context
        self._lengths = Lengths(rows, context)
        context.unit = self._lengths.lag_unit
        self._times = Times(rows, self._lengths, context)
        self._rows = self._without_remarks(without_totals(rows.records, self._lengths.of))
        self._ids = self._identify()
        self._links = Links(rows, self._rows, self._ids, self._lengths, context)

    def _without_remarks(self, rows: list[Record]) -> list[Record]:
        """Templates end in a sentence such as "Insert new rows above this one"."""
        while len(rows) > 1:
            filled = [cell for cell in rows[-1].cells.values() if cell]
            if (
                len(filled) > 1
                or len((rows[-1]["name"] or rows[-1]["id"] or rows[-1]["wbs"]).split())
                < _LEAST_SENTENCE
            ):
                break
            self._context.ignored.add(rows.pop().origin, f"the remark {quoted(filled[0])}")
        return rows

    def _identify(self) -> list[str]:
        """A row's ID, or else its outline number, its name if that is unique, or its row number."""
        rows = self._rows
        names = Counter(row["name"].casefold() for row in rows)
        if (
            not any(row["id"] or row["wbs"] or row["uid"] for row in rows)
            and any(n > 1 for name, n in names.items() if name)
            and (
                not any(
                    row["predecessors"].casefold() in names for row in rows if row["predecessors"]
                )
                and self._has_outline_or_numbers()
            )
        ):
            return [str(self._sheet.row_number(row)) for row in rows]
        return [
            " ".join((row["id"] or row["uid"] or row["wbs"] or row["name"]).split()) for row in rows
        ]

    def _has_outline_or_numbers(self) -> bool:
        return any(
            row.indent or row["outline"] or row["predecessors"][:1].isdecimal()
            for row in self._rows
        )

    def tasks(self, table: Rows | None) -> list[Task]:
        parents, links = self._parents(), self._links.read(table)
        summaries, inactive = set(parents), {}
        for row, id_, own in zip(self._rows, self._ids, links, strict=True):
            if cells.is_no(row["active"]):
                notify(f"{row.origin}: task {id_} is left out as not active; links pass through it")
                inactive[id_] = own
        tasks = []
        for row, id_, parent, own in zip(self._rows, self._ids, parents, links, strict=True):
            if id_ in inactive:
                continue
            own, task = past_inactive(own, inactive), None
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
        if any(row["parent"] for row in rows) or (
            self._sheet.is_ours and "parent" in self._sheet.headings
        ):
            named: list[str | None] = [None] * len(rows)
            for index, row in enumerate(rows):
                with self._context.reading(row):
                    named[index] = (
                        self._links.references.find(row["parent"]) if row["parent"] else None
                    )
                    if not (named[index] or cells.is_nothing(row["parent"])):
                        self._context.ignored.add(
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

        def covers(parent: int, own: list[Decimal]) -> bool:
            """Under our own headings, a summary has no length but its tasks' sum."""
            length = lengths[parent] or 0
            fits = length == sum(own) if self._sheet.is_ours else length >= max(own)
            return fits and not rows[parent]["skills"]

        def is_sum(found: list[int | None]) -> bool:
            under: dict[int, list[Decimal]] = {}
            for child, parent in enumerate(found):
                if parent is not None:
                    under.setdefault(parent, []).append(lengths[child] or Decimal(0))
            return all(not lengths[p] or covers(p, own) for p, own in under.items())

        found = hierarchy.parents(rows, headings, is_sum)
        if summaries := [self._ids[index] for index in dict.fromkeys(found) if index is not None]:
            aside(
                f"{self._sheet.origin}: these rows are summaries, and no work: {listing(summaries)}"
            )
        return [None if index is None else self._ids[index] for index in found]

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
            "uid": row["uid"],
            "stated": self._times.stated(row),
        }
        if summary:  # its length and progress are those of the rows under it
            if not cells.is_nothing(row["assigned"]):
                self._context.ignored.add(row.origin, "the people on summaries, which are no work")
            return Task(id_, 0, {}, links, **fields, **self._times.limits(row, 0))
        staffing = self._staffing(row)
        seats = sum(role.people for role in staffing.get("team", ())) or staffing.get("people", 1)
        shares = staffing["shares"]
        heads = seats - sum(1 - Decimal(str(shares.get(name, 1))) for name in staffing["assigned"])
        staffing["shares"] = shares | self._effort_shares(row, id_, staffing, seats, Decimal(heads))
        length = self._lengths.of(row, Decimal(heads))
        if length is None and not self._times.is_finished(row):
            length = self._lengths.remaining(row, Decimal(heads))
            if length is None:
                raise InputError(f"task {id_} has no hours: give it some, or 0 for a milestone")
        hours = in_minutes(length or Decimal(0), row, "its length")
        if not hours and not any(staffing.values()):
            staffing["people"] = 0
        return Task(
            id_,
            hours,
            predecessors=links,
            hours_by=self._lengths.by_person(row),
            **fields,
            **staffing,
            **self._times.limits(row, hours),
            **self._times.progress(row, hours, Decimal(heads)),
        )

    def _effort_shares(
        self, row: Record, id_: str, staffing: dict[str, Any], seats: int, heads: Decimal
    ) -> dict[str, float]:
        """Effort below the task's duration is a share of its named people's time."""
        part, assigned = self._lengths.effort_share(row, heads or Decimal(1)), staffing["assigned"]
        if not part or abs(part - 1) < _SAME_EFFORT:
            return {}
        if part < 1 and not staffing["shares"] and 0 < seats == len(assigned):
            return {name: whole_percent(part, row.origin, name) for name in assigned}
        what = f"the effort of task {id_}, which is not that of its people over its duration"
        self._context.ignored.add(row.origin, what)
        return {}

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
