"""Checks a schedule that was read from a file, and lists what is wrong with it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np

from gpu_aco.check.general import GeneralChecker, Placed
from gpu_aco.check.paper import PaperChecker
from gpu_aco.model.calendar import Dates
from gpu_aco.model.errors import InputError, listing, notify
from gpu_aco.model.hours import WHOLE, all_hours_of, hours_of, minutes_of
from gpu_aco.model.spelling import TOTAL, Spellings
from gpu_aco.project.project import Project, expansion_of, paper_problem_of
from gpu_aco.schedule.dated import dated_rows
from gpu_aco.schedule.schedule import Schedule


class Entry(NamedTuple):
    """A line of a schedule file, not yet checked. The resource is "" for a wait."""

    task: str
    resource: str
    start: float
    finish: float | None
    origin: str
    share: float | None = None
    starts_on: date | None = None
    ends_on: date | None = None
    name: str = ""  # of the task
    uid: str = ""


@dataclass(frozen=True)
class Verdict:
    """What `validate` found.

    Args:
        duration: The hour at which the last of its tasks finishes.
        cost: Of its tasks.
        violations: Each broken rule, in words.
        schedule: None unless it is feasible.
        late: The hours by which each late task misses its due date, by its ID. That is allowed.
    """

    duration: float
    cost: float
    violations: list[str]
    schedule: Schedule | None
    late: dict[str, float] = field(default_factory=dict)

    @property
    def feasible(self) -> bool:
        """Whether it breaks no rule."""
        return not self.violations

    @property
    def lateness(self) -> float:
        """The total of `late`."""
        return hours_of(sum(map(minutes_of, self.late.values())))


def entries_of(schedule: Schedule) -> list[Entry]:
    tasks = {task.id: task for task in schedule.project.tasks}
    return [
        Entry(
            row["task"],
            row["resource"],
            row["start"],
            row["finish"],
            "the start",
            starts_on=date.fromisoformat(row["starts_on"]) if "starts_on" in row else None,
            ends_on=date.fromisoformat(row["ends_on"]) if "ends_on" in row else None,
            name=tasks[row["task"]].name,
            uid=tasks[row["task"]].uid,
        )
        for row in dated_rows(schedule)
    ]


def has_other_dates(entry: Entry, dates: Dates) -> bool:
    """Whether a row's dates are not those of its hours. A milestone may have either of two."""
    if entry.finish is None or entry.start < 0:
        return False
    minutes = minutes_of(entry.start), minutes_of(entry.finish)
    spans = [dates.span(*minutes, held=held) for held in {False, entry.start == entry.finish}]
    return all((entry.starts_on or a, entry.ends_on or b) != (a, b) for a, b in spans)


def respelled(project: Project, entries: Sequence[Entry]) -> list[Entry]:
    """With the project's own spelling of the IDs that it has, and without a row of totals."""
    task_id = Spellings(task.id for task in project.tasks)
    person_id = Spellings(expansion_of(project).staff.ids)
    found = []
    for entry in entries:
        if (
            not entry.resource
            and TOTAL.fullmatch(entry.task)
            and task_id(entry.task) not in task_id
        ):
            notify(f"{entry.origin}: a row of totals is ignored")
        else:
            found.append(
                entry._replace(task=task_id(entry.task), resource=person_id(entry.resource))
            )
    return found


def verdict_on(project: Project, entries: Sequence[Entry]) -> Verdict:
    """List every violation. Entries with IDs that the project lacks are refused."""
    expansion, entries = expansion_of(project), respelled(project, entries)
    _refuse_strangers(project, entries, {"", *expansion.staff.ids})
    whole = all(e.resource and type(e.start) is int and e.share in (None, 1) for e in entries)
    return (_paper_verdict if whole and not expansion.features else _general_verdict)(
        project, entries
    )


