"""Defines tasks and resources, with their links and roles. Each checks its own values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field, fields
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from typing import Any, TypeVar

from gpu_aco.model import limits
from gpu_aco.model.calendar import When, as_dates, as_list, as_weekdays, as_when
from gpu_aco.model.errors import InputError, listing, printable, quoted, refusal
from gpu_aco.model.hours import MINUTES, WHOLE, exact_hours
from gpu_aco.model.spelling import Spellings, tidy

LINK_TYPES = ("FS", "SS", "FF", "SF")


@dataclass(frozen=True)
class Link:
    """A predecessor with a type or a lag.

    Args:
        task: The ID of the predecessor.
        type: Which end of the predecessor (Start or Finish) holds back which end of this task:
            "FS", "SS", "FF" or "SF".
        lag: The project's working hours that must lie between the two. It may be negative.

    Raises:
        InputError: A value is of the wrong kind or out of range.
    """

    task: str
    type: str = "FS"
    lag: float = 0

    def __post_init__(self) -> None:
        if (kind := str(self.type).strip().upper()) not in LINK_TYPES:
            raise InputError(
                f"a link's type must be {listing(LINK_TYPES)}, not {quoted(self.type)}"
            )
        lag = exact_hours("a lag", self.lag, -limits.TASK_HOURS, limits.TASK_HOURS)
        vars(self).update(task=_identifier(str(self.task)), type=kind, lag=lag)


@dataclass(frozen=True)
class Role:
    """Seats in a task's team. A person fills one seat.

    Args:
        skills: What each of these people must hold, as a least level for each skill.
        people: How many seats.

    Raises:
        InputError: A value is of the wrong kind or out of range.
    """

    skills: Mapping[str, int] = field(default_factory=dict)
    people: int = 1

    def __post_init__(self) -> None:
        limits.require("people", self.people, 0, limits.RESOURCES, whole=True)
        vars(self).update(skills=_skills(self.skills), people=int(self.people))


@dataclass(frozen=True)
class Task:
    """A piece of work. Its team is held from its start to its finish, and paid for its hours.

    Args:
        id: Names the task in links and schedules.
        hours: How long it takes, down to a minute. With 0 it is a milestone, and occupies nobody.
        skills: What each of its people must hold, as a least level for each skill.
        predecessors: IDs of tasks that must finish before it starts, or a `Link` for each.
        name: Shown beside the ID.
        origin: Where it was read, for messages.
        people: How many it needs at once. With 0 it is a wait, which takes time and nobody.
        team: In place of `skills` and `people`, a `Role` for each kind of seat.
        assigned: IDs of people who must be in its team. A pool's ID stands for one of its people.
        not_before: An hour or a date, before which it cannot start.
        due: An hour, or a date (its end). Missing it is allowed, and is avoided first of all.
        done: The share that is already done, from 0 to 1. Only the rest is planned and paid.
        parent: The ID of its summary task. That is no work, and its links and limits hold for each
            task under it.
        hours_by: Some people's own hours for it, in place of its hours over their efficiency. A
            team goes at the pace of its slowest member.
        shares: The part of their time that it takes from some of the `assigned`, as 0.25. They can
            do other tasks beside it, and are paid for that part. Its length stays the same.
        started: The hour or the date at which it really began. It then goes on before other work.
        finished: The hour, or the date (its end), at which it really ended. It is then done.
        remaining: The hours that are left, in place of `done`.
        uid: Finds it in an earlier plan though its ID has changed, as Microsoft Project's UID does.
        stated: The first and the last day that its file gives it. They limit nothing, and the plan
            is compared with them.
        other: Text of the user's own by heading, which is carried along and means nothing here.

    Raises:
        InputError: A value is of the wrong kind or out of range.
    """

    id: str
    hours: float
    skills: Mapping[str, int] = field(default_factory=dict)
    predecessors: Sequence[str | Link] = ()
    _: KW_ONLY
    name: str = ""
    origin: str = field(default="", compare=False, repr=False)
    people: int = 1
    team: Sequence[Role] = ()
    assigned: Sequence[str] = ()
    not_before: When | None = None
    due: When | None = None
    done: float = 0
    parent: str | None = None
    hours_by: Mapping[str, float] = field(default_factory=dict)
    shares: Mapping[str, float] = field(default_factory=dict)
    started: When | None = None
    finished: When | None = None
    remaining: float | None = None
    uid: str = field(default="", compare=False, repr=False)
    stated: tuple[date, date | None] | None = field(default=None, compare=False, repr=False)
    other: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        try:
            _tidy_names(self)
            hours = exact_hours("hours", self.hours, 0, limits.TASK_HOURS)
            if isinstance(self.predecessors, str) or not hasattr(self.predecessors, "__iter__"):
                raise InputError("predecessors must be a list of IDs")
            before = tuple(dict.fromkeys(map(_predecessor, self.predecessors)))
            vars(self).update(hours=hours, predecessors=before)
            _tidy_team(self)
            _tidy_limits(self)
            _tidy_progress(self)
            vars(self).update(hours_by=_own_hours(self), shares=_shares(self))
        except InputError as error:
            raise refusal(self.origin, f"task {self.id!s:.60}: {error}") from None

    def __repr__(self) -> str:
        return _short_repr(self)


@dataclass(frozen=True)
class Resource:
    """A person, or a pool of identical people.

    Args:
        id: Names them in tasks and schedules.
        salary: For an hour, kept exact. It may be None for everyone; costs are then not shown.
        skills: The level at which they hold each skill.
        name: Shown beside the ID.
        origin: Where it was read, for messages.
        count: So many identical people, who appear in a schedule as "ID 1", "ID 2" and so on.
        away: Dates, pairs of dates (both included), or pairs of hours (the end left out).
        days: The weekdays that they work, if not all of the project's.
        hours_a_day: The first so many hours of each day, if not all of the project's.
        efficiency: How many times as fast they work. With 0.5, a task of 8 hours takes them 16.
        other: Text of the user's own by heading, which is carried along and means nothing here.

    Raises:
        InputError: A value is of the wrong kind or out of range.
    """

    id: str
    salary: Decimal | float | str | None = None
    skills: Mapping[str, int] = field(default_factory=dict)
    _: KW_ONLY
    name: str = ""
    origin: str = field(default="", compare=False, repr=False)
    count: int = 1
    away: Sequence[tuple[When, When]] = ()
    days: Sequence[str] | None = None
    hours_a_day: float | None = None
    efficiency: float = 1
    other: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        try:
            _tidy_names(self)
            limits.require("count", self.count, 1, limits.RESOURCES, whole=True)
            daily, efficiency = self.hours_a_day, self.efficiency
            limits.require(
                "efficiency", efficiency, limits.LEAST_EFFICIENCY, limits.MOST_EFFICIENCY
            )
            vars(self).update(
                efficiency=1 if efficiency == 1 else float(efficiency),
                salary=None if self.salary is None else _exact_salary(self.salary),
                count=int(self.count),
                away=tuple(map(_absence, as_list("away", self.away))),
                days=None if self.days is None else as_weekdays(self.days),
                hours_a_day=daily
                if daily is None
                else exact_hours("hours_a_day", daily, 1 / MINUTES, 24),
            )
        except InputError as error:
            raise refusal(self.origin, f"resource {self.id!s:.60}: {error}") from None

    def __repr__(self) -> str:
        return _short_repr(self)


def plain_task(
    name: str, hours: int, skills: dict[str, int], before: list[str], origin: str
) -> Task:
    """Makes a task of the paper's kind several times sooner than `Task` does, by checking nothing.

    The caller must know that the names are plain words, and that the numbers are in range.
    """
    task = object.__new__(Task)  # the other fields have their defaults in the class
    predecessors = tuple(dict.fromkeys(before)) if before else ()
    vars(task).update(id=name, hours=hours, skills=skills, predecessors=predecessors, origin=origin)
    vars(task).update(hours_by={}, shares={}, other={})
    return task


def has_default(row: Task | Resource, name: str) -> bool:
    """Whether that field is as if it had not been given. A mapping is then empty."""
    return getattr(row, name) == getattr(type(row), name, {})


@contextmanager
def blaming(row: Task | Resource) -> Iterator[None]:
    """Names the row, and where it was read, in an error of the block."""
    try:
        yield
    except InputError as error:
        raise refusal(row.origin, f"{type(row).__name__.lower()} {row.id}: {error}") from None


def label_of(row: Task | Resource) -> str:
    return f"{row.id} {row.name}".strip()


def links_of(task: Task) -> list[Link]:
    return [link if isinstance(link, Link) else _plain_link(link) for link in task.predecessors]


def roles_of(task: Task) -> Sequence[Role]:
    return task.team or [Role(task.skills, task.people)] * (task.people > 0)


def people_in(resource: Resource) -> list[str]:
    """The IDs that a schedule knows them by."""
    if resource.count == 1:
        return [resource.id]
    return [f"{resource.id} {number}" for number in range(1, resource.count + 1)]


_plain_link = lru_cache(2**17)(Link)
_Part = TypeVar("_Part", Link, Role)


def _short_repr(row: Task | Resource) -> str:
    """Without the keyword arguments that have their defaults."""
    shown = (
        f"{each.name}={getattr(row, each.name)!r}"
        for each in fields(row)
        if each.repr and not (each.kw_only and has_default(row, each.name))
    )
    return f"{type(row).__name__}({', '.join(shown)})"


def _text(value: object) -> str:
    text = " ".join(tidy(str(value)).split())
    if len(text) > limits.NAME_LENGTH:
        raise InputError(f"{quoted(text)} is longer than {limits.NAME_LENGTH} characters")
    if printable(text) != text:
        raise InputError(f"{quoted(text)} holds a control character")
    return text


@lru_cache(2**12)  # skills and IDs recur, within a file and between files
def _identifier(value: str) -> str:
    if text := _text(value):
        return text
    raise InputError("an ID or a skill's name is empty")


def _skills(given: Mapping[str, int]) -> dict[str, int]:
    if not hasattr(given, "items"):
        raise InputError("skills must map each name to a level, as in {'Python': 2}")
    skills = {}
    for skill, level in given.items():
        if type(level) is not int or not 0 <= level <= limits.LEVEL:
            limits.require(f"the level of {skill}", level, 0, limits.LEVEL, whole=True)
        skills[_identifier(str(skill))] = int(level)
    return skills


def _tidy_names(row: Task | Resource) -> None:
    own = vars(row)  # frozen for all others
    own["skills"], own["id"] = _skills(row.skills), _identifier(str(row.id))
    own["name"] = _text(row.name) if row.name else ""


def _part(kind: type[_Part], given: Any) -> _Part:
    """A link or a role, which may be given as the dict of its JSON form."""
    if isinstance(given, kind):
        return given
    try:
        return kind(**given)
    except TypeError:
        keys = listing([each.name for each in fields(kind)])
        raise InputError(
            f"a {kind.__name__.lower()} has the keys {keys}, not {quoted(given)}"
        ) from None


def _predecessor(given: Any) -> str | Link:
    """A plain link is kept as its ID."""
    if type(given) is str or not isinstance(given, Link | Mapping):
        return _identifier(str(given))
    link = _part(Link, given)
    return link.task if (link.type, link.lag) == ("FS", 0) else link


def _tidy_team(task: Task) -> None:
    """A team of one role is kept as `skills` and `people`, so that equal tasks compare equal."""
    own = vars(task)
    limits.require("people", task.people, 0, limits.RESOURCES, whole=True)
    own["people"] = int(task.people)
    if task.team != ():
        given = [_part(Role, role) for role in as_list("team", task.team)]
        if given and (task.skills or task.people != 1):
            raise InputError("give either a team, or skills and people")
        roles = [role for role in given if role.people]
        limits.require("a team's roles", len(roles), 0, limits.ROLES)
        own["team"] = tuple(roles) if len(roles) > 1 else ()
        if given and len(roles) < 2:
            own["skills"], own["people"] = (roles[0].skills, roles[0].people) if roles else ({}, 0)
    if task.assigned != ():
        own["assigned"] = tuple(_identifier(str(who)) for who in as_list("assigned", task.assigned))
    if task.skills and not task.people:
        raise InputError("it needs skills but no people: drop the skills, or give it someone")


def _tidy_limits(task: Task) -> None:
    own = vars(task)
    for name in ("not_before", "due", "started", "finished"):
        if own[name] is not None:
            own[name] = as_when(name, own[name])
    if task.parent is not None:
        own["parent"] = _identifier(str(task.parent))


def _tidy_progress(task: Task) -> None:
    """`done` is 1 if the task is finished, and else below 1, whichever field says so."""
    own = vars(task)
    if task.uid:
        own["uid"] = _text(task.uid)
    if task.done != 0:
        limits.require("done", task.done, 0, 1)
        own["done"] = 1 if task.done == 1 else float(task.done)
    if task.remaining is not None:
        own["remaining"] = exact_hours("remaining", task.remaining, 0, limits.TASK_HOURS)
        if task.remaining and task.finished is not None:
            raise InputError("it has finished, and has hours remaining: drop one of the two")
        if task.remaining:
            own["hours"], own["done"] = task.hours or task.remaining, task.done % 1
        elif task.hours:
            own["done"] = 1
    if task.finished is not None:
        own["done"] = 1
        if isinstance(task.started, date) == isinstance(task.finished, date) and (
            own["finished"] < (own["started"] or own["finished"])
        ):
            raise InputError(f"it finished at {task.finished}, before it started at {task.started}")


def _by_person(name: str, given: Any, example: float) -> dict[str, Any]:
    if not hasattr(given, "items"):
        raise InputError(f"{name} must map each person to a number, as in {{'Ana': {example}}}")
    return {_identifier(str(person)): value for person, value in given.items()}


def _own_hours(task: Task) -> dict[str, float]:
    given = _by_person("hours_by", task.hours_by, 6)
    if given and not task.hours:
        raise InputError("it has hours by person but none of its own: give it hours too")
    if given and not task.people:
        raise InputError("it has hours by person, but takes nobody")
    for person, hours in given.items():
        given[person] = exact_hours(f"the hours of {person}", hours, 0, limits.TASK_HOURS)
        if not given[person]:
            raise InputError(f"the hours of {person} must be more than 0")
    return given


def _shares(task: Task) -> dict[str, float]:
    """Without those of 1, which are no shares."""
    if task.shares == {}:
        return {}
    shares, assigned = {}, Spellings(task.assigned)
    for person, share in _by_person("shares", task.shares, 0.25).items():
        limits.require(f"the share of {person}", share, -math.inf, math.inf)
        percent = round(float(share) * WHOLE, 6)
        if percent % 1 or not 0 < percent <= WHOLE:
            raise InputError(
                f"the share of {person} must be a whole percent from 1% to 100%, not {percent:g}%"
            )
        if assigned(person) not in assigned:
            raise InputError(f"it has a share of {person}, who is not assigned to it")
        if percent < WHOLE:
            shares[assigned(person)] = percent / WHOLE
    return shares


def _absence(given: Any) -> tuple[When, When]:
    pair = isinstance(given, list | tuple) and len(given) == 2
    if not pair or any(isinstance(end, str | date) for end in given):
        if not pair and not isinstance(given, str | date):
            raise InputError(
                f"an absence is a date, or a pair of dates or hours, not {quoted(given)}"
            )
        return as_dates("an absence", given)
    begin, end = (exact_hours("an absence's hour", each, 0, limits.LATEST_HOUR) for each in given)
    if end < begin:
        raise InputError(f"an absence ends at hour {end}, before it begins at hour {begin}")
    return begin, end


def _exact_salary(value: object) -> Decimal:
    try:
        salary = Decimal(str(value))
        limits.require("salary", salary, 0, limits.SALARY)
    except InvalidOperation:
        raise InputError(f"salary must be a number, not {quoted(value)}") from None
    rounded = round(salary, limits.SALARY_DECIMALS)
    if salary != rounded:
        raise InputError(f"round salary {quoted(value)} to {limits.SALARY_DECIMALS} decimals")
    return Decimal(f"{abs(rounded).normalize():f}")
