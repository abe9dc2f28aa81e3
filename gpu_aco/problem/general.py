"""Holds a project with any of the rules as the arrays that the methods work on."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from gpu_aco.model.arrays import Assignments, Flags, Ints, Starts
from gpu_aco.model.hours import WHOLE
from gpu_aco.problem.availability import FOREVER, Availability, Axis, together
from gpu_aco.problem.base import Problem, T, topological_order
from gpu_aco.problem.paper import PaperProblem
from gpu_aco.problem.staffing import Needs

NO_DUE = 2**30
_MOST_REMEMBERED_TEAMS = 20_000


class Arc(NamedTuple):
    """A link, seen from one of its tasks."""

    other: int
    from_finish: bool  # of the earlier task; else from its start
    to_finish: bool  # of the later task
    lag: int


@dataclass(frozen=True, eq=False)
class GeneralProblem(Problem):
    """The work that is left, with its teams, links, dates and calendars.

    A task's `hours` are those of its quickest team.
    """

    releases: Ints
    finish_floors: Ints  # no task finishes earlier
    dues: Ints
    needs: list[Needs]
    predecessors: list[list[Arc]]
    availability: list[Availability | None]  # None for those who always work
    rosters: list[Flags]  # who works on a weekday, for each weekday that differs
    axis: Axis
    own_hours: Ints | None = None  # task × person, where teams differ: the slowest sets the length
    percents: Ints | None = None  # task × person, where there are shares: of the person's time
    priority_arcs: frozenset[tuple[int, int]] = frozenset()  # (started task, other): no links

    @classmethod
    def of(cls, problem: Problem) -> "GeneralProblem":
        """The paper's problem as one of these, with the same assignments and starts."""
        if not isinstance(problem, PaperProblem):
            return cast(GeneralProblem, problem)
        kinds: dict[bytes, Needs] = {}
        for able in problem.capable:
            if able.tobytes() not in kinds:
                cheapest = int(np.flatnonzero(able)[problem.salaries[able].argmin()])
                kinds[able.tobytes()] = Needs(able[None], (1,), (), (cheapest,))
        return cls(
            units=problem.units,
            hours=problem.hours,
            releases=np.zeros_like(problem.hours),
            finish_floors=np.zeros_like(problem.hours),
            dues=np.full(problem.tasks, NO_DUE),
            needs=[kinds[able.tobytes()] for able in problem.capable],
            predecessors=[
                [Arc(other, True, False, 0) for other in own] for own in problem.predecessors
            ],
            salaries=problem.salaries,
            availability=[None] * problem.resources,
            rosters=[np.ones(problem.resources, bool)],
            axis=Axis(1, [0], 1),
        )

    @cached_property
    def first_seat(self) -> Ints:
        return np.cumsum([0, *(len(needs.cheapest) for needs in self.needs)])

    @cached_property
    def task_of_seat(self) -> Ints:
        return np.repeat(np.arange(self.tasks), np.diff(self.first_seat))

    @cached_property
    def successors(self) -> list[list[Arc]]:
        after: list[list[Arc]] = [[] for _ in self.predecessors]
        for task, arcs in enumerate(self.predecessors):
            for other, from_finish, to_finish, lag in arcs:
                after[other].append(Arc(task, from_finish, to_finish, lag))
        return after

    def links_to(self, task: int) -> list[Arc]:
        """Its predecessors, without the arcs that only let started tasks go on first."""
        return [
            arc
            for arc in self.predecessors[task]
            if (arc.other, task) not in self.priority_arcs or arc[1:] != (False, False, 0)
        ]

    def by_priority(self, priorities: list[int]) -> list[int]:
        """A topological order, with the lowest priority first."""
        return topological_order([[a.other for a in arcs] for arcs in self.successors], priorities)

    @cached_property
    def order(self) -> list[int]:
        return self.by_priority([0] * self.tasks)

    @cached_property
    def limited(self) -> Flags:
        """Who is part-time, or ever away."""
        return np.array([person is not None for person in self.availability], bool)

    @cached_property
    def may_pause(self) -> Flags:
        """Which tasks could have a member who is part-time, or ever away."""
        found = {id(needs): self.limited[needs.eligible].any() for needs in self.kinds}
        return np.array([found[id(needs)] for needs in self.needs], bool) & (self.hours > 0)

    @cached_property
    def longest(self) -> Ints:
        """By task: no team works longer on it."""
        return self.hours if self.own_hours is None else self.own_hours.max(axis=1).astype(np.int64)

    @cached_property
    def may_stretch(self) -> Flags:
        """Which tasks could take longer than their hours, by pauses or by slower people."""
        return self.may_pause | (self.longest > self.hours)

    @property
    def has_speeds_or_shares(self) -> bool:
        return self.own_hours is not None or self.percents is not None

    @cached_property
    def shared(self) -> Flags:
        """Who has a share in some task."""
        if self.percents is None:
            return np.zeros(self.resources, bool)
        return np.asarray((self.percents < WHOLE).any(axis=0))

    def percent(self, task: int, person: int) -> int:
        """Of the person's time, which the task takes."""
        return WHOLE if self.percents is None else int(self.percents[task, person])

    def length(self, task: int, team: list[int]) -> int:
        """The ticks that this team works on the task."""
        if self.own_hours is None or not team:
            return int(self.hours[task])
        return int(self.own_hours[task, team].max())

    def lengths(self, assignments: Assignments) -> Ints:
        """`length` of every task, in one schedule or in rows of them."""
        lengths = np.tile(self.hours, (*assignments.shape[:-1], 1))
        if self.own_hours is not None:
            staffed = np.flatnonzero(np.diff(self.first_seat))
            own = self.own_hours[self.task_of_seat, assignments]
            lengths[..., staffed] = np.maximum.reduceat(own, self.first_seat[staffed], axis=-1)
        return lengths

    def pay(self, tasks: Ints | int, people: Ints | Assignments | list[int]) -> Ints:
        """What these people are paid for a tick of these tasks."""
        if self.percents is None:
            return self.salaries[people]
        return self.salaries[people] * self.percents[tasks, people] // WHOLE

    def cost(self, assignments: Assignments) -> Ints:
        if not self.has_speeds_or_shares:
            return super().cost(assignments)
        lengths = self.lengths(assignments)[..., self.task_of_seat]
        return (self.pay(self.task_of_seat, assignments) * lengths).sum(axis=-1)

    @property
    def highest_cost(self) -> int:
        return int(self.longest[self.task_of_seat].sum()) * int(self.salaries.max(initial=0))

    @property
    def cost_range(self) -> int:
        if not self.has_speeds_or_shares:
            return super().cost_range
        return self.highest_cost - self.least_cost

    @cached_property
    def kinds(self) -> list[Needs]:
        """The distinct needs."""
        return list(dict.fromkeys(self.needs))

    @cached_property
    def eligible(self) -> Flags:
        capable = np.zeros((self.tasks, self.resources), bool)
        for task, needs in enumerate(self.needs):
            capable[task, needs.eligible] = True
        return capable

    @cached_property
    def eligibility(self) -> PaperProblem:
        """Who could join which task, with no links. Its edges are the pheromone's."""
        return PaperProblem(self.hours, self.salaries, self.units, self.eligible, [[]] * self.tasks)

    @cached_property
    def horizon(self) -> int:
        axis, limited = self.axis, [person for person in self.availability if person]
        latest = max(
            [
                int(self.releases.max(initial=0)),
                int(self.finish_floors.max(initial=0)),
                *(person.away[-1][1] for person in limited if person.away),
            ]
        )
        lags = sum(max([0, *(arc.lag for arc in arcs)]) for arcs in self.predecessors)
        week = axis.weekdays[-axis.week_days :]
        shortest_days = [
            min(person.daily[day] for day in week if person.daily[day])
            for person in limited
            if any(person.daily[day] < axis.day for day in week)
        ]
        spans = self.longest
        if shortest_days:  # a team may have one short day a week in common
            latest = max(latest, len(axis.weekdays) * axis.day)
            weeks = spans // min(shortest_days) + 2
            spans = np.where(self.may_pause, weeks * axis.week_days * axis.day, spans)
        return latest + lags + int(spans.sum())

    @cached_property
    def cheapest_assignment(self) -> Assignments:
        return np.array([person for needs in self.needs for person in needs.cheapest], np.int16)

    @property
    def least_cost(self) -> int:
        return int(self.cost(self.cheapest_assignment))

    @property
    def is_paper_problem(self) -> bool:
        """Whether it is the paper's problem after all, in ticks."""
        plain_links = all(arc[1:] == (True, False, 0) for arcs in self.predecessors for arc in arcs)
        return (
            self.tasks > 0
            and plain_links
            and not self.has_speeds_or_shares
            and all(needs.seats == (1,) for needs in self.kinds)
            and not (self.limited.any() or self.releases.any() or self.finish_floors.any())
            and bool((self.dues == NO_DUE).all())
        )

    def as_paper_problem(self) -> PaperProblem:
        before = [sorted(arc.other for arc in arcs) for arcs in self.predecessors]
        return replace(self.eligibility, predecessors=before)

    @cached_property
    def in_minutes(self) -> "GeneralProblem":
        """The same with ticks of a minute: a schedule from outside may start at any."""
        tick = self.units.tick
        return replace(
            self,
            units=replace(self.units, tick=1),
            hours=self.hours * tick,
            own_hours=None if self.own_hours is None else self.own_hours * tick,
            releases=self.releases * tick,
            finish_floors=self.finish_floors * tick,
            dues=np.where(self.dues == NO_DUE, FOREVER, self.dues * tick),
            predecessors=[
                [a._replace(lag=a.lag * tick) if a.lag else a for a in arcs]
                for arcs in self.predecessors
            ],
            availability=[person and person.scaled(tick, 1) for person in self.availability],
            axis=replace(self.axis, day=self.axis.day * tick),
        )

    def can_meet(self, team: list[int], hours: int) -> bool:
        """Whether the team has a weekday in common, or needs none."""
        everyday = len(self.rosters) == 1
        return everyday or not hours or any(roster[team].all() for roster in self.rosters)

    def teams(self, assignment: Assignments) -> list[list[int]]:
        people, first = assignment.tolist(), self.first_seat.tolist()
        return [people[begin:end] for begin, end in pairwise(first)]

    def working(self, team: list[int]) -> Availability | None:
        """When the whole team works."""
        if len(team) == 1:
            return self.availability[team[0]]
        if (key := tuple(team)) not in self._teams_working:
            if len(self._teams_working) == _MOST_REMEMBERED_TEAMS:
                self._teams_working.clear()
            self._teams_working[key] = together(map(self.availability.__getitem__, team))
        return self._teams_working[key]

    @cached_property
    def _teams_working(self) -> dict[tuple[int, ...], Availability | None]:
        return {}

    def finishes(self, assignments: Assignments, starts: Starts) -> Ints:
        """Of one schedule, or of rows of them."""
        finishes = starts + (lengths := self.lengths(assignments))
        if self.limited.any():
            first = self.first_seat.tolist()
            for row in np.ndindex(starts.shape[:-1]):
                people, begins = assignments[row].tolist(), starts[row].tolist()
                hours, ends = lengths[row].tolist(), finishes[row]
                for task in set(self.task_of_seat[self.limited[assignments[row]]].tolist()):
                    team = self.working(people[first[task] : first[task + 1]])
                    ends[task] = self.axis.span(team, begins[task], hours[task])[1]
        return finishes

    def by_kind(self, paper: Callable[..., T], general: Callable[..., T]) -> Callable[..., T]:
        return partial(general, self)

    def measure(self, assignments: Assignments, starts: Starts) -> tuple[Ints, Ints, Ints]:
        finishes = self.finishes(assignments, starts)
        lateness = np.maximum(finishes - self.dues, 0).sum(axis=-1)
        return finishes.max(axis=-1, initial=0), self.cost(assignments), lateness

    @cached_property
    def fingerprint(self) -> str:
        arrays = self.hours, self.releases, self.finish_floors, self.dues, self.salaries
        seats = [(np.packbits(n.able).tobytes(), n.seats, n.required) for n in self.needs]
        rest = self.units, self.predecessors, self.availability, self.axis
        content = repr(([array.tolist() for array in arrays], seats, rest))
        for table in (self.own_hours, self.percents) if self.has_speeds_or_shares else ():
            content += repr(None if table is None else table.tolist())
        return hashlib.sha256(content.encode()).hexdigest()[:16]
