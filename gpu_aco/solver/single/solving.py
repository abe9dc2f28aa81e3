"""One good schedule for one project, with the proof of how good it is."""

import numpy as np

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.model import limits
from gpu_aco.problem.objective import COST, DURATION, Objective
from gpu_aco.project.project import Project, parts_of, problem_of
from gpu_aco.schedule.schedule import verified
from gpu_aco.solver.exact.prover import Prover
from gpu_aco.solver.goal import Goal, Proof
from gpu_aco.solver.request import Means, Wish
from gpu_aco.solver.search.one_goal import Pursuit, bound_of
from gpu_aco.solver.search.workspace import Workspace, open_workspace
from gpu_aco.solver.single.previous_plan import Earlier, steadied
from gpu_aco.solver.single.unmet_limits import Limits
from gpu_aco.solver.solution import EXACT, OWN_BOUND, Solution

_SEARCH_SHARE_WITH_EARLIER = 0.8  # the rest brings the plan back towards the earlier one


def solve_project(project: Project, wish: Wish, means: Means, earlier: Earlier | None) -> Solution:
    """Raises `UnmetError` if the deadline or the budget is not met."""
    problem = problem_of(project)
    clock = means.clock.part(_SEARCH_SHARE_WITH_EARLIER) if earlier else means.clock
    workspace = open_workspace(problem, means.backend, clock, means.seed)
    goal = _goal_of(workspace, wish)
    user_limits = Limits(workspace, goal, wish.deadline, wish.budget)
    user_limits.refuse_the_impossible()
    proof = Proof(workspace.bounds.lateness, bound_of(workspace, goal))
    pursuit = Pursuit(workspace, goal)
    if earlier:
        workspace.archive.add([earlier.repaired(parts_of(project).general_problem)])
    if problem.tasks:
        patience = limits.ITERATIONS if means.timed else workspace.stall
        if prover := Prover.for_one_goal(workspace, means):
            pursuit.prepare(wish.weight, prover.turns.patience)
            prover.pursue(pursuit, goal, proof, patience)
        else:
            pursuit.prepare(wish.weight, patience)
            pursuit.search(patience)
        pursuit.polish()
    user_limits.refuse_a_miss(row := pursuit.best, proof)
    workspace.archive.keep(np.array([row]))
    workspace.compact(project)
    plan = workspace.archive.plan(0)
    if earlier and problem.tasks:
        plan = steadied(parts_of(project).general_problem, plan, goal, earlier, means)
    return _solution(project, plan, workspace, goal, proof, means)


def _goal_of(workspace: Workspace, wish: Wish) -> Goal:
    problem, units = workspace.problem, workspace.problem.units
    budget = float("inf") if wish.budget is None else units.cost_within(wish.budget)
    if wish.deadline is not None:
        return Goal(COST, min(units.ticks_within(wish.deadline), problem.horizon), budget)
    objective = wish.weights or Objective.of(problem, wish.weight)
    if wish.budget is not None or wish.weight == 1:
        return Goal(DURATION, budget=budget)
    return Goal(COST if wish.weight == 0 else objective)


def _solution(
    project: Project, plan: Plan, workspace: Workspace, goal: Goal, proof: Proof, means: Means
) -> Solution:
    [schedule] = verified(project, plan.assignment[None], plan.starts[None])
    units, (duration, cost, _) = workspace.problem.units, workspace.problem.measure(*plan)
    in_users_unit = {"duration": units.hours, "cost": units.money, "weighted": float}[
        goal.minimised
    ]
    shortest = workspace.bounds.duration
    if goal == Goal(DURATION) and "due dates" not in parts_of(project).features:
        shortest = int(proof.bound)
    return Solution(
        schedule=schedule,
        minimised=goal.minimised,
        value=in_users_unit(goal.objective(duration, cost)),
        bound=in_users_unit(proof.bound),
        lower_bound=units.hours(shortest),
        backend=means.backend.name,
        interrupted=means.clock.interrupted,
        lateness_bound=units.hours(proof.lateness),
        bound_by=EXACT if proof.by_exact else OWN_BOUND,
    )
