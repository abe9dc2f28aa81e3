"""The smaller models that stand in for the whole one. A fault in them would be a false proof."""

from itertools import combinations

import numpy as np
import pytest
from all_rules import Plain, mixed_project
from helpers import needs_exact

from gpu_aco import Link, Project, Resource, Role, Task, UnmetError, generate, solve
from gpu_aco.methods.search.priority_rule import PriorityRule
from gpu_aco.problem.matching import seat_team
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.schedule import verified
from gpu_aco.solver.exact.bottlenecks import bottlenecks_of
from gpu_aco.solver.exact.due_dates import DueDateProblem


def paper_problem_of(project):
    return expansion_of(project).general_problem


def can_be_staffed_at_once(problem, tasks):
    needs = [problem.needs[task] for task in tasks if problem.hours[task]]
    seats = [count for each in needs for count in each.seats]
    able = np.concatenate([np.zeros((0, problem.resources), bool), *(n.able for n in needs)])
    return seat_team(able, seats, range(problem.resources)) is not None


@pytest.mark.parametrize("seed", range(20))
def test_crowds_forbid_just_the_tasks_that_cannot_be_staffed_at_once(seed):
    problem = paper_problem_of(mixed_project(seed, tasks=7, people=4))
    cumulatives = bottlenecks_of(problem).cumulatives
    for size in (2, 3, 4):
        for tasks in combinations(range(problem.tasks), size):
            fits = all(
                sum(heads.get(t, 0) for t in tasks) <= people for heads, people in cumulatives
            )
            assert fits == can_be_staffed_at_once(problem, tasks)


@pytest.mark.parametrize("link, in_queue", [("FS", True), ("SS", False), ("FF", False)])
def test_a_queue_takes_in_a_task_only_if_links_keep_it_apart(link, in_queue):
    pair = [Task(name, 2, people=2) for name in "ab"]  # three people cannot do both at once
    wait = Task("c", 5, people=0, predecessors=[Link("a", link), Link("b", link)])
    project = Project([*pair, wait], [Resource("crew", count=3)])
    [clique] = bottlenecks_of(paper_problem_of(project)).cliques
    assert sorted(clique) == [0, 1] + [2] * in_queue


@needs_exact
def test_a_timetable_that_nobody_can_staff_is_no_answer(native, no_search):
    # Ann and Bob each have an hour of their own work. In two hours, someone would be free for the
    # long task at every moment, but not the same one.
    tasks = [
        Task("ann's", 1, {"a": 0}),
        Task("bob's", 1, {"b": 0}),
        Task("long", 2, team=[Role({"either": 0}), Role({"c": 0})]),
    ]
    skills = {"ann": ["a", "either"], "bob": ["b", "either"], "cy": ["c"]}
    staff = [Resource(name, 1, dict.fromkeys(held, 0)) for name, held in skills.items()]
    found = solve(Project(tasks, staff), exact=True)
    assert (found.duration, found.bound, found.bound_by) == (3, 3, "cp-sat")
    with pytest.raises(UnmetError, match="as CP-SAT proved"):
        solve(Project(tasks, staff), deadline=2, exact=True)


@needs_exact
@pytest.mark.parametrize("seed", range(4))
def test_timetables_reach_the_whole_models_optimum(seed, native, no_search, monkeypatch):
    from gpu_aco.solver.exact.attempt import Attempt

    project = generate(11, 5, 6, seed=seed, rules="teams,lags,dates,waits")
    by_timetables = solve(project, exact=True)
    assert solve(project, deadline=by_timetables.duration, exact=True).optimal
    monkeypatch.setattr(Attempt, "_timetables_serve", False)
    whole = solve(project, exact=True)
    assert by_timetables.optimal and whole.optimal
    assert by_timetables.duration == whole.duration


def test_due_work_starts_within_the_due_dates_unless_a_long_task_lets_it_wait():
    def last_start(link):
        tasks = [
            Task("a", 1),
            Task("b", 100, predecessors=[Link("a", link)]),
            Task("c", 2, predecessors=[Link("b", "SS", -3)], due=10),
            Task("other", 500),
        ]
        return DueDateProblem(
            paper_problem_of(Project(tasks, [Resource("crew", count=2)]))
        ).last_start(4)

    assert last_start("FS") == 10 + 4 - 2 + 3  # of b
    assert last_start("FF") >= 15 + 100 - 1  # a need only end when b does


@pytest.mark.parametrize("seed", range(15))
def test_due_work_is_completed_to_a_schedule_that_is_no_more_late(seed):
    project = mixed_project(seed, tasks=10, people=4)
    due_part = DueDateProblem(problem := paper_problem_of(project))
    part = PriorityRule(due_part.problem, 1).plan()
    whole = due_part.completed(part)
    [schedule] = verified(project, whole.assignment[None], whole.starts[None])
    lateness = Plain(project).check(schedule)[0]
    assert lateness <= problem.units.hours(int(due_part.problem.measure(*part)[2]))


@needs_exact
@pytest.mark.parametrize("error", [-1e-9, 1e-9])
def test_a_bound_that_is_a_hair_off_is_read_as_whole(error, native, no_search, monkeypatch):
    from ortools.sat.python.cp_model import CpSolver

    real = CpSolver.best_objective_bound.fget
    monkeypatch.setattr(CpSolver, "best_objective_bound", property(lambda s: real(s) + error))
    for seed in range(6):
        found = solve(mixed_project(seed, tasks=8, people=3), mode="cost", exact=True)
        assert (found.bound, found.lateness_bound) == (found.cost, found.lateness)
