"""No bound may exceed what exhaustive search finds."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import exhaustive_front, projects
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from gpu_aco import Project, Resource, Task
from gpu_aco.bounds.paper import Bounds
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import paper_problem_of


@settings(max_examples=150)
@given(projects(6, 3), st.sampled_from([1, 1, 8]))
def test_no_bound_exceeds_the_optimum(project, unit):
    project = replace(project, tasks=[replace(t, hours=t.hours * unit) for t in project.tasks])
    problem, front = paper_problem_of(project), exhaustive_front(project)
    bounds = Bounds(problem)
    front = [(duration, round(cost * problem.units.scale)) for duration, cost in front]
    assert bounds.duration <= front[0][0]
    assert problem.least_cost == front[-1][1]
    for duration, cost in front:
        assert bounds.cost(duration) <= cost
        assert bounds.within(cost) <= duration
    for weight in (0.2, 0.5, 0.9):
        objective = Objective.of(problem, weight)
        least = min(objective(*point) for point in front)
        assert bounds.weighted(objective)[0] <= least * (1 + 1e-15)  # equals may round apart


@given(projects(30, 7))
def test_the_cost_bound_is_the_linear_programme(project):
    problem = paper_problem_of(project)
    bounds, (tasks, resources) = Bounds(problem), problem.edges
    deadlines = np.unique(np.linspace(bounds.duration, problem.total_hours, 5).astype(int))
    for deadline, bound in zip(deadlines, bounds.costs(deadlines), strict=True):
        optimum = linprog(
            problem.salaries[resources],
            A_ub=np.arange(problem.resources)[:, None] == resources,
            b_ub=np.full(
                problem.resources, deadline - deadline % max(np.gcd.reduce(problem.hours), 1)
            ),
            A_eq=np.arange(problem.tasks)[:, None] == tasks,
            b_eq=problem.hours,
        )
        assert bound == Bounds(problem).cost(int(deadline)) == pytest.approx(optimum.fun)


def test_the_window_bound():
    # Only x can do the two middle tasks: 2 hours before them, 5 + 6 of them, and 3 after.
    middle = [Task(name, hours, {"rare": 0}, ["first"]) for name, hours in [("p", 5), ("q", 6)]]
    tasks = [Task("first", 2), *middle, Task("last", 3, {}, ["p", "q"])]
    project = Project(tasks, [Resource("x", 1, {"rare": 0}), Resource("y", 1)])
    assert Bounds(paper_problem_of(project)).duration == 16


def test_the_flow_bound():
    # 12 + 12 hours fall on x, y and z together; no single skill's team shows it, nor do all four.
    tasks = [Task(f"{skill}{i}", 1, {skill: 0}) for skill in "ab" for i in range(12)]
    skills = {"x": "a", "y": "ab", "z": "b", "w": ""}
    staff = [Resource(name, 1, dict.fromkeys(held, 0)) for name, held in skills.items()]
    assert Bounds(paper_problem_of(Project(tasks, staff))).duration == 8


def test_the_packing_bound():
    # 16 hours for two people, but no tasks add up to 8 or 9, and 6 + 6 is too little.
    tasks = [Task(f"t{i}", hours) for i, hours in enumerate([5, 5, 5, 1])]
    assert (
        Bounds(paper_problem_of(Project(tasks, [Resource("x", 1), Resource("y", 1)]))).duration
        == 10
    )


def test_cost_at_a_deadline(small):
    # Ann does at most 7 of her 9 hours, and Bob takes the other 2 at 20 more each.
    assert Bounds(paper_problem_of(small)).costs(np.array([7, 8, 9, 10])).tolist() == [
        280,
        260,
        240,
        240,
    ]


def test_whole_days_round_the_bounds_up():
    # Three days' work for two takes two days. In 23 hours, x does only two days, at 1 an hour.
    project = Project([Task(i, 8) for i in "abc"], [Resource("x", 1), Resource("y", 2)])
    problem = paper_problem_of(project)
    bounds = Bounds(problem)
    assert (bounds.duration, bounds.cost(23), bounds.within(31), bounds.within(32)) == (
        16,
        32,
        24,
        16,
    )
    assert bounds.costs(np.array([16, 23, 24])).tolist() == [32, 32, 24]
    # Both measures are divided by 24: a day more would add 0.4 × 8 and save 0.6 × 8.
    assert bounds.weighted(Objective.of(problem, 0.4)) == (pytest.approx(1), 24)
