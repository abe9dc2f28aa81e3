"""Checks one schedule against all the rules.

It works from the tasks and resources as given and from the schedule's rows. Of the methods' model
it shares only the conversion of dates.
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from typing import NamedTuple

from gpu_aco.check.links import LinkChecker, hour_text
from gpu_aco.model.calendar import WEEKDAYS, Calendar, Dates
from gpu_aco.model.errors import listing
from gpu_aco.model.rows import Resource, Role, Task, people_in, roles_of

_NEVER = 2**62
_WHOLE = 100  # percent
_MOST_NAMED = 5  # of the tasks that one overlaps


class Placed(NamedTuple):
    """Where a schedule puts one task, in minutes. The finish is None if the schedule gives none."""

    people: Sequence[str]
    start: int
    finish: int | None


class Findings(NamedTuple):
    violations: list[str]
    finishes: dict[str, int]  # as the rules give them
    cost: Fraction
    late: dict[str, int]  # by how many minutes


def _minutes(hours: float) -> int:
    return round(hours * 60)


def _rounded_up(minutes: float) -> int:
    return math.ceil(round(minutes, 6))


class GeneralChecker:
    def __init__(
        self, tasks: Sequence[Task], resources: Sequence[Resource], calendar: Calendar
    ) -> None:
        self._dates = Dates(calendar)
        self._links = LinkChecker(tasks, self._dates)
        self._people = {name: each for each in resources for name in people_in(each)}
        summaries = {task.parent for task in tasks}
        self.work = {t.id: t for t in tasks if t.id not in summaries and t.done < 1}
        self._away = {
            each.id: _boundaries(
                (self._dates.beginning(a), self._dates.end(b)) for a, b in each.away
            )
            for each in resources
        }
        self._weekday = cache(lambda day: WEEKDAYS[self._dates.date_of(day).weekday()])
        self._fitting: dict[object, bool] = {}  # by roles and people

    def check(self, schedule: Mapping[str, Placed]) -> Findings:
        """All its people must be the project's, and all its tasks among `work`."""
        violations = [f"task {name} is not scheduled" for name in self.work if name not in schedule]
        times: dict[str, tuple[int, int]] = {}
        paid: Counter[str] = Counter()  # in minutes × percent
        for name, placed in schedule.items():
            task = self.work[name]
            minutes = self._length(task, placed.people)
            finish, faults = self._finish(task, placed, minutes)
            times[name] = placed.start, finish
            violations += filter(None, [self._team_fault(task, placed.people), *faults])
            for person in set(placed.people):
                paid[person] += minutes * self.percent(task, person)
        violations += self._links.violations(times)
        violations += self._overloads(schedule, times)
        cost = sum(Fraction(self._people[name].salary or 0) * n for name, n in paid.items())
        finishes = {name: finish for name, (_, finish) in times.items()}
        return Findings(violations, finishes, Fraction(cost) / 60 / _WHOLE, self._late(finishes))

    def percent(self, task: Task, person: str) -> int:
        """Of the person's time, which the task takes."""
        return round(_WHOLE * self._own(task.shares, person, 1)) if task.shares else _WHOLE

    def _own(self, values: Mapping[str, float], person: str, otherwise: float) -> float:
        """The person's value, or else their pool's."""
        return values.get(person, values.get(self._people[person].id, otherwise))

    def _length(self, task: Task, people: Sequence[str]) -> int:
        """The minutes that are left, at the pace of the slowest member."""
        own = [
            _minutes(self._own(task.hours_by, person, 0))
            or _rounded_up(_minutes(task.hours) / self._people[person].efficiency)
            for person in people
        ]
        left = task.remaining / task.hours if task.remaining else 1 - task.done
        return _rounded_up(max(own, default=_minutes(task.hours)) * left)

    def _team_fault(self, task: Task, people: Sequence[str]) -> str:
        name, roles = task.id, roles_of(task)
        seats = sum(role.people for role in roles)
        if len(set(people)) < len(people):
            return f"task {name} has the same person twice"
        if not (seats or task.hours) and len(people) == 1:  # someone may sign off a milestone
            return ""
        if len(people) != seats:
            return (
                f"task {name} needs {seats} {'person' if seats == 1 else 'people'}, "
                f"and has {len(people)}"
            )
        key = tuple(people), *((*role.skills.items(), role.people) for role in roles)
        if key not in self._fitting:
            self._fitting[key] = _can_sit([self._people[person] for person in people], roles)
        if not self._fitting[key]:
            return (
                f"task {name} has {listing(people)}, who cannot fill its seats: skills are lacking"
            )
        if not task.assigned:
            return ""
        present = Counter(
            self._people[person].id for person in people if person not in task.assigned
        )
        for who, wanted in Counter(task.assigned).items():
            if who not in people and (who in self._people or present[who] < wanted):
                return f"task {name} is assigned to {who}, who is not in its team"
        return ""

    def _finish(self, task: Task, placed: Placed, minutes: int) -> tuple[int, list[str]]:
        team = [self._people[person] for person in placed.people]
        limited = [each for each in team if each.away or each.days or each.hours_a_day]
        finish, faults = placed.start + minutes, []
        if placed.start < 0:
            faults.append(f"task {task.id} starts before hour 0")
        elif limited and minutes:
            if self._pause(limited, placed.start)[0]:
                faults.append(
                    f"task {task.id} starts at hour {hour_text(placed.start)}, "
                    "when not all of its team work"
                )
            else:
                finish = self._work_until_done(limited, placed.start, minutes)
        if placed.finish not in (None, finish) and not faults:
            faults.append(
                f"task {task.id} runs from hour {hour_text(placed.start)} to "
                f"{hour_text(placed.finish or 0)}, but takes {hour_text(minutes)} hours and so "
                f"ends at hour {hour_text(finish)}"
            )
        return finish, faults

    def _pause(self, team: Sequence[Resource], minute: int) -> tuple[bool, int]:
        """Whether someone is off at that minute, and the next minute at which that may change."""
        length = self._dates.day_minutes
        morning = minute - minute % length
        off, changes = False, [_NEVER]
        for person in team:
            if person.hours_a_day or person.days:
                leaves = morning + _minutes(person.hours_a_day or 24)
                off |= minute >= leaves or self._weekday(morning) not in (person.days or WEEKDAYS)
                changes += [leaves if leaves > minute else _NEVER, morning + length]
            passed = bisect_right(boundaries := self._away[person.id], minute)
            off |= passed % 2 == 1
            changes += boundaries[passed : passed + 1]
        return off, min(changes)

    def _work_until_done(self, team: Sequence[Resource], minute: int, left: int) -> int:
        while left:
            off, change = self._pause(team, minute)
            step = change - minute if off else min(change - minute, left)
            minute, left = minute + step, left - (0 if off else step)
        return minute

    def _overloads(
        self, schedule: Mapping[str, Placed], times: Mapping[str, tuple[int, int]]
    ) -> Iterator[str]:
        """Names each task at whose start someone has more than all of their time taken."""
        held: dict[str, list[tuple[int, int, str]]] = {}
        for name, (start, finish) in times.items():
            for person in set(schedule[name].people) if start < finish else ():
                held.setdefault(person, []).append((start, finish, name))
        for person, spans in sorted(held.items()):
            going: list[tuple[int, str, int]] = []  # a heap of finishes, tasks and percents
            load = 0
            for start, finish, name in sorted(spans):
                while going and going[0][0] <= start:
                    load -= heappop(going)[2]
                percent = self.percent(self.work[name], person)
                if load + percent > _WHOLE:
                    others = {other: own for _, other, own in going[-_MOST_NAMED:]}
                    yield _overload(person, start, load + percent, others | {name: percent})
                heappush(going, (finish, name, percent))
                load += percent

    def _late(self, finishes: Mapping[str, int]) -> dict[str, int]:
        late = {}
        for name, finish in finishes.items():
            dues = [self._dates.end(t.due) for t in self._links.lineage(name) if t.due is not None]
            if dues and finish > min(dues):
                late[name] = finish - min(dues)
        return late


