"""Works out who can take which seat of each task."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.model.calendar import WEEKDAYS, Calendar
from gpu_aco.model.errors import InputError, listing, refusal
from gpu_aco.model.rows import Resource, Task, people_in, roles_of
from gpu_aco.problem.matching import seat_team


@dataclass(frozen=True, eq=False)
class Needs:
    """The seats of a task. Tasks that need the same share one of these."""

    able: Flags  # role × person
    seats: tuple[int, ...]  # of each role
    required: tuple[int, ...]  # assigned people who fit several roles; the others have their own
    cheapest: tuple[int, ...]  # a team of least cost

    @cached_property
    def eligible(self) -> Ints:
        return np.flatnonzero(self.able.any(axis=0))


def teams_by_weekday(
    able: Flags,
    seats: Sequence[int],
    required: Sequence[int],
    others: Sequence[int],
    rosters: Sequence[Flags],
) -> list[list[int]]:
    """For each roster that has a team: the required people, and the first others who fit."""
    teams = [
        seat_team(able, seats, [*required, *(person for person in others if roster[person])])
        for roster in rosters
        if roster[list(required)].all()
    ]
    return [team for team in teams if team is not None]


class Staff:
    """A project's people by position, with pools taken apart."""

    def __init__(self, resources: Sequence[Resource], calendar: Calendar) -> None:
        self.resources = [resource for resource in resources for _ in range(resource.count)]
        self.ids = [name for resource in resources for name in people_in(resource)]
        self.position = {name: index for index, name in enumerate(self.ids)}
        self._pools = {
            pool.id: [self.position[name] for name in people_in(pool)]
            for pool in resources
            if pool.count > 1
        }
        if clashes := [name for name, n in Counter([*self.ids, *self._pools]).items() if n > 1]:
            origin = next(each.origin for each in resources if each.id == clashes[0])
            raise refusal(origin, f"resource {clashes[0]} is also the name of someone in a pool")
        salaries = [Decimal(resource.salary or 0) for resource in self.resources]
        self.scale: int = 10 ** max([0, *(-int(each.as_tuple().exponent) for each in salaries)])
        self.salaries = np.array([int(salary * self.scale) for salary in salaries], np.int64)
        self.efficiencies = np.array([each.efficiency for each in self.resources], float)
        self._levels = self._skill_levels()
        self._highest_levels = {skill: max(own.tolist()) for skill, own in self._levels.items()}
        self._holders: dict[object, Flags] = {}
        self._needs: dict[object, Needs] = {}
        # For each weekday on which different people work, who does.
        days = [resource.days or WEEKDAYS for resource in self.resources]
        rosters = {tuple([day in own for own in days]) for day in calendar.days}
        self.rosters = [np.array(roster, bool) for roster in sorted(rosters, reverse=True)]

    def _skill_levels(self) -> dict[str, Ints]:
        levels: dict[str, Ints] = {}
        for position, resource in enumerate(self.resources):
            for skill, level in resource.skills.items():
                if skill not in levels:
                    if len(levels) == limits.SKILLS:
                        raise refusal(resource.origin, f"more than {limits.SKILLS:,} skills")
                    levels[skill] = np.full(len(self.ids), -1, np.int32)
                levels[skill][position] = level
        return levels

    def holders(self, skills: Mapping[str, int]) -> Flags:
        """Who holds all these skills. Raises the cause, to follow "task X", if nobody does."""
        if (known := self._holders.get(key := tuple(skills.items()))) is not None:
            return known
        able = np.ones(len(self.ids), bool)
        for skill, level in skills.items():
            if level > self._highest_levels.get(skill, -1):
                cause = f"needs {skill} at level {level}, which no resource has"
                raise InputError(cause + self._closest(skill))
            able &= self._levels[skill] >= level
        if len(skills) != 1 and not able.any():
            wanted = listing([f"{skill} at level {level}" for skill, level in skills.items()])
            raise InputError(
                f"needs {wanted}: no one resource has all"
                if skills
                else "needs someone, but the project has no resources"
            )
        self._holders[key] = able
        return able

    def _closest(self, skill: str) -> str:
        if skill not in self._levels:
            return ""
        who = int(self._levels[skill].argmax())
        level = self._levels[skill][who]
        why = "" if level else f", as a skill with no level given is: write '{skill}: 1' or higher"
        return f"; {self.ids[who]} has it at level {level}{why}"

    def members(self, name: str) -> list[int]:
        """The people whom an ID stands for."""
        return self._pools.get(name) or [self.position[name]]

    def by_person(self, values: Mapping[str, float]) -> dict[int, float]:
        """Values by ID as values by position. A person's own value goes before their pool's."""
        names = sorted(values, key=self.position.__contains__)
        return {person: values[name] for name in names for person in self.members(name)}

    def require_known(self, task: Task) -> None:
        for name in task.hours_by:
            if name not in self.position and name not in self._pools:
                cause = f"task {task.id} has hours for {name}, who is not among the resources"
                raise refusal(task.origin, cause)

    def needs(self, task: Task) -> Needs:
        """Refuses a task for which there is no team."""
        roles = tuple((tuple(role.skills.items()), role.people) for role in task.team)
        key = roles, tuple(task.skills.items()), task.people, task.assigned, task.hours > 0
        if key not in self._needs:
            try:
                self._needs[key] = self._work_out(task)
            except InputError as error:
                raise refusal(task.origin, f"task {task.id} {error}") from None
        return self._needs[key]

    def _work_out(self, task: Task) -> Needs:
        rows = [self.holders(role.skills) for role in roles_of(task)]
        seats = [role.people for role in roles_of(task)]
        required = self._seat_assigned(task, rows, seats)
        able = np.array(rows, bool).reshape(len(rows), len(self.ids))[np.array(seats, int) > 0]
        seats = [count for count in seats if count]
        if len(seats) > limits.ROLES:
            raise InputError(f"has more than {limits.ROLES} roles, counting each assigned person")
        others = [p for p in self.salaries.argsort(kind="stable").tolist() if p not in required]
        team = seat_team(able, seats, [*required, *others])
        if team is None:
            wanted = f"{sum(seats)} people at once"
            raise InputError(f"needs {wanted}, and no {sum(seats)} can fill its seats together")
        if not set(required) <= set(team):
            raise InputError(f"has no seats for all of {listing(task.assigned)} at once")
        if task.hours and not self.rosters[0].all():
            teams = teams_by_weekday(able, seats, required, others, self.rosters)
            if not teams:
                raise InputError("has no team whose members all work on one weekday")
            team = min(teams, key=lambda each: self.salaries[each].sum())
        return Needs(able, tuple(seats), tuple(required), tuple(team))

    def _seat_assigned(self, task: Task, rows: list[Flags], seats: list[int]) -> list[int]:
        """Gives a role of their own to the assigned who fit just one, and returns the others."""
        required, named = [], []
        people = [name for name in dict.fromkeys(task.assigned) if name not in self._pools]
        for name in people + [name for name in task.assigned if name in self._pools]:
            if name not in self.position and name not in self._pools:
                raise InputError(f"is assigned to {name}, who is not among the resources")
            members = self.members(name)
            fitting = [role for role, able in enumerate(rows) if able[members[0]]]
            if not fitting:
                why = "lacks its skills" if rows else "cannot join it, since it takes nobody"
                raise InputError(f"is assigned to {name}, who {why}")
            if name in self._pools:
                fitting = _seat_for_pool(name, fitting, rows, seats)
            if len(fitting) > 1:
                required.append(members[0])
                continue
            if not seats[fitting[0]]:
                raise InputError(f"has no seats for all of {listing(task.assigned)}: add people")
            seats[fitting[0]] -= 1
            named.append(np.isin(np.arange(len(self.ids)), members))
        for row, count in _merged(named):
            rows.append(row)
            seats.append(count)
        return required


