"""People who work at different speeds, and people who are shared among tasks."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from all_rules import mixed_project

from gpu_aco import Calendar, InputError, Project, Resource, Task, front, generate, solve, validate
from gpu_aco.backends.native.left_shift import left_shifted_rows
from gpu_aco.problem.left_shift import left_shifted
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.bars import bars_of, seats_of

pytestmark = [pytest.mark.quick, pytest.mark.filterwarnings("ignore::gpu_aco.Notice")]
STAFF = [Resource("senior", 30, efficiency=2), Resource("junior", 5, efficiency=0.5)]


def shared(name, hours, share, **more):
    return Task(name, hours, assigned=["p"], shares={"p": share}, **more)


def violations(project, rows, tmp_path, header="task,resource,start"):
    (path := tmp_path / "s.csv").write_text("\n".join([header, *rows.split()]))
    return validate(project, path).violations


def test_speed_is_traded_for_cost(native):
    # 4 hours at 30, or 16 hours at 5.
    points = front(Project([Task("a", 8)], STAFF), time_limit=1, exact=False).points
    assert [(point.duration, point.cost) for point in points] == [(4, 120), (16, 80)]


@pytest.mark.parametrize(
    ("task", "hours", "cost"),
    [
        (Task("a", 8, people=2), 16, 16 * 35),  # at the pace of the slowest
        (Task("a", 8, people=2, hours_by={"junior": 6}), 6, 6 * 35),
        (Task("a", 8, people=2, done=0.75), 4, 4 * 35),
        (Task("a", 1 / 60, assigned=["senior"]), 1 / 60, 0.5),  # rounded up to a minute
    ],
)
def test_a_teams_length_and_pay(task, hours, cost):
    found = solve(Project([task], STAFF))
    assert (round(found.duration * 60), found.cost) == (round(hours * 60), cost)


def test_own_hours_make_nobody_able():
    staff = [Resource("fitter", 1, {"gas": 1}), Resource("mate", 1)]
    found = solve(Project([Task("a", 8, {"gas": 1}, hours_by={"mate": 1})], staff))
    assert list(found.schedule) == [("a", "fitter", 0, 8)]


def test_shares_run_side_by_side_and_are_paid_in_part():
    tasks = [shared("a", 8, 0.5), shared("b", 8, 0.25), shared("c", 8, 0.25), shared("d", 2, 0.5)]
    found = solve(Project(tasks, [Resource("p", 10)]))
    assert (found.duration, found.cost) == (10, 90)
    assert {row.task: row.share for row in found.schedule} == {
        task.id: task.shares["p"] for task in tasks
    }
    seats = seats_of(bars_of(found.schedule))
    for one in seats:
        beside = [s for s in seats if s.bar.start < one.bar.finish and one.bar.start < s.bar.finish]
        assert [seat.lane for seat in beside].count(one.lane) == 1
        assert one.lane < one.lanes


def test_an_overload_is_named_with_who_and_when(tmp_path):
    project = Project([shared("a", 8, 0.5), shared("b", 8, 0.75)], [Resource("p")])
    assert violations(project, "a,p,0 b,p,8", tmp_path) == []
    assert violations(project, "a,p,0 b,p,3", tmp_path) == [
        "resource p is overloaded from hour 3: 125%, with tasks a at 50%, b at 75%"
    ]
    [wrong] = violations(project, "a,p,0,0.25 b,p,8,75%", tmp_path, "task,resource,start,share")
    assert wrong.startswith("task a takes 50% of p, not 25%")


def test_a_long_task_is_held_against_each_that_it_overlaps(tmp_path):
    project = Project([Task("long", 9.5), Task("b", 1), Task("c", 1)], [Resource("p")])
    found = violations(project, "long,p,0 b,p,1 c,p,5", tmp_path)
    assert [text.split("overlaps ")[1] for text in found] == [
        "task b from hour 1",
        "task c from hour 5",
    ]


@pytest.mark.parametrize(("summary", "own"), [(3, 6), (6, 3)])
def test_the_earlier_of_a_summarys_due_date_and_its_tasks_counts(tmp_path, summary, own):
    tasks = [Task("phase", 0, due=summary), Task("a", 8, parent="phase", due=own)]
    (path := tmp_path / "s.csv").write_text("task,resource,start\na,p,0")
    assert validate(Project(tasks, [Resource("p")]), path).late == {"a": 5}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Resource("p", efficiency=0), "efficiency must be a number from 0.01 to 100"),
        (lambda: shared("a", 1, 1.5), "from 1% to 100%, not 150%"),
        (lambda: shared("a", 1, 0.125), "a whole percent"),
        (lambda: Task("a", 1, shares={"p": 0.5}), "who is not assigned"),
        (lambda: Task("a", 1, hours_by={"p": 0}), "must be more than 0"),
        (lambda: Project([Task("a", 1, hours_by={"z": 2})], STAFF), "not among the resources"),
    ],
)
def test_senseless_values_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_a_started_share_leaves_room_for_others():
    calendar = Calendar(date(2027, 3, 1))
    before = Project([shared("a", 16, 0.5)], [Resource("p", 10)], calendar=calendar)
    now = replace(before, tasks=[*before.tasks, shared("b", 4, 0.5), Task("whole", 2)])
    found = solve(now, start=solve(before).schedule, since=8)
    assert {row.task: row.start for row in found.schedule} == {"a": 0, "b": 8, "whole": 16}
    assert found.cost == 80 + 20 + 20


@pytest.mark.parametrize("seed", range(8))
def test_the_native_left_shift_equals_pythons(native, seed):
    project = mixed_project(seed, tasks=14, people=5, speeds=True)
    problem = expansion_of(project).general_problem
    plan = solve(project, backend="numpy", exact=False).schedule
    # One task after another, far apart, in their order.
    starts = np.zeros(problem.tasks, np.int64)
    starts[problem.order] = (1 + np.arange(problem.tasks)) * 100
    teams = problem.teams(plan.assignment)
    for task, team in enumerate(teams):
        length = problem.length(task, team)
        starts[task] = problem.axis.span(problem.working(team), int(starts[task]), length)[0]
    [shifted] = left_shifted_rows(problem, plan.assignment[None], starts[None])
    assert shifted.tolist() == left_shifted(problem, plan.assignment, starts).tolist()
    assert shifted.max() < starts.max()


def test_the_generator_has_these_rules_by_name():
    project = generate(40, 8, rules="efficiency,hours-by,shares")
    assert {"efficiency", "hours by person", "shares"} <= set(expansion_of(project).features)