def _overload(person: str, minute: int, load: int, percents: Mapping[str, int]) -> str:
    """The last of the tasks is the one that starts at that minute."""
    *others, name = percents
    if min(percents.values()) == _WHOLE:
        return (
            f"resource {person} is busy: task {others[-1]} overlaps task {name} "
            f"from hour {hour_text(minute)}"
        )
    tasks = ", ".join(f"{task} at {percent}%" for task, percent in percents.items())
    hour = hour_text(minute)
    return f"resource {person} is overloaded from hour {hour}: {load}%, with tasks {tasks}"


def _boundaries(absences: Iterable[tuple[int, int]]) -> list[int]:
    """The minutes at which someone leaves and comes back, in turn."""
    found: list[int] = []
    for begin, end in sorted(absences):
        if found and begin <= found[-1]:
            found[-1] = max(found[-1], end)
        elif begin < end:
            found += [begin, end]
    return found


def _can_sit(people: Sequence[Resource], roles: Sequence[Role]) -> bool:
    """Whether each person can have a seat of their own, by augmenting paths."""
    sitting: list[list[str]] = [[] for _ in roles]
    fitting = {
        person.id: [
            place
            for place, role in enumerate(roles)
            if all(person.skills.get(skill, -1) >= level for skill, level in role.skills.items())
        ]
        for person in {each.id: each for each in people}.values()
    }

    def sit(person: str, tried: set[int]) -> bool:
        for role in fitting[person]:
            if len(sitting[role]) < roles[role].people:
                sitting[role].append(person)
                return True
        untried = [role for role in fitting[person] if role not in tried]
        tried.update(untried)
        for role in untried:
            for place, other in enumerate(sitting[role]):
                if sit(other, tried):
                    sitting[role][place] = person
                    return True
        return False

    return all(sit(person.id, set()) for person in people)
