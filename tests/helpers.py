"""Random projects, and plain ways to check and solve them that share nothing with the product."""

import hashlib
import os
import random
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

from gpu_aco import Project, Resource, Settings, Task, generate, grid
from gpu_aco.backends.protocol import CHECKPOINTS
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import execute

ROOT = Path(__file__).parents[1]
DATA = ROOT / "data"
FIXTURES = ROOT / "tests/fixtures"
WEBSHOP = ROOT / "examples/webshop"
CAFE = ROOT / "examples/cafe"
needs_exact = pytest.mark.skipif(not find_spec("ortools"), reason="needs the exact extra")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")

NAMES = ["<script>", "[red]", "=1+1", "a_b%", "$x^$", "<b>&amp;", "@'\"", "設計", "%{x}"]
HOSTILE = Project(
    [Task(name, 8, {name: 1}, NAMES[:1] * (index > 4)) for index, name in enumerate(NAMES)],
    [Resource(name, 1 + index, dict.fromkeys(NAMES, 1)) for index, name in enumerate(NAMES)],
    "</title></script><script>alert(1)</script>",
)


def random_project(seed, tasks, resources, most_hours=9):
    """With milestones, several skills a task, tied and zero salaries, and shuffled rows."""
    source = random.Random(seed)
    staff = [
        Resource(
            f"r{index}",
            source.choice([0, 10, 10, 12.5, 20, 33.3, 70]),
            {skill: source.randrange(3) for skill in source.sample("abc", source.randint(1, 3))},
        )
        for index in range(resources)
    ]
    density = source.choice([0, 0.5, 1, 3]) / tasks
    work = []
    for index in range(tasks):
        held = source.choice(staff).skills
        needed = source.sample(sorted(held), source.randint(0, min(2, len(held))))
        hours = 0 if source.random() < 0.15 else source.randint(1, most_hours)
        before = [f"t{other}" for other in range(index) if source.random() < density]
        work.append(
            Task(f"t{index}", hours, {s: source.randint(0, held[s]) for s in needed}, before)
        )
    source.shuffle(work)
    return Project(work, staff, f"random{seed}")


def projects(tasks=12, resources=4, most_hours=st.sampled_from([9, 40_000])):  # noqa: B008
    sizes = st.integers(1, tasks), st.integers(1, resources)
    return st.builds(random_project, st.integers(0, 10**6), *sizes, most_hours)


def random_assignments(problem, count):
    chances = np.random.default_rng(0).random((count, *problem.capable.shape))
    return np.where(problem.capable, chances, -1).argmax(axis=2)


def evaluated(backend, problem, assignments):
    """Durations, scaled costs and starts, as lists."""
    found = backend.evaluator(problem)(np.asarray(assignments), starts=True)
    return [part.tolist() for part in found[:3]]


def able(task, resource):
    return all(resource.skills.get(skill, -1) >= level for skill, level in task.skills.items())


def assert_feasible(project, rows):
    """Rows are (task, resource, start, finish)."""
    placed = {row[0]: tuple(row) for row in rows}
    staff = {resource.id: resource for resource in project.resources}
    assert sorted(placed) == sorted(task.id for task in project.tasks)
    for task in project.tasks:
        _, resource, start, finish = placed[task.id]
        assert able(task, staff[resource])
        assert 0 <= start == finish - task.hours
        assert all(placed[before][3] <= start for before in task.predecessors)
    for one, other in combinations([row for row in placed.values() if row[2] < row[3]], 2):
        assert one[1] != other[1] or one[3] <= other[2] or other[3] <= one[2]


