"""Repairs a previous plan to start from, and keeps the new plan as close to it as it can."""

from dataclasses import dataclass

import numpy as np

from gpu_aco.backends.native.left_shift import left_shifted_rows
from gpu_aco.backends.protocol import filling
from gpu_aco.bounds.general import GeneralBounds
from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.methods.search.general import GeneralSearches
from gpu_aco.methods.search.priority_rule import PriorityRule
from gpu_aco.methods.settings import Settings
from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.left_shift import left_shifted
from gpu_aco.problem.matching import seat_team
from gpu_aco.solver.goal import Goal
from gpu_aco.solver.options import SearchOptions

_PATIENCE = 25


@dataclass(frozen=True)
class PreviousPlan:
    """What an earlier plan says of the problem's tasks. It need not fit them any more."""

    members: Flags  # task × person; a new task has nobody
    starts: Ints  # in minutes; -1 for a new task
    feasible: bool

    def repaired(self, problem: GeneralProblem) -> Plan:
        """A feasible plan in its order, with as many of its people as can stay."""
        teams = [self._team(problem, task) for task in range(problem.tasks)]
        if self.feasible:
            assignment = np.array([person for team in teams for person in team or ()], np.int16)
            starts = left_shifted(problem.in_minutes, assignment, self.starts)
            return Plan(assignment, starts // problem.units.tick)
        order = problem.by_priority(
            np.where(self.starts < 0, self.starts.max(initial=0), self.starts).tolist()
        )
        return PriorityRule(problem, 0).follow(order, teams)

    def _team(self, problem: GeneralProblem, task: int) -> list[int] | None:
        needs, old = problem.needs[task], np.flatnonzero(self.members[task]).tolist()
        if not old:
            return None
        people = dict.fromkeys([*needs.required, *old, *needs.cheapest])
        team = seat_team(needs.able, needs.seats, people)
        return team if team is not None and problem.can_meet(team, problem.hours[task]) else None

    def changes(self, problem: GeneralProblem, plan: Plan) -> tuple[int, int]:
        """How many seats have someone new, and how many tasks start at another time."""
        known = self.members[problem.task_of_seat].any(axis=1)
        newcomers = known & ~self.members[problem.task_of_seat, plan.assignment]
        shifted = (self.starts >= 0) & (self.starts != plan.starts * problem.units.tick)
        return int(newcomers.sum()), int(shifted.sum())


def with_fewest_changes(
    problem: GeneralProblem, plan: Plan, goal: Goal, previous: PreviousPlan, options: SearchOptions
) -> Plan:
    """Among plans as good as this one for the goal, one that changes the fewest people."""

    def rank(each: Plan) -> tuple[float, ...]:
        duration, cost, lateness = problem.measure(*each)
        over = max(int(duration) - goal.deadline, 0), max(int(cost) - goal.budget, 0)
        people, hours = previous.changes(problem, each)
        return (
            *over,
            int(lateness),
            goal.objective(duration, cost),
            people,
            int(duration),
            int(cost),
            hours,
        )

    def early(each: Plan) -> Plan:
        return Plan(
            each.assignment, left_shifted_rows(problem, each.assignment[None], each.starts[None])[0]
        )

    best = min(early(previous.repaired(problem)), plan, key=rank)
    if not (
        options.backend.searchers and options.clock.left and previous.changes(problem, best)[0]
    ):
        return best
    settings = Settings(method="hantco-ls", seed=options.seed, patience=_PATIENCE)
    searches = GeneralSearches(problem, GeneralBounds(problem), settings, np.arange(1))
    duration, cost, _ = problem.measure(*best)
    job = searches.job(
        goal.objective,
        best,
        goal=goal.objective(duration, cost),
        deadline=int(min(goal.deadline, problem.horizon)),
        budget=goal.budget,
        usual=previous.members,
    )
    found = [
        Plan(*rows)
        for _, o in options.backend.run(
            [filling(job, options.backend, options.clock.left)], options.clock.alarm()
        )
        for rows in zip(o.assignments, o.starts, strict=True)
    ]
    return min([best, *map(early, found)], key=rank)
