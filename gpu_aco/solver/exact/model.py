"""A problem under all the rules as a model for CP-SAT. Its solutions are exactly our schedules.

Identical people who are each other's stand-ins at every moment are counted, not named. The bounds
on loads are stated too, as a cumulative constraint for each set of people that a role has.
"""

from itertools import combinations
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from gpu_aco.bounds.paths import Paths
from gpu_aco.methods.rules import Plan
from gpu_aco.model.arrays import Flags
from gpu_aco.model.groups import Groups, name_people
from gpu_aco.model.team_problem import NO_DUE, TeamProblem
from gpu_aco.solver.exact.calendars import calendars_of, mixes, starts_by_span

_MOST_UNITED = 5  # with up to so many distinct roles, every union of them is constrained
_MOST_SETS = 40


class Model:
    """Of the schedules that end by the horizon. Times are in ticks, and the cost is scaled."""

    def __init__(self, problem: TeamProblem, paths: Paths, shortest: int, horizon: int) -> None:
        self._problem, self._paths, self._horizon = problem, paths, horizon
        self._groups, self._hours = Groups(problem), problem.hours.tolist()
        self.model = cp_model.CpModel()
        self.duration = self.model.new_int_var(min(shortest, horizon), horizon, "duration")
        self._starts: list[Any] = []
        self._finishes: list[Any] = []
        self._spans: list[Any] = []
        self._heads: list[dict[int, Any]] = []  # by task and group: how many of it join
        for task in range(problem.tasks):
            self._add_team(task)
            self._add_times(task)
        self._add_links()
        self._add_people()
        self._add_loads()
        salaries = [int(problem.salaries[members[0]]) for members in self._groups.members]
        self.cost = sum(
            self._hours[task] * salaries[group] * heads
            for task, own in enumerate(self._heads)
            for group, heads in own.items()
        )
        self.lateness = sum(map(self._lateness, np.flatnonzero(problem.dues != NO_DUE).tolist()))

    def _add_team(self, task: int) -> None:
        needs, model = self._problem.needs[task], self.model
        in_role: dict[int, list[Any]] = {}
        for able, seats in zip(needs.able, needs.seats, strict=True):
            sitting = {
                group: model.new_int_var(0, min(seats, len(self._groups.members[group])), "")
                for group in self._groups.among(able)
            }
            model.add(sum(sitting.values()) == seats)
            for group, heads in sitting.items():
                in_role.setdefault(group, []).append(heads)
        own = {}
        for group, counts in in_role.items():
            own[group] = counts[0]
            if len(counts) > 1:
                own[group] = model.new_int_var(0, len(self._groups.members[group]), "")
                model.add(own[group] == sum(counts))
        for person in needs.required:
            model.add(own[self._groups.of[person]] == 1)
        self._heads.append(own)

    def _add_times(self, task: int) -> None:
        model, hours, first = self.model, self._hours[task], int(self._paths.starts[task])
        last = max(self._horizon - int(self._paths.after_start[task]), first)
        self._starts.append(start := model.new_int_var(first, last, ""))
        if not self._problem.may_pause[task]:
            self._spans.append(hours)
            self._finishes.append(start + hours)
            return
        self._spans.append(span := model.new_int_var(hours, max(self._horizon, hours), ""))
        self._finishes.append(finish := model.new_int_var(0, self._horizon, ""))
        model.add(finish == start + span)
        # Exactly one case holds: a mix of calendars in the team, and a span that it gives.
        people = calendars_of(self._problem, task)
        present = {who: model.new_bool_var("") for who in people}
        for who, members in people.items():
            model.add_max_equality(
                present[who], [self._heads[task][self._groups.of[p]] for p in members]
            )
        cases = []
        for mix in mixes(list(people), sum(self._problem.needs[task].seats)):
            for ticks, starts in starts_by_span(
                self._problem.axis, mix, hours, first, last
            ).items():
                cases.append(case := model.new_bool_var(""))
                model.add_bool_and(
                    [flag if who in mix else ~flag for who, flag in present.items()]
                ).only_enforce_if(case)
                model.add(span == ticks).only_enforce_if(case)
                domain = cp_model.Domain.from_intervals(starts)
                model.add_linear_expression_in_domain(start, domain).only_enforce_if(case)
        model.add_exactly_one(cases)

    def _add_links(self) -> None:
        ends = self._starts, self._finishes
        for task, arcs in enumerate(self._problem.predecessors):
            for other, from_finish, to_finish, lag in arcs:
                self.model.add(ends[to_finish][task] >= ends[from_finish][other] + lag)
            self.model.add(self._finishes[task] >= int(self._paths.finishes[task]))
            self.model.add(self._finishes[task] <= self.duration)

    def _interval(self, task: int, present: Any = True) -> Any:
        times = self._starts[task], self._spans[task], self._finishes[task]
        return self.model.new_optional_interval_var(*times, present, "")

    def _add_people(self) -> None:
        """Nobody does two tasks at once, so nobody works longer than the project lasts."""
        self._intervals = {
            task: self._interval(task) for task, hours in enumerate(self._hours) if hours
        }
        for group, members in enumerate(self._groups.members):
            joins = {
                task: self._heads[task][group]
                for task in self._intervals
                if group in self._heads[task]
            }
            if len(members) == 1:
                self.model.add_no_overlap(
                    [self._interval(task, heads) for task, heads in joins.items()]
                )
            else:
                self.model.add_cumulative(
                    [self._intervals[t] for t in joins], list(joins.values()), len(members)
                )
            load = sum(self._hours[task] * heads for task, heads in joins.items())
            self.model.add(load <= len(members) * self.duration)

    def _add_loads(self) -> None:
        for people in self._role_sets():
            wanted = {
                needs: int(np.dot(~(needs.able & ~people).any(axis=1), needs.seats))
                for needs in self._problem.kinds
            }
            heads = {task: wanted[self._problem.needs[task]] for task in self._intervals}
            heads = {task: count for task, count in heads.items() if count}
            if len(self._groups.among(people)) > 1 and sum(heads.values()) > people.sum():
                self.model.add_cumulative(
                    [self._intervals[t] for t in heads], list(heads.values()), int(people.sum())
                )

    def _role_sets(self) -> list[Flags]:
        roles = list({a.tobytes(): a for needs in self._problem.kinds for a in needs.able}.values())
        sizes = range(1, len(roles) + 1) if len(roles) <= _MOST_UNITED else (1, len(roles))
        unions = (np.any(some, axis=0) for size in sizes for some in combinations(roles, size))
        distinct = sorted({people.tobytes(): people for people in unions}.values(), key=np.sum)
        return distinct[: _MOST_SETS - 1] + distinct[_MOST_SETS - 1 :][-1:]

    def _lateness(self, task: int) -> Any:
        due = int(self._problem.dues[task])
        late = self.model.new_int_var(0, max(self._horizon - due, 0), "")
        self.model.add(late >= self._finishes[task] - due)
        return late

    def hint(self, plan: Plan) -> None:
        """Suggest a schedule to begin with."""
        for task, team in enumerate(self._problem.teams(plan.assignment)):
            self.model.add_hint(self._starts[task], int(plan.starts[task]))
            groups = [self._groups.of[person] for person in team]
            for group, heads in self._heads[task].items():
                self.model.add_hint(heads, groups.count(group))

    def plan(self, solver: Any) -> Plan:
        """Of the solver's solution."""
        starts = np.array([solver.value(start) for start in self._starts], np.int32)
        heads = [
            {group: solver.value(count) for group, count in own.items()} for own in self._heads
        ]
        return Plan(name_people(self._problem, self._groups.members, heads, starts), starts)
