"""Matches the rows of an earlier plan to today's project, by identity and by date."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from gpu_aco.model.calendar import Dates
from gpu_aco.model.errors import InputError, listing, notify
from gpu_aco.model.hours import hours_of, minutes_of
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.verdict import Entry, respelled


class PreviousTask(NamedTuple):
    """Times are in minutes, and negative before the project's start."""

    people: tuple[str, ...]
    start: int
    finish: int | None = None


class OldPlan:
    def __init__(self, project: Project, entries: Sequence[Entry]) -> None:
        entries = respelled(project, entries)
        ids = _todays_ids(project, entries)
        self.gone = list({e.task: e for e in entries if e.task not in ids}.values())
        if entries and not ids:
            raise InputError("the start is a schedule of another project: they share no task")
        if self.gone:
            names = listing([entry.task for entry in self.gone])
            notify(f"the project no longer has these tasks of the earlier plan: {names}")
        self.entries = [e._replace(task=ids[e.task]) for e in entries if e.task in ids]
        self.edited: dict[str, date] = {}  # the tasks whose first day was changed by hand
        if project.calendar.start:
            self._follow_dates(expansion_of(project).dates)
        finishes = [e.finish for e in (*self.entries, *self.gone) if e.finish is not None]
        self.duration = max(finishes, default=None)
        self.tasks: dict[str, PreviousTask] = {}
        for entry in self.entries:
            finish = None if entry.finish is None else minutes_of(entry.finish)
            known = self.tasks.get(entry.task, PreviousTask((), minutes_of(entry.start), finish))
            people = *known.people, *filter(None, [entry.resource])
            self.tasks[entry.task] = known._replace(people=people)

    def _follow_dates(self, dates: Dates) -> None:
        """Where a row's hours and its dates disagree, its dates count."""
        shifts = [(entry, _shift(entry, dates)) for entry in self.entries if entry.starts_on]
        usual = _shift_of_the_calendar(shifts)
        if usual:
            first = min(entry.starts_on for entry, _ in shifts if entry.starts_on)
            notify(f"the earlier plan keeps its dates, from {first} on, and not its hours")
        by_task, lengthened = {}, {}
        for entry, shift in shifts:
            assert entry.starts_on
            if entry.start == entry.finish and 0 <= shift - usual <= dates.day_minutes:
                shift = usual  # a milestone between two days lies on either
            if shift != usual:
                self.edited[entry.task] = entry.starts_on
            if shift != usual or entry.task not in by_task:
                by_task[entry.task] = shift
            if shift == usual and _has_another_end(entry, shift, dates):
                lengthened[entry.task] = True
        if self.edited:
            edits = listing([f"{task} on {day}" for task, day in self.edited.items()])
            notify(f"the earlier plan's dates differ from its hours, and these start so: {edits}")
        if lengthened:
            notify(
                f"the earlier plan's last days are ignored for {listing(list(lengthened))}: "
                "a task's length comes from the project"
            )
        self.gone = [_shifted(entry, usual) for entry in self.gone]
        self.entries = [_shifted(entry, by_task.get(entry.task, usual)) for entry in self.entries]


def _todays_ids(project: Project, entries: Sequence[Entry]) -> dict[str, str]:
    """By the ID in the earlier plan. A lasting identity decides, then a name, and then the ID."""
    by_uid = {task.uid: task.id for task in project.tasks if task.uid}
    names = {task.id: task.name for task in project.tasks}
    counts = Counter(names.values())
    by_name = {name: id_ for id_, name in names.items() if name and counts[name] == 1}
    rows = {entry.task: entry for entry in entries}
    old_names = Counter(entry.name for entry in rows.values())
    found, unsettled = {}, []
    for old_id, entry in rows.items():
        if entry.uid and by_uid:
            if entry.uid in by_uid:
                found[old_id] = by_uid[entry.uid]
        elif entry.name in by_name and old_names[entry.name] == 1:
            found[old_id] = by_name[entry.name]
        else:
            unsettled.append(old_id)
    free = names.keys() - found.values()
    return found | {old_id: old_id for old_id in unsettled if old_id in free}


def _shift(entry: Entry, dates: Dates) -> int:
    """The whole days, in minutes, from the day of a row's start to the date that it gives."""
    assert entry.starts_on
    start = minutes_of(entry.start)
    is_milestone = entry.start == entry.finish and start > 0
    return (
        dates.day_of(entry.starts_on) - (start - is_milestone) // dates.day_minutes
    ) * dates.day_minutes


def _shift_of_the_calendar(shifts: Sequence[tuple[Entry, int]]) -> int:
    """What most rows are shifted by, as when the project has another first day now."""
    counts = Counter(shift for entry, shift in shifts if entry.start != entry.finish)
    return min(counts, key=lambda shift: (-counts[shift], abs(shift)), default=0)


def _has_another_end(entry: Entry, shift: int, dates: Dates) -> bool:
    if not entry.ends_on or entry.finish in (None, entry.start):
        return False
    last_minute = minutes_of(entry.finish or 0) + shift - 1
    return dates.day_of(entry.ends_on) != last_minute // dates.day_minutes


def _shifted(entry: Entry, minutes: int) -> Entry:
    start = hours_of(minutes_of(entry.start) + minutes)
    finish = None if entry.finish is None else hours_of(minutes_of(entry.finish) + minutes)
    return entry._replace(start=start, finish=finish)
