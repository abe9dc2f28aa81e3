"""Defines `Schedule`, and makes one only from arrays that pass the independent check."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gpu_aco.check.general import GeneralChecker, Placed
from gpu_aco.check.paper import PaperChecker, failure
from gpu_aco.model.arrays import Assignments, Ints, Numbers, Starts
from gpu_aco.model.hours import MINUTES, WHOLE, hours_of, hours_text, minutes_of
from gpu_aco.problem.left_shift import with_dummies
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.explanation.timetable import Timetable

if TYPE_CHECKING:
    from gpu_aco.schedule.explanation.causes import Cause
    from gpu_aco.schedule.explanation.load import WeekLoad

HOURS_PER_DAY = 8  # in the paper


class Row(NamedTuple):
    """Who does a task, and from which hour to which. The resource is "" for a wait."""

    task: str
    resource: str
    start: float
    finish: float

    @property
    def share(self) -> float:
        """The part of the person's time that the task takes. It is no item of the tuple."""
        return getattr(self, "_share", 1)


class _SharedRow(Row):
    _share: float


@dataclass(frozen=True, eq=False)
class Schedule:
    """A verified schedule. Iterate over it for its rows by start: one for each member of a team.

    Hours are ints where they are whole. Summaries and finished tasks have no row, and no place in
    the two arrays.

    Args:
        project: The project that it is a schedule of.
        assignment: The position of the resource that does each task. With teams or pools: the
            members of one task after another, by their position among all people.
        starts: The hour at which each task starts.
    """

    project: Project
    assignment: Assignments
    starts: Numbers

    @property
    def duration(self) -> float:
        """The hour at which the last task finishes."""
        return hours_of(int(times_of(self).finishes.max(initial=0)))

    @property
    def cost(self) -> float:
        """The sum of each person's hours times their share and their salary."""
        problem = expansion_of(self.project).problem
        return problem.units.money(problem.cost(self.assignment))

    @property
    def late(self) -> dict[str, float]:
        """The hours by which each late task misses its due date, by its ID."""
        return {name: hours_of(minutes) for name, minutes in self._late_minutes.items()}

    @property
    def lateness(self) -> float:
        """The total of `late`."""
        return hours_of(sum(self._late_minutes.values()))

    def __iter__(self) -> Iterator[Row]:
        expansion, times = expansion_of(self.project), times_of(self)
        ids, teams = expansion.staff.ids, teams_of(self)
        shared = "shares" in expansion.features
        starts, finishes = (list(map(hours_of, column.tolist())) for column in times)
        for task in np.argsort(times.starts, kind="stable").tolist():
            span, name = (starts[task], finishes[task]), expansion.work[task].id
            if not teams[task]:
                yield Row(name, "", *span)
            for person in teams[task]:
                percent = expansion.general_problem.percent(task, person) if shared else WHOLE
                if percent == WHOLE:
                    yield Row(name, ids[person], *span)
                else:
                    (row := _SharedRow(name, ids[person], *span))._share = percent / WHOLE
                    yield row

    def __repr__(self) -> str:
        hours = hours_text(self.duration)
        return f"<Schedule of {self.project.name!r}: {hours} hours, cost {self.cost}>"

    def critical_chain(self) -> list[str]:
        """Find what the duration hangs on.

        Returns:
            IDs of a chain of tasks that ends last, each held up by the one before it.
        """
        from gpu_aco.schedule.explanation.causes import Causes

        work = expansion_of(self.project).work
        return [work[task].id for task in Causes(timetable_of(self)).chain()]

    @cached_property
    def slack(self) -> dict[str, float]:
        """By task ID: the working hours by which it can slip, while teams and each person's order
        stay, before the end moves or a task gets later than it is due.
        """
        from gpu_aco.schedule.explanation.slack import slack_of

        pairs = zip(expansion_of(self.project).work, slack_of(timetable_of(self)), strict=False)
        return {task.id: hours_of(minutes) for task, minutes in pairs}

    @cached_property
    def waits_for(self) -> "dict[str, Cause | None]":
        """By task ID: why it starts no sooner. A cause has a `kind` ("link", "person", "absence" or
        "date"), and the `task`, `person` or `when` that it is about.
        """
        from gpu_aco.schedule.explanation.causes import Causes

        causes, work = Causes(timetable_of(self)), expansion_of(self.project).work
        return {task.id: causes.of(place) for place, task in enumerate(work)}

    @cached_property
    def load(self) -> "list[WeekLoad]":
        """For each `resource` and `week`, which `starts_on` a Monday: the hours that are `planned`,
        and those that are `available`.
        """
        from gpu_aco.schedule.explanation.load import load_of

        return load_of(timetable_of(self))

    @cached_property
    def _timetable(self) -> Timetable:
        return Timetable(self.project, self.assignment, *self._all_times)

    @cached_property
    def _all_times(self) -> "Times":
        expansion = expansion_of(self.project)
        starts = np.rint(self.starts * np.float64(MINUTES)).astype(np.int64)
        if not expansion.features:
            return Times(starts, starts + MINUTES * expansion.problem.hours)
        problem = expansion.general_problem.in_minutes
        starts = with_dummies(problem, self.assignment, starts)
        return Times(starts, problem.finishes(self.assignment, starts))

    @cached_property
    def _late_minutes(self) -> dict[str, int]:
        expansion = expansion_of(self.project)
        if "due dates" not in expansion.features:
            return {}
        over = (self._all_times.finishes - expansion.general_problem.in_minutes.dues).tolist()
        return {
            task.id: minutes
            for task, minutes in zip(expansion.work, over, strict=False)
            if minutes > 0
        }


