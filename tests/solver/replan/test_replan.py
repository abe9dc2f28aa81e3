"""Planning again."""

from dataclasses import replace

import pytest
from all_rules import mixed_project

from gpu_aco import Notice, Project, Resource, Task, solve, validate, write

pytestmark = [pytest.mark.filterwarnings("ignore::gpu_aco.Notice"), pytest.mark.quick]
STAFF = [Resource("dear", 50), Resource("cheap", 10)]


def old_plan(tmp_path, *rows):
    (path := tmp_path / "old.csv").write_text("\n".join(["task,resource,start", *rows]))
    return path


def test_begun_work_stays_and_nothing_else_starts_before_then(tmp_path, native):
    project = Project([Task("dig", 16), Task("fill", 4, {}, ["dig"]), Task("new", 2)], STAFF)
    old = old_plan(tmp_path, "dig,dear,0", "fill,dear,8", "gone,cheap,0")
    found = solve(project, start=old, since=8, mode="cost")
    assert list(found.schedule) == [
        ("dig", "dear", 0, 16),
        ("new", "cheap", 8, 10),
        ("fill", "cheap", 16, 20),
    ]
    assert found.moved == (("fill", ("dear",), ("cheap",), 8, 16),)
    assert (found.cost, found.optimal) == (16 * 50 + 6 * 10, True)


def test_among_equal_plans_nobody_changes(tmp_path, native):
    staff = [Resource(name, 10) for name in "abc"]
    project = Project([Task("long", 30), *(Task(f"t{i}", 3) for i in range(4))], staff)
    old = old_plan(tmp_path, "long,c,0", "t0,b,0", "t1,b,2", "t2,b,4", "t3,a,0")
    with pytest.warns(Notice, match="no longer fits, and is repaired"):
        found = solve(project, start=old)
    assert {row.task: row.resource for row in found.schedule} == {
        "long": "c",
        "t0": "b",
        "t1": "b",
        "t2": "b",
        "t3": "a",
    }


def test_a_task_whose_person_is_gone_is_planned_again(tmp_path):
    with pytest.warns(Notice, match="task dig is planned again: left is no longer"):
        found = solve(
            Project([Task("dig", 8)], STAFF), start=old_plan(tmp_path, "dig,left,0"), since=4
        )
    assert [row.start for row in found.schedule] == [4]


@pytest.mark.parametrize("seed", range(12))
def test_random_overruns_and_absences(seed, tmp_path):
    project = mixed_project(seed, tasks=8, people=4)
    old = solve(project, time_limit=0.05, exact=False).schedule
    since = old.duration // 2
    again = solve(project, start=old, since=since, time_limit=0.1, exact=False)
    assert {row for row in again.schedule if row.start < since} == {
        row for row in old if row.start < since
    }
    assert (again.lateness, again.duration) <= (old.lateness, old.duration)
    tasks = [
        replace(task, hours=task.hours + 2 * (index % 3 == 0))
        for index, task in enumerate(project.tasks)
    ]
    ill = replace(project.resources[0], away=[(since, since + 5)])
    changed = replace(project, tasks=tasks, resources=[ill, *project.resources[1:]])
    found = solve(changed, start=old, since=since, time_limit=0.1, exact=False)
    assert {row[:3] for row in found.schedule if row.start < since} <= {row[:3] for row in old}
    write(found, tmp_path / "new.csv")
    assert validate(changed, tmp_path / "new.csv").feasible