def _seat_for_pool(name: str, fitting: list[int], rows: list[Flags], seats: list[int]) -> list[int]:
    """The one role that gives up a seat to someone of a pool, so that no team is lost.

    A role that all people of another role can fill need not give one up. Where two roles are left,
    each gives a seat, and one of those is opened again to the people of both.
    """
    narrowest: list[int] = []
    for role in sorted((role for role in fitting if seats[role]), key=lambda own: rows[own].sum()):
        if not any((rows[role] >= rows[other]).all() for other in narrowest):
            narrowest.append(role)
    if len(narrowest) > 2:
        raise InputError(f"has too many roles for {name}: assign one of them, as '{name} 1'")
    if len(narrowest) == 2:
        seats[narrowest[1]] -= 1
        rows.append(rows[narrowest[0]] | rows[narrowest[1]])
        seats.append(1)
    return narrowest[:1] or fitting[:1]


def _merged(named: list[Flags]) -> list[tuple[Flags, int]]:
    """Seats for one named person each become one role, and so do those of one pool."""
    merged: dict[bytes, tuple[Flags, int]] = {}
    for row in named:
        key = row.tobytes() if row.sum() > 1 else b""
        before, count = merged.get(key, (row, 0))
        merged[key] = before | row, count + 1
    return list(merged.values())