def exhaustive_front(project):
    """All non-dominated (duration, cost) pairs, from every order and every assignment."""
    found, seen = set(), set()

    def extend(finish, idle, cost):
        if (state := (frozenset(finish.items()), idle, cost)) in seen:
            return
        seen.add(state)
        if len(finish) == len(project.tasks):
            found.add((max(finish.values()), cost))
        for task in project.tasks:
            if task.id in finish or not all(before in finish for before in task.predecessors):
                continue
            ready = max((finish[before] for before in task.predecessors), default=0)
            for k, resource in enumerate(project.resources):
                if able(task, resource):
                    end = max(ready, idle[k]) + task.hours if task.hours else ready
                    later = (*idle[:k], end, *idle[k + 1 :]) if task.hours else idle
                    extend(finish | {task.id: end}, later, cost + task.hours * resource.salary)

    extend({}, (0,) * len(project.resources), 0)
    front = []
    for duration, cost in sorted(found):
        if not front or cost < front[-1][1]:
            front.append((duration, cost))
    return [(duration, float(cost)) for duration, cost in front]


def results(backend, cases):
    """All that a backend reports of each (project, settings, repeats), by case and repeat."""
    found = {}
    cases = [Case(project, settings, np.array(repeats)) for project, settings, repeats in cases]
    for index, outcome in execute(cases, backend):
        for row, repeat in enumerate(outcome.repeats.tolist()):
            assert (index, repeat) not in found
            traced = sum(mark <= outcome.iterations[row] for mark in CHECKPOINTS)
            found[index, repeat] = (
                outcome.assignments[row].tolist(),
                outcome.starts[row].tolist(),
                int(outcome.iterations[row]),
                int(outcome.evaluations[row]),
                outcome.traces[row, :traced].tolist(),
            )
    assert len(found) == sum(len(case.repeats) for case in cases)
    return found


def answers(backend):
    """A digest of two runs of each method, update and mode, on two projects."""
    settings = grid(
        method=["aco", "hantco", "hantco-ls", "heuristic", "tabu", "ea"],
        update=["elite", "diff", "all"],
        operators=["classic", "specialised"],
        weight=[1, 0.9, 0],
        max_evaluations=2400,
    )
    sizes = generate(40, 8, 150), random_project(5, 25, 4, 40_000)
    found = {
        s: sorted(results(backend, [(p, s, range(2)) for p in sizes]).items()) for s in settings
    }
    return {
        repr(s): hashlib.sha256(repr(runs).encode()).hexdigest()[:12] for s, runs in found.items()
    }


def whole_study(study):
    """Every run's record, schedule and convergence. Its seconds differ from time to time."""
    return [
        (run | {"seconds": None}, list(study.schedule(run)), study.convergence(run))
        for run in study.runs()
    ]


COLONIES = st.builds(
    Settings,
    method=st.sampled_from(["aco", "hantco"]),
    update=st.sampled_from(["elite", "diff", "all"]),
    weight=st.sampled_from([0, 0.3, 1]),
    ants=st.integers(1, 9),
    alpha=st.sampled_from([1, 0, 2.5, 1e9]),
    beta=st.sampled_from([0, 1.5, 1e9]),
    evaporation=st.sampled_from([0.1, 0, 1]),
    pheromone_min=st.sampled_from([0.05, 0]),
    pheromone_init=st.sampled_from([1.5, 0, 1e6]),
    deposit=st.sampled_from([0.05, 0, 1e6]),
    counter=st.integers(0, 3),
    patience=st.integers(1, 8),
    seed=st.integers(0, 2**63 - 1),
)

# One project in each format: two people with skill 1 (in the first two, one of them also has 2), a
# task of 3 hours for two, and then one of 4 hours for one.
BENCHMARKS = {
    "p.dzn": "nActs = 4; dur = [0,3,4,0]; nSkills = 2; sreq = [| 0,0, | 2,0, | 1,0, | 0,0, |];\n"
    "nResources = 2; mastery = [| true,false, | true,true, |];\nnPrecs = 3; pred = [1,2,3]; "
    "succ = [2,3,4];",
    "p.rcp": "4 1\n2\n0 0 1 2\n3 2 1 3\n4 1 1 4\n0 0 0\n",
    "p.msrcp": "\\* Project Module *\\\n4 2 2 5\n\n99\n\n99\n\n0 1 2\n3 1 3\n4 1 4\n0 0\n\n"
    "\\* Workforce Module *\\\n1 0\n1 1\n\n\\* Skill Requirements Module *\\\n0 0\n2 0\n1 0\n0 0\n",
}
