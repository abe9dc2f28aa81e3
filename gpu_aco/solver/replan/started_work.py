"""Finds the work that a previous plan has begun, and makes a project of the rest."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Flags
from gpu_aco.model.errors import notify
from gpu_aco.model.hours import WHOLE, all_hours_of, hours_of
from gpu_aco.model.rows import Link, Role, Task
from gpu_aco.problem.availability import FOREVER
from gpu_aco.problem.general import Arc
from gpu_aco.problem.left_shift import earliest_of, free_from
from gpu_aco.problem.matching import seat_team
from gpu_aco.problem.workload import Workload
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.schedule import Schedule, Verifier, teams_of, times_of
from gpu_aco.solver.replan.old_plan import PreviousTask

_ORIGIN = "the start of the project"  # a finished task, from which a link can hold back a finish


class StartedTask(NamedTuple):
    team: list[int]
    start: int
    finish: int


class GoingShare(NamedTuple):
    """What is left of a person's share in a started task."""

    task: int
    person: int
    start: int  # the first minute from then on in which they work
    minutes: int

    @property
    def id(self) -> str:
        return f"the share of person {self.person} in started task {self.task}"


class StartedWork:
    """The tasks that an earlier plan began before a minute, as far as they still can have."""

    def __init__(self, project: Project, old: dict[str, PreviousTask], since: int) -> None:
        self.project, self._expansion, self._since = project, expansion_of(project), since
        self._problem = self._expansion.general_problem.in_minutes
        self.tasks: dict[int, StartedTask] = {}
        begun = {
            index: old[task.id]
            for index, task in enumerate(self._expansion.work)
            if task.id in old and 0 <= old[task.id].start < since
        }
        self._starts, self._finishes = [0] * self._problem.tasks, [0] * self._problem.tasks
        self._held: dict[int, Workload] = defaultdict(Workload)
        starts = [
            begun[task].start if task in begun else since for task in range(self._problem.tasks)
        ]
        for task in self._problem.by_priority(starts):
            if task in begun and (obstacle := self._keep(task, begun[task])):
                notify(f"task {self._expansion.work[task].id} is planned again: {obstacle}")
            if task not in self.tasks:
                self._put_earliest(task)
        # Whether the earlier plan's other rows fit the remaining project as they stand.
        has_dummies = self._problem.tasks > len(self._expansion.work)
        self.is_whole = begun.keys() == self.tasks.keys() and not has_dummies

    def _put_earliest(self, task: int) -> None:
        """Times that a task which is still to come cannot be earlier than."""
        start, finish = earliest_of(self._problem, task, self._starts, self._finishes)
        self._starts[task] = max(start, self._since * (task < len(self._expansion.work)))
        self._finishes[task] = max(finish, self._starts[task] + int(self._problem.hours[task]))

    def _keep(self, task: int, was: PreviousTask) -> str:
        """Keeps it, or says why it cannot have begun as the earlier plan has it."""
        problem, position = self._problem, self._expansion.staff.position
        needs = problem.needs[task]
        if not position.keys() >= set(was.people):
            return "its earlier team is gone"
        team = sorted({position[name] for name in was.people}) if needs.seats else []
        hours = problem.length(task, team)
        fits = seat_team(needs.able, needs.seats, team) == team and set(needs.required) <= set(team)
        if not fits or not problem.can_meet(team, hours):
            return "its earlier team no longer fits it"
        start, finish = problem.axis.span(problem.working(team), was.start, hours)
        if start != was.start:
            return "not all of its team were working when it was to begin"
        earliest = earliest_of(problem, task, self._starts, self._finishes)
        if start < earliest[0] or finish < earliest[1]:
            return "its predecessors or its dates did not let it begin then"
        members = [(self._held[person], problem.percent(task, person)) for person in team if hours]
        if free_from(members, start, finish, hours) > start:
            return "someone in its team was still busy when it was to begin"
        for workload, percent in members:
            workload.occupy(start, finish, percent)
        self._starts[task], self._finishes[task] = start, finish
        self.tasks[task] = StartedTask(team, start, finish)
        return ""

    @property
    def cost(self) -> float:
        problem = self._problem
        paid = (
            problem.pay(task, kept.team).sum() * problem.length(task, kept.team)
            for task, kept in self.tasks.items()
        )
        return problem.units.money(sum(paid))

    @property
    def cost_outside_rest(self) -> float:
        """The shares that go on are tasks of the remaining project, and are paid there."""
        problem = self._problem
        paid = (
            problem.pay(task, [person])[0] * minutes for task, person, _, minutes in self._shares
        )
        return round(self.cost - problem.units.money(sum(paid)), 9)

    @cached_property
    def _shares(self) -> list[GoingShare]:
        problem, present, found = self._problem, self._problem.axis.present, []
        for task, kept in self.tasks.items():
            for person in kept.team if kept.finish > self._since else ():
                if problem.percent(task, person) < WHOLE:
                    who = problem.availability[person]
                    minutes = present(who, kept.finish, self._since)
                    start = problem.axis.stretch(who, self._since)[0]
                    found.append(GoingShare(task, person, start, minutes))
        return found

    def rest(self) -> Project:
        """Kept tasks become waits at their hours, and their people are away until those end. A
        share that goes on becomes a task, before which no other of that person may start.

        Everyone is a resource of their own, so people keep their positions. So do the tasks.
        """
        expansion, busy_until = self._expansion, [0] * self._problem.resources
        for task, kept in self.tasks.items():
            for person in kept.team:
                if self._problem.percent(task, person) == WHOLE:
                    busy_until[person] = max(busy_until[person], kept.finish)
        tasks = list(map(self._task, range(self._problem.tasks)))
        people = []
        for person, resource in enumerate(expansion.staff.resources):
            busy = [(0, hours_of(busy_until[person]))] * (busy_until[person] > self._since)
            skills = {f"role {role}": 0 for role, able in enumerate(self._roles) if able[person]}
            name, away = expansion.staff.ids[person], [*resource.away, *busy]
            people.append(
                replace(resource, id=name, count=1, away=away, skills=skills, efficiency=1)
            )
        tasks += map(self._share_task, self._shares)
        tasks.append(Task(_ORIGIN, 0, people=0, done=1))
        calendar = replace(self.project.calendar, status=None)
        return Project(tasks, people, self.project.name, calendar=calendar)

    @cached_property
    def fixed(self) -> dict[str, PreviousTask]:
        """Where the tasks of the remaining project lie that stand for started work."""
        ids = self._expansion.staff.ids
        return {
            **{
                self._id_of(task): PreviousTask((), kept.start) for task, kept in self.tasks.items()
            },
            **{share.id: PreviousTask((ids[share.person],), share.start) for share in self._shares},
        }

    def pushed(self, rest: Schedule) -> list[str]:
        """The started tasks that this schedule of the remaining project has moved."""
        starts, first_share = times_of(rest).starts, self._problem.tasks
        moved = [task for task, kept in self.tasks.items() if starts[task] != kept.start]
        moved += [s.task for at, s in enumerate(self._shares, first_share) if starts[at] != s.start]
        return list(map(self._id_of, dict.fromkeys(moved)))

    def _id_of(self, task: int) -> str:
        work = self._expansion.work
        return work[task].id if task < len(work) else f"the dummy task {task}"

    def _share_task(self, share: GoingShare) -> Task:
        name, problem = self._expansion.staff.ids[share.person], self._problem
        who = problem.availability[share.person]
        _, finish = problem.axis.span(who, share.start, share.minutes)
        return Task(
            share.id,
            hours_of(share.minutes),
            assigned=[name],
            shares={name: self._problem.percent(share.task, share.person) / WHOLE},
            not_before=hours_of(self._since),
            due=hours_of(finish) if share.start > self._since else None,
        )

    @cached_property
    def _roles(self) -> list[Flags]:
        """Who can take each kind of seat. Each becomes a skill in the remaining project."""
        return list(
            {able.tobytes(): able for needs in self._problem.kinds for able in needs.able}.values()
        )

    @cached_property
    def _role_names(self) -> dict[bytes, str]:
        return {able.tobytes(): f"role {role}" for role, able in enumerate(self._roles)}

    def _links(self, arcs: Iterable[Arc]) -> list[Link]:
        return [
            Link(
                self._id_of(arc.other),
                "SF"[arc.from_finish] + "SF"[arc.to_finish],
                hours_of(arc.lag),
            )
            for arc in arcs
        ]

    def _wait(self, index: int, due: int) -> Task:
        """A started task may wait for one that is still to come, as by a finish-to-finish link. It
        is then due at its finish, so that the other is done in time.
        """
        kept, arcs = self.tasks[index], self._problem.predecessors[index]
        links = self._links(arc for arc in arcs if arc.other not in self.tasks)
        due = min(due, kept.finish) if links else due
        return Task(
            self._id_of(index),
            hours_of(kept.finish - kept.start),
            predecessors=links,
            people=0,
            not_before=hours_of(kept.start),
            due=None if due == FOREVER else hours_of(due),
        )

    def _task(self, index: int) -> Task:
        problem, due = self._problem, max(int(self._problem.dues[index]), 0)
        if index in self.tasks:
            return self._wait(index, due)
        needs, minutes = problem.needs[index], int(problem.hours[index])
        roles = zip(needs.able, needs.seats, strict=True)
        links = self._links(problem.predecessors[index])
        links += [
            Link(share.id, "SS", hours_of(self._since - share.start))
            for share in self._shares
            if problem.eligible[index, share.person]
        ]
        if floor := int(problem.finish_floors[index]):
            links.append(Link(_ORIGIN, "FF", hours_of(floor)))
        is_dummy = index >= len(self._expansion.work)
        earliest = max(self._since * (not is_dummy), problem.releases[index])
        ids, people = self._expansion.staff.ids, needs.eligible.tolist()
        own = {ids[person]: problem.length(index, [person]) for person in people}
        remaining = Task(
            self._id_of(index),
            hours_of(minutes),
            predecessors=links,
            team=[Role({self._role_names[able.tobytes()]: 0}, n) for able, n in roles]
            or [Role({}, 0)],
            assigned=[ids[person] for person in needs.required],
            not_before=hours_of(int(earliest)),
            due=None if due == FOREVER else hours_of(due),
            hours_by={name: hours_of(length) for name, length in own.items() if length > minutes},
        )
        # A user's share must be of someone assigned, and these people have roles instead.
        percents = {ids[person]: problem.percent(index, person) for person in people}
        vars(remaining)["shares"] = {name: n / WHOLE for name, n in percents.items() if n < WHOLE}
        return remaining

    def joined(self, rest: Schedule) -> Schedule:
        """The verified schedule of the whole project."""
        tasks = len(self._expansion.work)
        teams, starts = teams_of(rest)[:tasks], times_of(rest).starts[:tasks]
        for task, kept in self.tasks.items():
            teams[task] = kept.team
        assignment = np.array([person for team in teams for person in team], np.int16)
        hours = all_hours_of(starts)
        return Verifier(self.project).schedules(assignment[None], hours[None])[0]
