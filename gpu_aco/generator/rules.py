"""Adds teams, calendars, links and dates to a random project of the paper's kind."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace

from gpu_aco.model.errors import InputError, listing, quoted
from gpu_aco.model.rows import LINK_TYPES, Link, Resource, Role, Task

RULES = ("teams", "waits", "part-time", "absences", "lags", "fractions", "dates")
# "all" leaves these out, so that it gives the same projects in every release.
FURTHER_RULES = ("efficiency", "hours-by", "shares")
_EFFICIENCIES = (0.5, 0.8, 1, 1, 1.25, 2)
_DAY, _WEEK, _YEAR = 8, 40, 2000  # in working hours
_ABSENCES_A_YEAR = 5


def checked_rules(rules: Collection[str] | str) -> set[str]:
    given = rules.split(",") if isinstance(rules, str) else rules
    names = {name.strip().lower().replace("hours_by", "hours-by") for name in given} - {""}
    known = ("all", *RULES, *FURTHER_RULES)
    if unknown := sorted(names.difference(known)):
        raise InputError(
            f"rules must be among {listing(known, len(known))}, not {quoted(unknown[0])}"
        )
    return names - {"all"} | set(RULES if "all" in names else ())


class RandomRules:
    def __init__(self, rules: set[str], below: Callable[[int], int], span: int) -> None:
        """`below` draws a whole number under its argument. Dates lie within `span` hours."""
        self._rules, self._below, self._span = rules, below, span

    def _one_in(self, count: int, rule: str) -> bool:
        return rule in self._rules and not self._below(count)

    def resource(self, resource: Resource) -> Resource:
        """Those who work on fewer days all have Monday, so that any team can meet."""
        if self._one_in(10, "part-time"):
            resource = replace(resource, hours_a_day=4 + self._below(3))
        elif self._one_in(10, "part-time"):
            resource = replace(resource, days=("Mon", "Tue", "Wed", "Thu")[: 3 + self._below(2)])
        count = math.ceil(_ABSENCES_A_YEAR * self._span / _YEAR) * ("absences" in self._rules)
        firsts = sorted(self._below(self._span // _DAY + 1) for _ in range(count))
        away = [(_DAY * first, _DAY * (first + 1 + self._below(5))) for first in firsts]
        if "efficiency" in self._rules:
            resource = replace(resource, efficiency=_EFFICIENCIES[self._below(len(_EFFICIENCIES))])
        return replace(resource, away=away)

    def task(self, task: Task, staff: list[Resource]) -> Task:
        task = replace(task, predecessors=list(map(self._link, task.predecessors)))
        if "fractions" in self._rules:
            task = replace(task, hours=task.hours - self._below(4) / 4)
        if self._one_in(5, "dates"):
            task = replace(task, not_before=self._below(self._span))
        elif self._one_in(5, "dates"):
            task = replace(task, due=self._span // 2 + _WEEK + self._below(self._span))
        if self._one_in(20, "waits"):
            return replace(task, skills={}, people=0)
        if self._one_in(3, "teams"):
            return replace(task, skills={}, team=self._team(staff))
        if self._one_in(3, "hours-by"):
            hours = max(round(task.hours * (2 + self._below(7)) / 4), 1)  # from half to twice
            task = replace(task, hours_by={self._holder(task, staff): hours})
        if self._one_in(4, "shares"):
            name = self._holder(task, staff)
            task = replace(task, assigned=[name], shares={name: (1 + self._below(3)) / 4})
        return task

    def _holder(self, task: Task, staff: list[Resource]) -> str:
        """Someone who can do a task of one skill."""
        [(skill, level)] = task.skills.items()
        able = [each.id for each in staff if each.skills.get(skill, -1) >= level]
        return able[self._below(len(able))]

    def _link(self, link: str | Link) -> str | Link:
        if not self._one_in(3, "lags"):
            return link
        return Link(
            str(link), LINK_TYPES[self._below(len(LINK_TYPES))], self._below(3 * _DAY) - _DAY // 2
        )

    def _team(self, staff: list[Resource]) -> list[Role]:
        """A role for each of two or three people, who prove that it can be filled."""
        members = dict.fromkeys(self._below(len(staff)) for _ in range(2 + self._below(2)))
        roles = []
        for member in members:
            held = list(staff[member].skills.items())
            skill, level = held[self._below(len(held))]
            roles.append(Role({skill: self._below(level + 1)}))
        return roles
