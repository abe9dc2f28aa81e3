"""Finds why each task starts no sooner, and the chain of such causes that ends last."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from gpu_aco.model.calendar import When
from gpu_aco.model.hours import MINUTES, hours_of
from gpu_aco.model.progress import has_begun
from gpu_aco.model.rows import links_of
from gpu_aco.schedule.explanation.timetable import Timetable

LINK, PERSON, ABSENCE, DATE = "link", "person", "absence", "date"


class Cause(NamedTuple):
    """Why a task starts no sooner. It has only the fields that its kind needs."""

    kind: str  # "link", "person", "absence" or "date"
    task: str | None = None  # the predecessor, or what the person is on
    person: str | None = None  # who is busy, or is not at work
    when: When | None = None  # the earliest start, or the status

    def record(self) -> dict[str, str | float]:
        given = {key: value for key, value in self._asdict().items() if value is not None}
        return {k: v.isoformat() if isinstance(v, date) else v for k, v in given.items()}


class _Limit(NamedTuple):
    start: int
    finish: int
    task: int | None = None  # that sets it
    person: int | None = None


class Causes:
    def __init__(self, table: Timetable) -> None:
        self._table, self._work = table, table.expansion.work
        self._by_finish = [sorted(own, key=table.finishes.__getitem__) for own in table.tasks_of]

    def of(self, task: int) -> Cause | None:
        """A link goes before a person, and that before a date."""
        table, ids = self._table, self._table.expansion.staff.ids
        limits, start = list(self._binding(task)), table.starts[task]
        if not (limits and start):
            return None
        limit = next((each for each in limits if each.finish or each.start == start), None)
        if limit is None:
            return Cause(ABSENCE, person=ids[self.absentees(task, start - 1, start)[0]])
        if limit.task is None:
            return self._past_or_date(task)
        if limit.task >= len(self._work):  # a dummy passes on its own cause
            return self.of(limit.task)
        if limit.person is None:
            return Cause(LINK, self._work[limit.task].id)
        return Cause(PERSON, self._work[limit.task].id, ids[limit.person])

    def absentees(self, task: int, begin: int, end: int) -> list[int]:
        """Those of its team who do not work all of that time."""
        problem = self._table.problem
        return [
            person
            for person in self._table.teams[task]
            if problem.axis.present(problem.availability[person], end, begin) < end - begin
        ]

    def chain(self, last: int | None = None, *, by_links: bool = False) -> list[int]:
        """From its first task to one that ends last, each held up by the one before it."""
        table = self._table
        if not table.starts:
            return []
        chain = {(task := table.finishes.index(table.end) if last is None else last): None}
        while table.starts[task]:
            limits = (each for each in self._binding(task) if not by_links or each.person is None)
            before = next(
                (e.task for e in limits if e.task is not None and e.task not in chain), None
            )
            if before is None:
                break
            chain[task := before] = None
        return [task for task in reversed(chain) if task < len(self._work)]

    def _binding(self, task: int) -> Iterator[_Limit]:
        """The limits that it starts right after, but for hours in which its team does not work."""
        table, axis = self._table, self._table.problem.axis
        who, length = table.working[task], table.lengths[task]
        for limit in self._limits(task):
            earliest = axis.span_ending(who, limit.start, length, limit.finish)[0]
            if axis.span(who, earliest + -earliest % table.step, length)[0] == table.starts[task]:
                yield limit

    def _limits(self, task: int) -> Iterator[_Limit]:
        table, problem = self._table, self._table.problem
        for arc in sorted(problem.links_to(task)):
            time = max(
                (table.finishes if arc.from_finish else table.starts)[arc.other] + arc.lag, 0
            )
            yield _Limit(0, time, arc.other) if arc.to_finish else _Limit(time, 0, arc.other)
        for person in table.teams[task] if table.lengths[task] else ():
            own = self._by_finish[person]
            if place := bisect_right(own, table.starts[task], key=table.finishes.__getitem__):
                yield _Limit(table.finishes[own[place - 1]], 0, own[place - 1], person)
        yield _Limit(int(problem.releases[task]), 0)
        yield _Limit(0, int(problem.finish_floors[task]))

    def _past_or_date(self, task: int) -> Cause | None:
        """A release comes from an earliest start, the status, or a link from begun work."""
        expansion = self._table.expansion
        tasks = self._table.project.tasks
        start = self._table.starts[task]
        if task >= len(self._work):
            return Cause(DATE, when=hours_of(start))
        outline, dates, index = expansion.outline, expansion.dates, expansion.outline.work[task]
        lineage = [tasks[each] for each in (index, *outline.ancestors(index))]
        for when in (*(each.not_before for each in lineage), expansion.calendar.status):
            if when is not None and dates.beginning(when) == start:
                return Cause(DATE, when=when)
        begun = [
            (
                dates.end(tasks[leaf].finished or tasks[leaf].started or 0) + link.lag * MINUTES,
                link.task,
            )
            for each in lineage
            for link in links_of(each)
            for leaf in outline.leaves(outline.position[link.task])
            if has_begun(tasks[leaf], dates)
        ]
        return Cause(LINK, max(begun)[1]) if begun else None
