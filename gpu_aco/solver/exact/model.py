"""Builds the CP-SAT model whose solutions are exactly the problem's schedules."""

from functools import cached_property
from typing import Any

from ortools.sat.python import cp_model

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.solver.exact.calendars import calendars_of, mixes, starts_by_span
from gpu_aco.solver.exact.model_data import ModelData
from gpu_aco.solver.exact.staffing import Teams
from gpu_aco.solver.exact.timetable import Timetable, Window


class Model(Timetable):
    """A timetable with teams and their calendars. Times are in ticks, and the cost is scaled."""

    _most_cliques = None

    def __init__(self, data: ModelData, window: Window) -> None:
        super().__init__(data, window)
        self._teams = Teams(self.model, self._problem)
        for task in self._problem.may_pause.nonzero()[0].tolist():
            self._add_pauses(task)
        self._loads: list[Any] = []  # by group
        self._add_people()

    def _add_span(self, task: int) -> tuple[Any, Any]:
        if not self._problem.may_pause[task]:
            return super()._add_span(task)
        hours, horizon = self._hours[task], self._window.horizon
        span = self.model.new_int_var(hours, max(horizon, hours), "")
        finish = self.model.new_int_var(0, horizon, "")
        self.model.add(finish == self._starts[task] + span)
        return span, finish

    def _add_pauses(self, task: int) -> None:
        """Exactly one case holds: a mix of calendars in the team, and a span that it gives."""
        model, problem, heads = self.model, self._problem, self._teams.heads[task]
        people = calendars_of(problem, task)
        present = {who: model.new_bool_var("") for who in people}
        for who, members in people.items():
            model.add_max_equality(present[who], [heads[self._teams.groups.of[p]] for p in members])
        cases = []
        for mix in mixes(problem, task):
            spans = starts_by_span(problem.axis, mix, self._hours[task], *self._start_range(task))
            for ticks, starts in spans.items():
                cases.append(case := model.new_bool_var(""))
                model.add_bool_and(
                    [flag if who in mix else ~flag for who, flag in present.items()]
                ).only_enforce_if(case)
                model.add(self._spans[task] == ticks).only_enforce_if(case)
                domain = cp_model.Domain.from_intervals(starts)
                model.add_linear_expression_in_domain(self._starts[task], domain).only_enforce_if(
                    case
                )
        model.add_exactly_one(cases)

    def _add_people(self) -> None:
        """Nobody does two tasks at once, so nobody works longer than the project lasts."""
        for group, members in enumerate(self._teams.groups.members):
            joins = {
                task: self._teams.heads[task][group]
                for task in self._intervals
                if group in self._teams.heads[task]
            }
            if len(members) == 1:
                self.model.add_no_overlap(
                    [self._interval(task, heads) for task, heads in joins.items()]
                )
            else:
                self.model.add_cumulative(
                    [self._intervals[t] for t in joins], list(joins.values()), len(members)
                )
            who = self._problem.availability[members[0]]
            most = len(members) * self._problem.axis.present(who, self._window.horizon)
            self._loads.append(load := self.model.new_int_var(0, most, ""))
            self.model.add(load == self._teams.load(group))
            self.model.add(load <= len(members) * self.duration)

    @cached_property
    def cost(self) -> Any:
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