class Times(NamedTuple):
    """Of each task, in minutes."""

    starts: Ints
    finishes: Ints


def times_of(schedule: Schedule) -> Times:
    """By row."""
    return Times(*(column[: len(schedule.starts)] for column in schedule._all_times))


def timetable_of(schedule: Schedule) -> Timetable:
    return schedule._timetable


def teams_of(schedule: Schedule) -> list[list[int]]:
    """The people of each task, by position."""
    expansion = expansion_of(schedule.project)
    if expansion.features:
        return expansion.general_problem.teams(schedule.assignment)[: len(expansion.work)]
    return schedule.assignment[:, None].tolist()


class Verifier:
    """Puts the methods' schedules of one project to the independent check."""

    def __init__(self, project: Project) -> None:
        self._project, self._expansion = project, expansion_of(project)
        rows = project.tasks, project.resources
        self._checker = (
            GeneralChecker(*rows, self._expansion.calendar)
            if self._expansion.features
            else PaperChecker(*rows)
        )

    def verify(self, assignments: Assignments, starts: Starts) -> None:
        """Raise unless every row is feasible. The starts are in ticks."""
        hours = self._expansion.problem.units.all_hours(starts)
        if isinstance(self._checker, PaperChecker):  # it needs no `Schedule` for each row
            self._checker.verify(assignments, hours)
        else:
            self.schedules(assignments, hours)

    def schedules(self, assignments: Assignments, hours: Numbers) -> list[Schedule]:
        """Makes a schedule of each row, with starts in hours. Raises unless all are feasible."""
        hours = self._of_rows(hours)
        found = [Schedule(self._project, *pair) for pair in zip(assignments, hours, strict=True)]
        if isinstance(self._checker, PaperChecker):
            self._checker.verify(assignments, hours)
        else:
            self._check_shapes(assignments, hours)
            for schedule in found:
                self._check_rows(self._checker, schedule)
        return found

    def _of_rows(self, hours: Numbers) -> Numbers:
        """Without the dummies, whose starts follow from the others'."""
        has_dummies = hours.shape[1] == self._expansion.problem.tasks
        return hours[:, : len(self._expansion.work)] if has_dummies else hours

    def _check_shapes(self, assignments: Assignments, hours: Numbers) -> None:
        problem = self._expansion.general_problem
        if (assignments.shape[1], hours.shape[1]) != (
            problem.first_seat[-1],
            len(self._expansion.work),
        ):
            raise failure("it has the wrong number of tasks or seats")
        if ((assignments < 0) | (assignments >= problem.resources)).any() or (hours < 0).any():
            raise failure("a seat has no person, or a task starts before hour 0")

    def _check_rows(self, checker: GeneralChecker, schedule: Schedule) -> None:
        """Checks the very rows and figures that would be reported."""
        problem = self._expansion.general_problem
        if not all(map(problem.can_meet, teams_of(schedule), problem.hours.tolist())):
            raise failure("a team has no weekday in common")
        placed: dict[str, Placed] = {}
        for row in schedule:
            task, person, start, finish = row
            if person and round(row.share * WHOLE) != checker.percent(checker.work[task], person):
                raise failure(f"task {task} has the wrong share of {person}")
            people = placed[task].people if task in placed else []
            placed[task] = Placed(
                [*people, person] if person else [], minutes_of(start), minutes_of(finish)
            )
        found = checker.check(placed)
        if found.violations:
            raise failure(found.violations[0])
        if (float(found.cost), found.late) != (schedule.cost, schedule._late_minutes):
            raise failure("its cost or its lateness is not what its rows give")


def verified(project: Project, assignments: Assignments, starts: Starts) -> list[Schedule]:
    """The schedule of each row, whose starts are in ticks. Raises unless all are feasible."""
    hours = expansion_of(project).problem.units.all_hours(starts)
    return Verifier(project).schedules(assignments, hours)
