"""Builds a first plan of the general problem by a priority rule. It needs no compiler."""

from functools import cached_property
from itertools import chain

import numpy as np

from gpu_aco.bounds.paths import heads_and_tails
from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.model.arrays import Floats, Ints
from gpu_aco.model.hours import WHOLE
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.left_shift import earliest_of, free_from
from gpu_aco.problem.matching import seat_team
from gpu_aco.problem.staffing import Needs
from gpu_aco.problem.workload import Workload

_HALF_A_TICK = 0.5


def scarcity(problem: GeneralProblem) -> Floats:
    """The hours that each person would get, were every role shared among those who can take it."""
    hours: dict[Needs, int] = dict.fromkeys(problem.kinds, 0)
    for needs, ticks in zip(problem.needs, problem.hours.tolist(), strict=True):
        hours[needs] += ticks
    shares = np.zeros(problem.resources)
    for needs, ticks in hours.items():
        shares += ticks * (np.array(needs.seats) / needs.able.sum(axis=1)) @ needs.able
    return shares


def working_share(problem: GeneralProblem) -> Floats:
    """The share of a usual week that each person works."""
    axis = problem.axis
    week = axis.weekdays[-axis.week_days :]
    return np.array(
        [
            sum(who.daily[day] for day in week) / (axis.day * len(week)) if who else 1.0
            for who in problem.availability
        ]
    )


class PriorityRule:
    """The most urgent task goes first, after the last task of those who would finish it soonest."""

    def __init__(self, problem: GeneralProblem, duration: int) -> None:
        """`duration` is a bound, by which the latest start of each task is judged."""
        self._problem, paths = problem, heads_and_tails(problem)
        latest = np.minimum(duration - paths.after_start, problem.dues - problem.hours).tolist()
        for task in reversed(problem.order):  # what a due date waits for is urgent too
            for arc in problem.successors[task]:
                lead = arc.lag + (problem.hours[task] if arc.from_finish else 0)
                latest[task] = min(latest[task], latest[arc.other] - int(lead))
        self._order = problem.by_priority(np.maximum(latest, paths.starts).tolist())
        wanted = scarcity(problem)
        self._tie_break = _HALF_A_TICK * wanted / max(wanted.max(initial=0), 1)
        self._slowness = 1 / working_share(problem)

    def plan(self, *, cheapest: bool = False) -> Plan:
        """With `cheapest`, every task has a team of least cost."""
        return self.follow(self._order, [None] * self._problem.tasks, cheapest=cheapest)

    def follow(
        self, order: list[int], given: list[list[int] | None], *, cheapest: bool = False
    ) -> Plan:
        """The tasks in that order, each with its given team if it has one."""
        problem, hours = self._problem, self._problem.hours.tolist()
        idle = np.zeros(problem.resources, np.int64)
        workloads = {person: Workload() for person in np.flatnonzero(problem.shared).tolist()}
        starts, finishes = [0] * problem.tasks, [0] * problem.tasks
        teams = [
            team or list(needs.cheapest) for team, needs in zip(given, problem.needs, strict=True)
        ]
        for task in order:
            needs = problem.needs[task]
            start, finish = earliest_of(problem, task, starts, finishes)
            if needs.seats and hours[task]:
                if not given[task]:
                    teams[task] = self._team(
                        task, np.maximum(idle[needs.eligible], start), cheapest
                    )
                span = self._place(task, teams[task], start, finish, idle, workloads)
            else:
                span = problem.axis.span_ending(None, start, hours[task], finish)
            starts[task], finishes[task] = span
        seats = [person for team in teams for person in team]
        return Plan(np.array(seats, np.int16), np.array(starts, np.int32))

    def _place(
        self,
        task: int,
        team: list[int],
        start: int,
        finish: int,
        idle: Ints,
        workloads: dict[int, Workload],
    ) -> tuple[int, int]:
        """After the last task of each member, or where they have room for their share of it."""
        problem = self._problem
        who, length = problem.working(team), problem.length(task, team)
        whole = [person for person in team if problem.percent(task, person) == WHOLE]
        shared = [(workloads[p], problem.percent(task, p)) for p in team if p in workloads]
        span = problem.axis.span_ending(who, max([start, *idle[whole].tolist()]), length, finish)
        while (free := free_from(shared, *span, length)) > span[0]:
            span = problem.axis.span(who, free, length)
        for workload, percent in shared:
            workload.occupy(*span, percent)
        for person in team:
            idle[person] = max(idle[person], span[1])
        return span

    def _rough_finishes(self, people: Ints, starts: Ints, ticks: Ints | int) -> Floats:
        finishes = starts + ticks * self._slowness[people]
        if len(self._absences[0]):
            keys, begins, ends = self._absences
            next_one = np.searchsorted(keys, (people << 32) + starts, side="right")
            theirs = (keys[next_one] >> 32 == people) & (begins[next_one] < finishes)
            finishes += theirs * (ends[next_one] - np.maximum(begins[next_one], starts))
        return finishes + self._tie_break[people]

    @cached_property
    def _absences(self) -> tuple[Ints, Ints, Ints]:
        """Everyone's, sorted by a key of the person and the end; after them, one of nobody."""
        people = enumerate(self._problem.availability)
        rows = [
            ((person << 32) + end, begin, end)
            for person, who in people
            if who
            for begin, end in who.away
        ]
        rows += [(self._problem.resources << 32, 0, 0)] * bool(rows)
        keys, begins, ends = np.array(rows, np.int64).reshape(-1, 3).T.copy()
        return keys, begins, ends

    def _team(self, task: int, ready: Ints, cheapest: bool) -> list[int]:
        """Those who would finish it soonest, given when each of its people is ready."""
        problem, needs = self._problem, self._problem.needs[task]
        people, own = needs.eligible, problem.own_hours
        ticks = problem.hours[task] if own is None else own[task, people]
        if cheapest and own is not None and needs.seats != (1,):
            return list(needs.cheapest)  # its members' costs depend on each other
        finishes = self._rough_finishes(people, ready, ticks)
        costs = problem.pay(task, people) * ticks if cheapest else None
        ranks = finishes.argsort() if costs is None else np.lexsort([finishes, costs])
        if len(needs.seats) == 1:
            team = sorted(people[ranks[: needs.seats[0]]].tolist())
        else:
            others = (person for person in people[ranks].tolist() if person not in needs.required)
            team = seat_team(needs.able, needs.seats, chain(needs.required, others)) or []
        return team if problem.can_meet(team, 1) else list(needs.cheapest)
