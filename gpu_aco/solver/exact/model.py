"""Builds the CP-SAT model whose solutions are exactly the problem's schedules."""

from functools import cached_property
from itertools import product
from typing import Any

from ortools.sat.python import cp_model

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.model.hours import WHOLE
from gpu_aco.solver.exact.calendars import calendars_of, lengths_of, mixes, starts_by_span
from gpu_aco.solver.exact.model_data import ModelData
from gpu_aco.solver.exact.staffing import Teams
from gpu_aco.solver.exact.timetable import Timetable, Window


class Model(Timetable):
    """A timetable with teams and their calendars. Times are in ticks, and the cost is scaled."""

    _most_cliques = None

    def __init__(self, data: ModelData, window: Window) -> None:
        super().__init__(data, window)
        self._teams = Teams(self.model, self._problem)
        for task in self._problem.may_stretch.nonzero()[0].tolist():
            if self._problem.may_pause[task]:
                self._add_pauses(task)
            else:
                self.model.add(self._spans[task] == self._teams.lengths[task])
        self._loads: list[Any] = []  # by group
        self._add_people()

    def _add_span(self, task: int) -> tuple[Any, Any]:
        if not self._problem.may_stretch[task]:
            return super()._add_span(task)
        hours, horizon = self._hours[task], self._window.horizon
        span = self.model.new_int_var(hours, max(horizon, hours), "")
        finish = self.model.new_int_var(0, horizon, "")
        self.model.add(finish == self._starts[task] + span)
        return span, finish

    def _add_pauses(self, task: int) -> None:
        """Exactly one case holds: a mix of calendars, a length, and a span that they give."""
        model, problem, heads = self.model, self._problem, self._teams.heads[task]
        people = calendars_of(problem, task)
        present = {who: model.new_bool_var("") for who in people}
        for who, members in people.items():
            model.add_max_equality(present[who], [heads[self._teams.groups.of[p]] for p in members])
        cases = []
        for mix, length in product(mixes(problem, task), lengths_of(problem, task)):
            spans = starts_by_span(problem.axis, mix, length, *self._start_range(task))
            for ticks, starts in spans.items():
                cases.append(case := model.new_bool_var(""))
                model.add_bool_and(
                    [flag if who in mix else ~flag for who, flag in present.items()]
                ).only_enforce_if(case)
                model.add(self._spans[task] == ticks).only_enforce_if(case)
                model.add(self._teams.lengths[task] == length).only_enforce_if(case)
                domain = cp_model.Domain.from_intervals(starts)
                model.add_linear_expression_in_domain(self._starts[task], domain).only_enforce_if(
                    case
                )
        model.add_exactly_one(cases)

    def _add_people(self) -> None:
        """Nobody has more than all their time taken, so nobody works longer than the project."""
        for group, members in enumerate(self._teams.groups.members):
            joins = {task: self._teams.heads[task][group] for task in self._teams.tasks_of(group)}
            if self._problem.shared[members[0]]:
                self._add_shares(group, members[0])
                continue
            if len(members) == 1:
                self.model.add_no_overlap([self._own_interval(task, group) for task in joins])
            else:
                self.model.add_cumulative(
                    [self._intervals[t] for t in joins], list(joins.values()), len(members)
                )
            who = self._problem.availability[members[0]]
            most = len(members) * self._problem.axis.present(who, self._window.horizon)
            self._loads.append(load := self.model.new_int_var(0, most, ""))
            self.model.add(load == self._teams.load(group))
            self.model.add(load <= len(members) * self.duration)

    def _add_shares(self, group: int, person: int) -> None:
        percents = {
            task: self._problem.percent(task, person) for task in self._teams.tasks_of(group)
        }
        intervals = [self._own_interval(task, group) for task in percents]
        self.model.add_cumulative(intervals, list(percents.values()), WHOLE)
        load = sum(percent * self._teams.work(task, group) for task, percent in percents.items())
        self.model.add(load <= WHOLE * self.duration)

    def _own_interval(self, task: int, group: int) -> Any:
        """Of a group of one, if they join the task. Where they do it alone, its size is known."""
        present, problem = self._teams.heads[task][group], self._problem
        if problem.may_pause[task] or not self._teams.is_solo(task):
            return self._interval(task, present)
        size = self._teams.own_length(task, group)
        return self.model.new_optional_fixed_size_interval_var(
            self._starts[task], size, present, ""
        )

    @cached_property
    def cost(self) -> Any:
        problem, teams = self._problem, self._teams
        if not problem.has_speeds_or_shares:
            return self._cost_by_rises()
        paid = sum(
            int(problem.pay(task, members[:1])[0]) * teams.work(task, group)
            for group, members in enumerate(teams.groups.members)
            for task in teams.tasks_of(group)
        )
        cost = self.model.new_int_var(problem.least_cost, problem.highest_cost, "cost")
        self.model.add(cost == paid)
        return cost

    def _cost_by_rises(self) -> Any:
        """Each rise in salary is paid on all the work that cheaper people leave, as in our bound.

        So CP-SAT sees at once what it costs that the cheap have no more time. The plain sum over
        the teams shows that only through the linear relaxation, which is several times slower.
        """
        problem, model = self._problem, self.model
        salaries = [int(problem.salaries[members[0]]) for members in self._teams.groups.members]
        work = problem.paid_hours
        rises, paid = [], 0
        left: Any = work
        for group in sorted(range(len(salaries)), key=salaries.__getitem__):
            rises.append((salaries[group] - paid) * left)
            paid, before, left = salaries[group], left, model.new_int_var(0, work, "")
            model.add(left == before - self._loads[group])
        model.add(left == 0)
        cost = model.new_int_var(problem.least_cost, work * paid, "cost")
        model.add(cost == sum(rises))
        model.add(cost == sum(pay * self._teams.load(group) for group, pay in enumerate(salaries)))
        return cost

    def hint(self, plan: Plan) -> None:
        """Suggest a schedule to begin with."""
        for task, team in enumerate(self._problem.teams(plan.assignment)):
            self.model.add_hint(self._starts[task], int(plan.starts[task]))
            groups = [self._teams.groups.of[person] for person in team]
            for group, heads in self._teams.heads[task].items():
                self.model.add_hint(heads, groups.count(group))

    def plan(self, solver: Any) -> Plan:
        """Of the solver's solution."""
        return self._teams.plan(solver, self.starts(solver))
