"""Finds the work that a previous plan has begun, and makes a project of the rest."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Flags
from gpu_aco.model.errors import listing, notify
from gpu_aco.model.hours import all_hours_of, hours_of
from gpu_aco.model.rows import Link, Role, Task
from gpu_aco.problem.availability import FOREVER
from gpu_aco.problem.left_shift import earliest_of
from gpu_aco.problem.matching import seat_team
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.schedule import Schedule, Verifier, teams_of, times_of


class PreviousTask(NamedTuple):
    people: tuple[str, ...]
    start: int  # in minutes


class StartedTask(NamedTuple):
    team: list[int]
    start: int
    finish: int


class StartedWork:
    """The tasks that an earlier plan began before a minute, as far as they still can have."""

    def __init__(self, project: Project, old: dict[str, PreviousTask], since: int) -> None:
        self._project, self._expansion, self._since = project, expansion_of(project), since
        self._problem = self._expansion.general_problem.in_minutes
        self.tasks: dict[int, StartedTask] = {}
        begun = {
            index: old[task.id]
            for index, task in enumerate(self._expansion.work)
            if task.id in old and old[task.id].start < since
        }
        self._starts, self._finishes = [0] * self._problem.tasks, [0] * self._problem.tasks
        self._held: dict[int, list[tuple[int, int]]] = {}
        starts = [
            begun[task].start if task in begun else since for task in range(self._problem.tasks)
        ]
        for task in self._problem.by_priority(starts):
            if task in begun and (obstacle := self._keep(task, begun[task])):
                notify(f"task {self._expansion.work[task].id} is planned again: {obstacle}")

    def _keep(self, task: int, was: PreviousTask) -> str:
        """Keeps it, or says why it cannot have begun as the earlier plan has it."""
        problem, position = self._problem, self._expansion.staff.position
        needs, hours = problem.needs[task], int(problem.hours[task])
        if gone := [name for name in was.people if name not in position]:
            return f"{listing(gone)} is no longer in the project"
        team = sorted({position[name] for name in was.people})
        fits = seat_team(needs.able, needs.seats, team) == team and set(needs.required) <= set(team)
        if not fits or not problem.can_meet(team, hours):
            return "its earlier team no longer fits it"
        if waiting := [
            arc.other for arc in problem.predecessors[task] if arc.other not in self.tasks
        ]:
            return f"its predecessor {self._expansion.work[waiting[0]].id} has not begun"
        start, finish = problem.axis.span(problem.working(team), was.start, hours)
        if start != was.start:
            return "not all of its team were working when it was to begin"
        earliest = earliest_of(problem, task, self._starts, self._finishes)
        if start < earliest[0] or finish < earliest[1]:
            return "its predecessors or its dates did not let it begin then"
        spans = [span for person in team for span in self._held.get(person, ())] if hours else []
        if any(begin < finish and start < end for begin, end in spans):
            return "someone in its team was still busy when it was to begin"
        for person in team if hours else ():
            self._held.setdefault(person, []).append((start, finish))
        self._starts[task], self._finishes[task] = start, finish
        self.tasks[task] = StartedTask(team, start, finish)
        return ""

    @property
    def cost(self) -> float:
        problem = self._problem
        paid = (
            problem.salaries[kept.team].sum() * problem.hours[t] for t, kept in self.tasks.items()
        )
        return problem.units.money(sum(paid))

    def rest(self) -> Project:
        """Kept tasks become waits at their hours, and their people are away until those end.

        Everyone is a resource of their own, so people keep their positions. So do the tasks.
        """
        expansion = self._expansion
        tasks = [self._task(index, task) for index, task in enumerate(expansion.work)]
        people = []
        for person, (name, resource) in enumerate(
            zip(expansion.staff.ids, expansion.staff.resources, strict=True)
        ):
            busy_until = max((finish for _, finish in self._held.get(person, ())), default=0)
            away = [*resource.away, *[(0, hours_of(busy_until))] * (busy_until > self._since)]
            skills = {f"role {role}": 0 for role, able in enumerate(self._roles) if able[person]}
            people.append(replace(resource, id=name, count=1, away=away, skills=skills))
        return Project(tasks, people, self._project.name, calendar=self._project.calendar)

    @cached_property
    def _roles(self) -> list[Flags]:
        """Who can take each kind of seat. Each becomes a skill in the remaining project."""
        return list(
            {able.tobytes(): able for needs in self._problem.kinds for able in needs.able}.values()
        )

    @cached_property
    def _role_names(self) -> dict[bytes, str]:
        return {able.tobytes(): f"role {role}" for role, able in enumerate(self._roles)}

    def _task(self, index: int, task: Task) -> Task:
        problem, work = self._problem, self._expansion.work
        due = None if problem.dues[index] == FOREVER else hours_of(max(int(problem.dues[index]), 0))
        if kept := self.tasks.get(index):
            hours = hours_of(kept.finish - kept.start)
            return Task(task.id, hours, people=0, not_before=hours_of(kept.start), due=due)
        needs, minutes = problem.needs[index], int(problem.hours[index])
        roles = zip(needs.able, needs.seats, strict=True)
        links = [
            Link(work[arc.other].id, "SF"[arc.from_finish] + "SF"[arc.to_finish], hours_of(arc.lag))
            for arc in problem.predecessors[index]
        ]
        earliest = max(self._since, problem.releases[index], problem.finish_floors[index] - minutes)
        return Task(
            task.id,
            hours_of(minutes),
            predecessors=links,
            team=[Role({self._role_names[able.tobytes()]: 0}, n) for able, n in roles]
            or [Role({}, 0)],
            assigned=[self._expansion.staff.ids[person] for person in needs.required],
            not_before=hours_of(int(earliest)),
            due=due,
        )

    def joined(self, rest: Schedule) -> Schedule:
        """The verified schedule of the whole project."""
        teams, starts = teams_of(rest), times_of(rest).starts
        for task, kept in self.tasks.items():
            teams[task] = kept.team
        assignment = np.array([person for team in teams for person in team], np.int16)
        hours = all_hours_of(starts)
        return Verifier(self._project).schedules(assignment[None], hours[None])[0]
