"""Reads the links of a list of tasks, from its own columns and from a table of links."""

from dataclasses import replace
from datetime import date
from functools import partial

from gpu_aco.formats.cells import durations
from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.cells.links import References, link_type
from gpu_aco.formats.sheets.context import Context
from gpu_aco.formats.sheets.lengths import Lengths, in_minutes
from gpu_aco.formats.sheets.sheet import Record, Rows
from gpu_aco.model.errors import InputError, notify, quoted
from gpu_aco.model.rows import Link

_MOST_BROKEN = 0.2  # of the links, if the dates are to show that they are row numbers


class Links:
    def __init__(
        self, sheet: Rows, rows: list[Record], ids: list[str], lengths: Lengths, context: Context
    ) -> None:
        self._sheet, self._rows, self._ids = sheet, rows, ids
        self._lengths, self._context = lengths, context
        self._position = {id_: index for index, id_ in enumerate(ids)}
        pairs = list(zip(rows, ids, strict=True))
        aliases = [{row[c]: id_ for row, id_ in pairs if row[c]} for c in ("wbs", "other_id")]
        by_number = {str(sheet.row_number(row)): id_ for row, id_ in pairs}
        if not any(row["id"] or row["wbs"].isdecimal() or row["name"].isdecimal() for row in rows):
            aliases.append(by_number)
        self.references = References(ids, aliases, [" ".join(row["name"].split()) for row in rows])
        if self._dates_show(by_number):
            self.references.prefer(by_number)
            notify(f"{sheet.origin}: the predecessors are read as row numbers, as the dates show")

    def _dates_show(self, by_number: dict[str, str]) -> bool:
        """Whether the tasks' dates keep to the links better if those count rows than if IDs."""
        day = self._context.dates.day_or_none
        numbered = [
            (id_, start, item)
            for row, id_ in zip(self._rows, self._ids, strict=True)
            for item in cells.items(row["predecessors"])
            if item.isdecimal() and (start := day(row["start"]))
        ]

        def is_broken(id_: str, start: date, other: str | None) -> bool:
            if other is None or other == id_:
                return True
            row = self._rows[self._position[other]]
            end = day(row["finish"]) or day(row["start"])
            return end is not None and end > start

        as_rows = sum(is_broken(id_, start, by_number.get(item)) for id_, start, item in numbered)
        as_ids = sum(
            is_broken(id_, start, self.references.find(item)) for id_, start, item in numbered
        )
        return as_rows < as_ids and as_rows <= _MOST_BROKEN * len(numbered)

    def read(self, table: Rows | None) -> list[list[Link]]:
        """The predecessors of each row."""
        links: list[list[Link]] = [[] for _ in self._rows]
        for index, row in enumerate(self._rows):
            lag_of = partial(self._lag, row, self._lengths.lag_unit)
            with self._context.reading(row):
                links[index] += self.references.links(row["predecessors"], lag_of)
                for link in self.references.links(row["successors"], lag_of):
                    if link.task not in self._position:
                        raise InputError(
                            f"task {self._ids[index]} has an unknown successor {link.task}"
                        )
                    links[self._position[link.task]].append(replace(link, task=self._ids[index]))
        if table:
            unit = (
                durations.unit_in_heading(table.headings.get("lag", "")) or self._lengths.lag_unit
            )
            for row in table.records:
                with self._context.reading(row):
                    links[self._position[self._known(row["successor"])]] += self._listed(row, unit)
        return links

    def _listed(self, row: Record, unit: str) -> list[Link]:
        lag_of, found = partial(self._lag, row, unit), []
        for link in self.references.links(row["predecessor"], lag_of):
            task = self._known(link.task) if link.task not in self._position else link.task
            kind = link_type(row["type"]) if row["type"] else link.type
            lag = link.lag if cells.is_nothing(row["lag"]) else lag_of(row["lag"], task)
            found.append(Link(task, kind, lag))
        return found

    def _known(self, word: str) -> str:
        if not (task := self.references.find(word)):
            raise InputError(f"there is no task {quoted(word)}")
        return task

    def _lag(self, row: Record, unit: str, text: str, task: str) -> float:
        sign, amount = (-1, text[1:]) if text[0] in "-−" else (1, text.removeprefix("+"))
        if amount.endswith("%"):
            share = cells.share(amount, "a lag", self._sheet.marks, percent=True)
            hours = share * (self._lengths.of(self._rows[self._position[task]]) or 0)
        else:
            hours = self._lengths.read(amount, "a lag", unit)
        return in_minutes(sign * hours, row, "a lag")
