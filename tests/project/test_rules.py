"""Each rule on a project small enough to work out, what is refused, and what the check finds."""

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
    run_study,
    solve,
    validate,
)

pytestmark = pytest.mark.quick
MARCH = Calendar(date(2027, 3, 1), holidays=[date(2027, 3, 3)])  # from a Monday; Wednesday is off
ONE, TWO = [Resource("p", 10)], [Resource("p", 10), Resource("q", 20, {"gas": 1})]


def plan(tasks, staff=ONE, calendar=MARCH):
    return list(solve(Project(tasks, staff, calendar=calendar), exact=False).schedule)


@pytest.mark.parametrize(
    ("kind", "lag", "start"),
    [("FS", 2, 12), ("FS", -3, 7), ("SS", 2, 2), ("FF", 2, 8), ("SF", 6, 2)],
)
def test_links(kind, lag, start):
    tasks = [Task("a", 10, people=0), Task("b", 4, {}, [Link("a", kind, lag)])]
    assert plan(tasks)[1] == ("b", "p", start, start + 4)


def test_calendars():
    # Thursday the 4th is the third working day, hours 16 to 24.
    assert plan([Task("a", 20)], [Resource("p", away=[date(2027, 3, 4)])]) == [("a", "p", 0, 28)]
    assert plan([Task("a", 9)], [Resource("p", hours_a_day=4)]) == [("a", "p", 0, 17)]
    assert plan([Task("a", 9)], [Resource("p", days=["Tue", "Fri"])]) == [("a", "p", 8, 25)]
    assert plan([Task("a", 1, not_before=date(2027, 3, 8))]) == [("a", "p", 32, 33)]


def test_progress_summaries_and_fractions():
    tasks = [
        Task("phase", 0, not_before=2),
        Task("a", 1.5, parent="phase"),
        Task("b", 8, parent="phase", done=0.75),
        Task("over", 8, done=1),
        Task("c", 1 / 3, {}, ["phase", "over"]),
    ]
    found = solve(Project(tasks, ONE))
    assert [row.task for row in found.schedule][2:] == ["c"]
    assert (round(found.duration * 60), found.cost) == (350, 115 / 3)


def test_lateness_comes_before_duration():
    tasks = [Task("long", 5), Task("wait", 9, {}, ["long"], people=0), Task("urgent", 3, due=2)]
    found = solve(Project(tasks, ONE))
    assert (found.schedule.late, found.duration) == ({"urgent": 1}, 17)


@pytest.mark.parametrize(
    ("tasks", "cause"),
    [
        ([Task("a", 1, people=3)], "needs 3 people at once"),
        ([Task("a", 1, {"gas": 1}, assigned=["p"])], "assigned to p, who lacks its skills"),
        ([Task("a", 1, assigned=["z"])], "not among the resources"),
        ([Task("a", 1, assigned=["p", "q"])], "no seats for all"),
        ([Task("a", 1, team=[Role({"gas": 1}), Role({"gas": 0})])], "needs 2 people at once"),
        ([Task("a", 1, due=date(2027, 3, 1))], "needs a start date"),
        ([Task("a", 1, {}, [Link("b", "SS")]), Task("b", 1, {}, ["a"])], "cycle"),
        ([Task("a", 0, parent="b"), Task("b", 0, parent="a")], "cycle of parents"),
    ],
)
def test_contradictions_are_refused(tasks, cause):
    with pytest.raises(InputError, match=cause):
        Project(tasks, TWO)


def test_the_papers_methods_refuse_other_rules():
    project = Project([Task("a", 1, people=2)], TWO)
    for method in ("aco", "hantco", "heuristic", "tabu", "ea"):
        with pytest.raises(InputError, match="has teams: use --method hantco-ls"):
            run_study(project, Settings(method=method))


@pytest.mark.parametrize(
    "rows",
    [
        "a,p,2,8 b,q,12,13",  # a lacks a member
        "a,p,0,4 a,q,0,4 b,q,12,13",  # before its earliest hour
        "a,p,2,6 a,q,2,6 b,q,12,13",  # no pause for the absence
        "a,p,4,10 a,q,4,10 b,q,12,13",  # it starts while q is away
        "a,p,2,8 a,q,2,8 b,q,7,8",  # q is held twice
        "a,p,2,8 a,q,2,8 b,p,12,13",  # not the assigned person
        "a,p,2,8 a,q,2,8 b,q,0,1",  # before its link allows
        "a,p,2,8 a,q,3,9 b,q,12,13",  # the team does not work together
    ],
)
def test_the_check_finds_each_broken_rule(rows, tmp_path):
    tasks = [
        Task("a", 4, people=2, not_before=2),
        Task("b", 1, {}, [Link("a", "SS", 1)], assigned=["q"]),
    ]
    project = Project(tasks, [Resource("p", 1), Resource("q", 1, away=[(4, 6)])])
    for text, feasible in (("a,p,2,8 a,q,2,8 b,q,12,13", True), (rows, False)):
        (tmp_path / "s.csv").write_text("\n".join(["task,resource,start,finish", *text.split()]))
        assert validate(project, tmp_path / "s.csv").feasible == feasible
