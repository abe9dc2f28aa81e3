"""Holds a plan against the dates in its file, and finds the main cause of a difference."""

from collections import Counter
from datetime import date, timedelta
from typing import NamedTuple

from gpu_aco.bounds.paths import heads_and_tails
from gpu_aco.model.errors import listing
from gpu_aco.model.hours import minutes_of
from gpu_aco.model.progress import has_begun, part_left
from gpu_aco.model.rows import Task, label_of, links_of
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.dated import first_and_last_day
from gpu_aco.schedule.phrases import day
from gpu_aco.schedule.schedule import Schedule

_LEAST_DAYS_TO_EXPLAIN = 2


class _Stated(NamedTuple):
    """A task's dates in its file, as working days of the project. The end is left out."""

    task: Task
    begin: int
    end: int
    days: float  # of work that is left
    calendar_days: int


def against_the_file(schedule: Schedule) -> list[str]:
    """A line or two; none where the file has no dates."""
    project, expansion = schedule.project, expansion_of(schedule.project)
    ends = [task.stated[1] for task in project.tasks if task.stated and task.stated[1]]
    if not (ends and project.calendar.start and expansion.work):
        return []
    theirs, ours = max(ends), first_and_last_day(schedule)[1]
    days = _day_after(schedule, ours) - _day_after(schedule, theirs)
    if not days:
        return [f"The file's own dates end on {day(theirs)}, as this plan does."]
    way = "later" if days > 0 else "earlier"
    lines = [
        f"The file's own dates end on {day(theirs)}, and this plan {_days(abs(days))} {way}, "
        f"on {day(ours)}."
    ]
    if abs(days) >= _LEAST_DAYS_TO_EXPLAIN:
        causes = _Causes(schedule, theirs)
        found = causes.of_a_later_end(days) if days > 0 else causes.of_an_earlier_end()
        weight, cause = max(found, default=(0, ""))
        if weight > 0:
            lines.append(f"The main cause that the file shows: {cause}.")
        elif project.ignored:
            lines.append(f"The cause may lie in what was ignored: {listing(project.ignored, 3)}.")
    return lines


def _day_after(schedule: Schedule, last: date) -> int:
    return expansion_of(schedule.project).dates.day_of(last + timedelta(1))


def _days(count: float) -> str:
    return f"{count:g} working day" + "s" * (count != 1)


