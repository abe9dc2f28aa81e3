"""Adds the choice of each task's team to a CP-SAT model.

Identical people who are each other's stand-ins at every moment are counted, not named.
"""

from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.model.arrays import Starts
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.identical_people import IdenticalPeople, name_people
from gpu_aco.problem.staffing import Needs
from gpu_aco.solver.exact.calendars import lengths_of


class Teams:
    """Adds a team for each task to a model, with no regard to time."""

    def __init__(self, model: cp_model.CpModel, problem: GeneralProblem) -> None:
        self.model, self._problem, self.groups = model, problem, IdenticalPeople(problem)
        self.heads = list(map(self._add_team, problem.needs))  # by task and group: how many join
        self.lengths = list(map(self._add_length, range(problem.tasks)))
        self._work: dict[tuple[int, int], Any] = {}

    def _add_team(self, needs: Needs) -> dict[int, Any]:
        model, members = self.model, self.groups.members
        in_role: dict[int, list[Any]] = {}
        for able, seats in zip(needs.able, needs.seats, strict=True):
            sitting = {
                group: model.new_int_var(0, min(seats, len(members[group])), "")
                for group in self.groups.among(able)
            }
            model.add(sum(sitting.values()) == seats)
            for group, heads in sitting.items():
                in_role.setdefault(group, []).append(heads)
        own = {}
        for group, counts in in_role.items():
            own[group] = counts[0]
            if len(counts) > 1:
                own[group] = model.new_int_var(0, len(members[group]), "")
                model.add(own[group] == sum(counts))
        for person in needs.required:
            model.add(own[self.groups.of[person]] == 1)
        return own

    def _add_length(self, task: int) -> Any:
        """The ticks that the task's team works on it: those of its slowest member."""
        problem, model = self._problem, self.model
        if len(lengths := lengths_of(problem, task)) == 1:
            return lengths[0]
        length = model.new_int_var_from_domain(cp_model.Domain.from_values(lengths), "")
        own = []
        for group, heads in self.heads[task].items():
            model.add_min_equality(present := model.new_bool_var(""), [heads, 1])
            own.append(self.own_length(task, group) * present)
        if self.is_solo(task):
            model.add(length == sum(own))
        else:
            model.add_max_equality(length, own)
        return length

    def is_solo(self, task: int) -> bool:
        return self._problem.needs[task].seats == (1,)

    def own_length(self, task: int, group: int) -> int:
        return self._problem.length(task, self.groups.members[group][:1])

    def work(self, task: int, group: int) -> Any:
        """The ticks that the group's members together work on the task."""
        heads, length = self.heads[task][group], self.lengths[task]
        if isinstance(length, int) or self.is_solo(task):
            return self.own_length(task, group) * heads
        if (task, group) not in self._work:
            most = int(self._problem.longest[task]) * len(self.groups.members[group])
            self._work[task, group] = self.model.new_int_var(0, most, "")
            self.model.add_multiplication_equality(self._work[task, group], [heads, length])
        return self._work[task, group]

    def tasks_of(self, group: int) -> list[int]:
        """Those that take time, and that its members could join."""
        hours = self._problem.hours
        return [task for task, own in enumerate(self.heads) if group in own and hours[task]]

    def load(self, group: int) -> Any:
        """The ticks of work that its members have together."""
        return sum(self.work(task, group) for task in self.tasks_of(group))

    def plan(self, solver: Any, starts: Starts) -> Plan:
        """With the teams of the solver's solution."""
        heads = [{group: solver.value(count) for group, count in own.items()} for own in self.heads]
        return Plan(name_people(self._problem, self.groups.members, heads, starts), starts)


def teams_for(problem: GeneralProblem, starts: Starts) -> Teams:
    """A model of the ways to staff a timetable, where nobody is ever away.

    It is linear, and its relaxation nearly exact: CP-SAT settles it many times sooner than the
    whole model with fixed starts.
    """
    teams, finishes = Teams(cp_model.CpModel(), problem), starts + problem.hours
    for time in np.unique(starts):
        going = [teams.heads[task] for task in np.flatnonzero((starts <= time) & (time < finishes))]
        for group, members in enumerate(teams.groups.members):
            teams.model.add(sum(heads.get(group, 0) for heads in going) <= len(members))
    return teams
