"""Finds one good schedule for a project, and proves how good it is."""

import numpy as np

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.model import limits
from gpu_aco.problem.objective import COST, DURATION, Objective
from gpu_aco.project.project import Project, expansion_of, problem_of
from gpu_aco.schedule.schedule import verified
from gpu_aco.solver.exact.prover import Prover
from gpu_aco.solver.goal import Goal, Proof
from gpu_aco.solver.options import GoalRequest, SearchOptions
from gpu_aco.solver.search.general import open_workspace
from gpu_aco.solver.search.one_goal import GoalSearch, bound_of
from gpu_aco.solver.search.workspace import AnyWorkspace
from gpu_aco.solver.single.previous_plan import PreviousPlan, with_fewest_changes
from gpu_aco.solver.single.unmet_limits import UnmetLimits
from gpu_aco.solver.solution import EXACT, OWN_BOUND, Solution

_SEARCH_SHARE_IN_REPLANNING = 0.8  # the rest brings the plan back towards the earlier one


def solve_project(
    project: Project, request: GoalRequest, options: SearchOptions, previous: PreviousPlan | None
) -> Solution:
    """Raises `UnmetError` if the deadline or the budget is not met."""
    problem = problem_of(project)
    clock = options.clock.part(_SEARCH_SHARE_IN_REPLANNING) if previous else options.clock
    workspace = open_workspace(problem, options, clock)
    goal = _goal_of(workspace, request)
    unmet = UnmetLimits(workspace, goal, request.deadline, request.budget)
    unmet.refuse_the_impossible()
    proof = Proof(workspace.bounds.lateness, bound_of(workspace, goal))
    search = GoalSearch(workspace, goal)
    if previous:
        workspace.archive.add([previous.repaired(expansion_of(project).general_problem)])
    if problem.tasks:
        patience = limits.ITERATIONS if options.timed else workspace.stall
        if prover := Prover.for_one_goal(workspace, options):
            workspace.prepare(goal, request.weight, prover.shares.patience)
            prover.search_and_prove(search, goal, proof, patience)
        else:
            workspace.prepare(goal, request.weight, patience)
            search.search(patience)
        search.polish()
    unmet.refuse_a_miss(row := search.best, proof)
    workspace.archive.keep(np.array([row]))
    workspace.left_shift(project)
    plan = workspace.archive.plan(0)
    if previous and problem.tasks:
        plan = with_fewest_changes(
            expansion_of(project).general_problem, plan, goal, previous, options
        )
    return _solution(project, plan, workspace, goal, proof, options)


def _goal_of(workspace: AnyWorkspace, request: GoalRequest) -> Goal:
    problem, units = workspace.problem, workspace.problem.units
    budget = float("inf") if request.budget is None else units.cost_within(request.budget)
    if request.deadline is not None:
        return Goal(COST, min(units.ticks_within(request.deadline), problem.horizon), budget)
    objective = request.weights or Objective.of(problem, request.weight)
    if request.budget is not None or request.weight == 1:
        return Goal(DURATION, budget=budget)
    return Goal(COST if request.weight == 0 else objective)


def _solution(
    project: Project,
    plan: Plan,
    workspace: AnyWorkspace,
    goal: Goal,
    proof: Proof,
    options: SearchOptions,
) -> Solution:
    [schedule] = verified(project, plan.assignment[None], plan.starts[None])
    units, (duration, cost, _) = workspace.problem.units, workspace.problem.measure(*plan)
    in_users_unit = {"duration": units.hours, "cost": units.money, "weighted": float}[
        goal.minimised
    ]
    shortest = workspace.bounds.duration
    if goal == Goal(DURATION) and "due dates" not in expansion_of(project).features:
        shortest = int(proof.bound)
    return Solution(
        schedule=schedule,
        minimised=goal.minimised,
        value=in_users_unit(goal.objective(duration, cost)),
        bound=in_users_unit(proof.bound),
        lower_bound=units.hours(shortest),
        backend=options.backend.name,
        interrupted=options.clock.interrupted,
        lateness_bound=units.hours(proof.lateness),
        bound_by=EXACT if proof.by_exact else OWN_BOUND,
    )