class _Causes:
    """Each cause comes with the working days that it accounts for, at most."""

    def __init__(self, schedule: Schedule, last: date) -> None:
        self._project, self._expansion = schedule.project, expansion_of(schedule.project)
        self._dates, self._end = self._expansion.dates, _day_after(schedule, last)
        self._stated = {
            task.id: _Stated(
                task,
                self._dates.day_of(task.stated[0]),
                _day_after(schedule, task.stated[1]),
                minutes_of(task.hours * part_left(task)) / self._dates.day_minutes,
                (task.stated[1] - task.stated[0]).days + 1,
            )
            for task in self._project.tasks
            if task.stated and task.stated[1]
        }
        self._work = [self._stated[t.id] for t in self._expansion.work if t.id in self._stated]
        self._first = min(each.begin for each in self._stated.values())

    def of_a_later_end(self, days: int) -> list[tuple[float, str]]:
        """What the links alone do not account for is the people's doing."""
        problem, day_minutes = self._expansion.general_problem, self._dates.day_minutes
        by_links = heads_and_tails(problem).finishes.max() * problem.units.tick / day_minutes
        by_people = min(days, days + self._end - float(by_links))
        found: list[tuple[float, str]] = [
            (-self._first, "the project now starts later than the file's dates do")
        ]
        found += self._overdue() + self._too_short() + self._broken_links()
        if any(
            person.away or person.days or person.hours_a_day for person in self._project.resources
        ):
            found.append((0.5, "its dates may not allow for absences and part-time work"))
        return [(min(weight, days - by_people), cause) for weight, cause in found] + [
            (by_people, self._overload())
        ]

    def of_an_earlier_end(self) -> list[tuple[float, str]]:
        found: list[tuple[float, str]] = [
            (self._first, "the project now starts earlier than the file's dates do")
        ]
        past = [each.end - self._first for each in self._stated.values() if each.task.done == 1]
        if not self._dates.status and (past or any(each.task.done for each in self._work)):
            spent = [each.end - each.begin - each.days for each in self._work if each.task.done]
            cause = "progress with no status date, so the rest starts on the first day: give --from"
            found.append((max(past + spent) + self._end, cause))
        fresh = [each for each in self._work if not has_begun(each.task, self._dates)]
        if gaps := [(self._gap_before(each), each.task) for each in fresh]:
            days, task = max(gaps, key=lambda pair: pair[0])
            found.append(
                (
                    days,
                    f"gaps that no link explains, as {_days(days)} before {label_of(task)}",
                )
            )
            longest = max(fresh, key=lambda each: each.end - each.begin - each.days)
            spare = int(longest.end - longest.begin - longest.days)
            found.append(
                (
                    spare,
                    f"dates that span more than the work, as in task {label_of(longest.task)}",
                )
            )
        return found

    def _gap_before(self, own: _Stated) -> int:
        outline, tasks = self._expansion.outline, self._project.tasks
        index = outline.position[own.task.id]
        earliest = max(self._first, self._dates.status // self._dates.day_minutes)
        for task in (tasks[each] for each in (index, *outline.ancestors(index))):
            earliest = max(
                earliest, self._dates.beginning(task.not_before or 0) // self._dates.day_minutes
            )
            earliest = max([earliest, *self._allowed_by_links(task, own)])
        return own.begin - earliest

    def _allowed_by_links(self, task: Task, own: _Stated) -> list[int]:
        """The first day that each of the task's links allows, by the file's dates."""
        return [
            (other.end if link.type[0] == "F" else other.begin)
            + minutes_of(link.lag) // self._dates.day_minutes
            - (own.end - own.begin) * (link.type[1] == "F")
            for link in links_of(task)
            if (other := self._stated.get(link.task))
        ]

    def _overdue(self) -> list[tuple[float, str]]:
        status = self._dates.status / self._dates.day_minutes
        return [
            (
                status + each.days - each.end,
                f"work is behind its dates, such as task {label_of(each.task)}",
            )
            for each in self._work
            if status
        ]

    def _too_short(self) -> list[tuple[float, str]]:
        """Sums by cause, and names the first task of each."""
        days, examples = Counter[str](), dict[str, Task]()
        for each in self._work:
            if (lack := int(each.days - (each.end - each.begin))) > 0:
                fits = each.days <= each.calendar_days
                cause = (
                    "work on weekends or holidays"
                    if fits
                    else "dates that are too close for the work"
                )
                days[cause] += lack
                examples.setdefault(cause, each.task)
        return [
            (n, f"{cause}, as in task {label_of(examples[cause])}") for cause, n in days.items()
        ]

    def _broken_links(self) -> list[tuple[float, str]]:
        """A task may begin on the day on which its predecessor ends."""
        return [
            (
                allowed - each.begin - 1,
                f"dates that break links, as those of task {label_of(each.task)}",
            )
            for each in self._work
            for allowed in self._allowed_by_links(each.task, each)
        ]

    def _overload(self) -> str:
        loads: dict[str, dict[int, float]] = {}
        for each in self._work:
            for name in each.task.assigned:
                own, span = loads.setdefault(name, {}), range(each.begin, each.end)
                for at in span:
                    own[at] = own.get(at, 0) + each.task.shares.get(name, 1) * min(
                        each.days / len(span), 1
                    )
        heads = {resource.id: resource.count for resource in self._project.resources}
        over = {
            name: sum(load > heads.get(name, 1) + 1e-6 for load in own.values())
            for name, own in loads.items()
        }
        if not any(over.values()):
            return "there are too few people for the work that its dates put side by side"
        name = max(over, key=over.__getitem__)
        return f"people are overloaded in its dates, most of all {name}, on {_days(over[name])}"
