"""Planning again."""

import os
from dataclasses import replace
from datetime import date

import pytest
from all_rules import mixed_project

from gpu_aco import Calendar, Link, Notice, Project, Resource, Task, solve, validate, write
from gpu_aco.project.project import at_status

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
    status = found.schedule.project.calendar.status  # set where the project has newer progress
    assert status in (None, since)
    assert validate(at_status(changed, status), tmp_path / "new.csv").feasible


def test_validate_takes_the_status_date_that_solve_was_given(cli, tmp_path):
    tasks = [Task("dig", 8), Task("fill", 8, {}, ["dig"], done=0.5)]
    write(Project(tasks, STAFF), tmp_path / "p.json")
    cli("solve", "p.json", "--from", 4, "--out", "plan.csv")
    assert "feasible: 12 hours" in cli("validate", "p.json", "plan.csv", "--from", 4).stdout
    assert "too early" in cli("validate", "p.json", "plan.csv", code=1).stdout


@pytest.mark.parametrize("speeds", [False, True])
@pytest.mark.parametrize("seed", range(int(os.environ.get("MIXED_PROJECTS", 20))))
def test_with_nothing_changed_nothing_moves(seed, speeds, native):
    project = mixed_project(seed, tasks=5, speeds=speeds)
    project = replace(project, calendar=replace(project.calendar, start=date(2027, 3, 1)))
    old = solve(project, exact=False)
    for since in range(0, int(old.duration) + 1, 1 + int(old.duration) // 5):
        again = solve(project, start=old.schedule, since=since, exact=False)
        assert (again.moved, again.duration, again.cost) == ((), old.duration, old.cost), since
        assert again.bound <= again.value and again.lateness_bound <= again.lateness


def test_a_task_may_have_begun_before_the_one_that_it_must_finish_with(native):
    build = Task("build", 4, not_before=6, assigned=["dear"])
    tasks = [build, Task("document", 10, {}, [Link("build", "FF")], assigned=["cheap"])]
    old = solve(project := Project(tasks, STAFF)).schedule
    assert solve(project, start=old, since=5).duration == 10
    rival = Task("rival", 4, assigned=["dear"], not_before=5, due=9)
    found = solve(Project([*tasks, rival], STAFF), start=old, since=5)
    rows = {row.task: row for row in found.schedule}
    assert rows["document"].finish >= rows["build"].finish and found.duration >= 13


def test_the_file_says_how_much_is_left_and_the_old_plan_who_is_on_it(tmp_path):
    tasks = [Task("weave", 80, done=0.5), Task("bind", 8, {}, ["weave"])]
    old = old_plan(tmp_path, "weave,dear,0", "bind,cheap,80")
    found = solve(Project(tasks, STAFF), start=old, since=40, mode="cost")
    assert (list(found.schedule), found.moved) == (
        [("weave", "dear", 40, 80), ("bind", "cheap", 80, 88)],
        (),
    )


def test_a_leavers_work_is_not_done_again(tmp_path):
    tasks = [Task("cut", 8), Task("lead", 8, {}, ["cut"])]
    old = old_plan(tmp_path, "cut,left,0", "lead,left,8")
    assert [row[::2] for row in solve(Project(tasks, STAFF), start=old, since=10).schedule] == [
        ("lead", 10)
    ]
    assert solve(Project(tasks, STAFF), start=old, since=10).duration == 16


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("key", ["uid", "name"])
def test_tasks_are_matched_by_identity_and_by_date(tmp_path, kind, key):
    def project(first_day, *names):
        tasks = [Task(str(i), len(name) * 8, **{key: name}) for i, name in enumerate(names)]
        return Project(tasks, STAFF[:1], calendar=Calendar(date(2027, 3, first_day)))

    write(solve(project(8, "dig")), old := tmp_path / f"old.{kind}")
    found = solve(project(1, "x", "dig"), start=old, since=date(2027, 3, 9))
    assert [row[::2] for row in found.schedule] == [("1", 40), ("0", 64)]


def test_a_date_that_was_edited_by_hand_is_honoured_and_named(tmp_path):
    project = Project(
        [Task("a", 8), Task("b", 8, {}, ["a"])], STAFF, calendar=Calendar(date(2027, 3, 1))
    )
    write(solve(project), path := tmp_path / "old.csv")
    path.write_text(path.read_text().replace("2027-03-02", "2027-03-04"))
    with pytest.warns(Notice, match="b on 2027-03-04"):
        assert solve(project, start=path, since=4).duration == 32
    with pytest.warns(Notice, match="dates of these tasks differ from them: b"):
        validate(project, path)