def _paper_verdict(project: Project, entries: Sequence[Entry]) -> Verdict:
    tasks = {task.id: index for index, task in enumerate(project.tasks)}
    problem, resources = paper_problem_of(project), expansion_of(project).staff.position
    assignment, starts = np.full(len(tasks), -1), np.zeros(len(tasks), np.int64)
    violations = []
    for entry in entries:
        task = tasks[entry.task]
        if assignment[task] >= 0:
            violations.append(f"task {entry.task} is scheduled twice (again at {entry.origin})")
            continue
        assignment[task], starts[task] = resources[entry.resource], entry.start
        if entry.start < 0:
            violations.append(f"task {entry.task} starts before hour 0")
        if entry.finish not in (None, entry.start + problem.hours[task]):
            violations.append(
                f"task {entry.task} runs from hour {entry.start} to {entry.finish}, "
                f"but takes {problem.hours[task]} hours"
            )
    violations += [
        f"task {name} is not scheduled" for name, i in tasks.items() if assignment[i] < 0
    ]
    violations += PaperChecker(project.tasks, project.resources).violations(assignment, starts)
    hours = np.where(assignment >= 0, problem.hours, 0)
    return Verdict(
        duration=int((starts + hours).max()),
        cost=problem.units.money(problem.salaries[assignment] @ hours),
        violations=violations,
        schedule=None if violations else Schedule(project, assignment, starts),
    )


def _general_verdict(project: Project, entries: Sequence[Entry]) -> Verdict:
    expansion = expansion_of(project)
    checker = GeneralChecker(project.tasks, project.resources, expansion.calendar)
    placed: dict[str, Placed] = {}
    violations = []
    for task, person, start, finish, origin, share, *_ in entries:
        if task not in checker.work:
            violations.append(f"task {task} is a summary or is done, so it takes no row ({origin})")
            continue
        percent = checker.percent(checker.work[task], person) if person else WHOLE
        if share is not None and round(share * WHOLE, 6) != percent:
            violations.append(
                f"task {task} takes {percent}% of {person}, not {share * WHOLE:g}% ({origin})"
            )
        times = minutes_of(start), None if finish is None else minutes_of(finish)
        known = placed.setdefault(task, Placed([], *times))
        if known.start != times[0] or len({known.finish, times[1]} - {None}) > 1:
            violations.append(f"task {task} has rows with different hours (again at {origin})")
        placed[task] = known._replace(people=[*known.people, *[person] * bool(person)])
    found = checker.check(placed)
    violations += found.violations
    schedule = None
    if not violations:
        own = [placed[task.id] for task in expansion.work]
        people = [
            p
            for task, each in zip(expansion.work, own, strict=True)
            if task.people
            for p in sorted(map(expansion.staff.position.__getitem__, each.people))
        ]
        starts = np.array([each.start for each in own], np.int64)
        hours = all_hours_of(starts)
        schedule = Schedule(project, np.array(people, np.int16), hours)
    return Verdict(
        duration=hours_of(max(found.finishes.values(), default=0)),
        cost=float(found.cost),
        violations=violations,
        schedule=schedule,
        late={task: hours_of(minutes) for task, minutes in found.late.items()},
    )


def _refuse_strangers(project: Project, entries: Sequence[Entry], people: Collection[str]) -> None:
    tasks = {task.id for task in project.tasks}
    strangers = [e for e in entries if e.task not in tasks or e.resource not in people]
    if not strangers:
        return
    named = {entry.task for entry in entries}
    groups = {
        "unknown tasks": [e.task for e in strangers if e.task not in tasks],
        "unknown resources": [e.resource for e in strangers if e.resource not in people],
        "missing tasks": [task.id for task in expansion_of(project).work if task.id not in named],
    }
    found = [
        f"{kind} {listing(list(dict.fromkeys(ids)), 40)}" for kind, ids in groups.items() if ids
    ]
    raise InputError(f"{strangers[0].origin}: IDs do not match the project: {'; '.join(found)}")
