"""Projects under way, summaries' links, and dated milestones."""

import json
from dataclasses import replace
from datetime import date

import pytest

from gpu_aco import (
    Calendar,
    InputError,
    Link,
    Project,
    Resource,
    Role,
    Settings,
    Task,
    front,
    run_study,
    solve,
    validate,
    write,
)
from gpu_aco.project.project import expansion_of

pytestmark = [pytest.mark.quick, pytest.mark.filterwarnings("ignore::gpu_aco.Notice")]
ONE, TWO = [Resource("p", 10)], [Resource("p", 10), Resource("q", 10)]
MARCH = Calendar(date(2027, 3, 1))


def spans(tasks, staff=TWO, status=None, **options):
    project = Project(tasks, staff, calendar=replace(MARCH, status=status))
    return {row.task: row[2:] for row in solve(project, exact=False, **options).schedule}


def is_feasible(project, rows, tmp_path):
    (path := tmp_path / "s.csv").write_text("\n".join(["task,resource,start", *rows.split()]))
    return validate(project, path).feasible


def test_nothing_that_is_left_lies_before_the_status(tmp_path):
    assert spans([Task("a", 4)], status=date(2027, 3, 3)) == {"a": (16, 20)}
    assert spans([Task("a", 4)], status=30, since=5) == {"a": (5, 9)}
    project = Project([Task("a", 4)], ONE, calendar=Calendar(status=8))
    assert [is_feasible(project, f"a,p,{hour}", tmp_path) for hour in (7, 8)] == [False, True]


def test_actual_dates_hold_for_links_and_imply_a_status():
    dug = Task("dig", 8, assigned=["gone"], started=date(2027, 3, 1), finished=date(2027, 3, 2))
    later = [Task("a", 1, {}, [Link("dig", "FS", 9)]), Task("b", 1, {}, [Link("dig", "SS", 20)])]
    assert spans([dug, *later, Task("c", 1)]) == {"c": (16, 17), "b": (20, 21), "a": (25, 26)}
    assert spans([Task("dig", 8, done=1), later[0]], status=40) == {"a": (49, 50)}


@pytest.mark.parametrize(
    ("progress", "left"),
    [({"done": 0.5, "remaining": 3}, 3), ({"done": 1, "remaining": 12}, 12), ({"done": 0.25}, 6)],
)
def test_what_remains_beats_the_share_that_is_done(progress, left):
    assert spans([Task("a", 8, **progress)], status=8) == {"a": (8, 8 + left)}


@pytest.mark.parametrize("backend", ["auto", "numpy"])
def test_a_started_task_goes_on_first_even_against_a_link(backend):
    tasks = [Task("urgent", 2, due=10), Task("going", 8, {}, ["urgent"], started=0, remaining=4)]
    assert spans(tasks, ONE, 8, backend=backend) == {"going": (8, 12), "urgent": (12, 14)}


def test_started_tasks_that_wait_for_one_person_keep_nobody_else_idle():
    going = [Task(name, 8, assigned=["p"], done=0.5) for name in "ab"]
    assert spans([*going, Task("free", 8)], status=8)["free"] == (8, 16)


def test_contradictory_progress_is_refused():
    with pytest.raises(InputError, match="has hours remaining"):
        Task("a", 8, finished=8, remaining=2)
    with pytest.raises(InputError, match="before it started"):
        Task("a", 8, started=9, finished=8)


def test_a_summary_starts_with_its_first_task_and_finishes_with_its_last(tmp_path):
    phase = [
        Task("phase", 0),
        Task("a", 8, parent="phase", not_before=4),
        Task("b", 2, parent="phase"),
    ]
    tasks = [*phase, Task("watch", 3, {}, [Link("phase", "SS", 1)], people=0)]
    assert spans(tasks)["watch"] == (1, 4)
    project = Project(tasks, TWO)
    rows = "a,p,4 b,q,9 watch,,{}".format
    assert [is_feasible(project, rows(hour), tmp_path) for hour in (4, 5)] == [False, True]
    ending = replace(phase[0], predecessors=[Link("wait", "FF")])
    found = spans([Task("wait", 20, people=0), ending, *phase[1:]])
    assert (found["a"], found["b"]) == ((12, 20), (0, 2))


def wide_phases(size):
    tasks = [Task("A", 0), Task("B", 0, {}, [Link("A", "FS", 3)])]
    work = [Task(f"{p}{i}", 1, parent=p, people=int(i < 4)) for p in "AB" for i in range(size)]
    return Project(tasks + work, TWO, calendar=MARCH)


def test_a_link_between_two_wide_summaries_is_no_link_for_each_pair():
    problem = expansion_of(wide_phases(2000)).general_problem
    assert sum(map(len, problem.predecessors)) == 4000


def test_wide_summaries_work_everywhere(native, tmp_path):
    found = solve(project := wide_phases(110), time_limit=1)
    assert (found.duration, len(found.schedule.starts)) == (7, 220)
    for name in ("plan.json", "plan.html", "plan.xml"):
        write(found, tmp_path / name)
    assert validate(project, tmp_path / "plan.json").duration == 7
    for since in (None, 1, 6):
        assert solve(project, start=found.schedule, since=since, time_limit=1).moved == ()
    assert front(project, time_limit=0.5).points[0].duration == 7
    study = run_study(project, Settings(method="hantco-ls", max_evaluations=50), repeats=1)
    assert study.schedule(next(iter(study.runs()))).duration == 7


def test_a_milestone_that_a_date_holds_is_shown_on_that_date(tmp_path):
    tasks = [
        Task("work", 8),
        Task("done", 0, {}, ["work"], people=0),
        Task("launch", 0, people=0, not_before=date(2027, 3, 8)),
        Task("told", 0, {}, ["launch"], people=0),
    ]
    write(solve(project := Project(tasks, ONE, calendar=MARCH)), path := tmp_path / "plan.json")
    days = {row["task"]: row["starts_on"][-2:] for row in json.loads(path.read_text())["schedule"]}
    assert days == {"work": "01", "done": "01", "launch": "08", "told": "08"}
    assert is_feasible(project, "work,p,0 done,p,8 launch,,40 told,,40", tmp_path)


@pytest.mark.parametrize("second", [{}, {"wood": 1}])
def test_a_pool_stands_for_any_of_its_people_in_any_seat(second):
    staff = [
        Resource("fitter", count=2, skills={"gas": 1, "wood": 1}),
        Resource("plumber", skills={"gas": 1}),
        Resource("joiner", skills={"wood": 1}),
    ]
    team = [Role({"gas": 1}), Role(second)]
    found = solve(Project([Task(name, 2, team=team, assigned=["fitter"]) for name in "ab"], staff))
    assert found.duration == 2
    assert {row.task for row in found.schedule if row.resource.startswith("fitter")} == {"a", "b"}
