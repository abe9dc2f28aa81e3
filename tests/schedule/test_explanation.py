"""Slack, causes, weekly load, and what limits the end."""

import json
from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from all_rules import Plain, mixed_project

from gpu_aco import Calendar, Link, Notice, Project, Resource, Task, read, solve, validate, write
from gpu_aco.report import wording

pytestmark = [pytest.mark.quick, pytest.mark.filterwarnings("ignore::gpu_aco.Notice")]
TWO = [Resource("p", skills={"gas": 0}), Resource("q")]


def does_harm(project, schedule, delayed, hours):
    """Delays one task, and pushes the others hour by hour until links and orders hold again."""
    plain, rows = Plain(project), list(schedule)
    teams = {
        row.task: [r.resource for r in rows if r.task == row.task and r.resource] for row in rows
    }
    old = {row.task: {"S": row.start, "F": row.finish} for row in rows}
    limits = [
        (link if isinstance(link, Link) else Link(link), task.id)
        for task in project.tasks
        for link in task.predecessors
    ]
    busy = [row for row in rows if row.resource and row.start < row.finish]
    limits += [
        (Link(a.task), b.task)
        for a in busy
        for b in busy
        if a.resource == b.resource and a.finish <= b.start
    ]
    new = dict(old)

    def push(name, start):
        while (finish := plain.finish(plain.tasks[name], teams[name], start)) is None:
            start += 1
        new[name] = {"S": start, "F": finish}
        due = plain.tasks[name].due
        return finish > schedule.duration or (due is not None and finish > max(due, old[name]["F"]))

    harmed = push(delayed, old[delayed]["S"] + hours)
    while not harmed:
        broken = [
            name
            for link, name in limits
            if new[name][link.type[1]] < new[link.task][link.type[0]] + link.lag
        ]
        if not broken:
            break
        harmed = push(broken[0], new[broken[0]]["S"] + 1)
    return harmed


@pytest.mark.parametrize("speeds", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_slack_is_harmless_and_a_step_more_is_not(seed, speeds):
    project = mixed_project(seed, tasks=9, people=4, speeds=speeds)
    schedule = solve(project, backend="numpy", exact=False).schedule
    for name, slack in schedule.slack.items():
        assert [does_harm(project, schedule, name, slack + more) for more in (0, 1)] == [
            False,
            True,
        ]
    assert all((schedule.waits_for[row.task] is None) == (row.start == 0) for row in schedule)
    paid = sum(
        week.planned * int(Plain(project).people[week.resource].salary) for week in schedule.load
    )
    assert paid == schedule.cost and all(week.planned <= week.available for week in schedule.load)


def test_each_kind_of_cause(tmp_path):
    tasks = [
        Task("first", 8, assigned=["p"], due=8),
        Task("busy", 8, assigned=["p"]),
        Task("linked", 1, {}, ["first"], people=0),
        Task("dated", 1, people=0, not_before=date(2027, 3, 3)),
        Task("absent", 1, assigned=["q"]),
    ]
    staff = [TWO[0], Resource("q", away=[date(2027, 3, 1)])]
    write(solve(Project(tasks, staff, calendar=Calendar(date(2027, 3, 1)))), tmp_path / "plan.json")
    found = json.loads((tmp_path / "plan.json").read_text())
    assert {row["task"]: (row["slack"], row["waits_for"]) for row in found["tasks"]} == {
        "first": (0, None),
        "busy": (1, {"kind": "person", "task": "first", "person": "p"}),
        "linked": (8, {"kind": "link", "task": "first"}),
        "dated": (0, {"kind": "date", "when": "2027-03-03"}),
        "absent": (8, {"kind": "absence", "person": "q"}),
    }
    week = {"resource": "q", "week": 1, "starts_on": "2027-03-01", "planned": 1, "available": 32}
    assert found["load"][1] == week


def test_load_follows_calendar_weeks():
    calendar = Calendar(date(2027, 3, 4), holidays=[date(2027, 3, 9)])  # from a Thursday
    task = Task("a", 56, assigned=["p"], shares={"p": 0.5})
    load = solve(Project([task], TWO[:1], calendar=calendar)).schedule.load
    assert [(w.starts_on.day, w.planned, w.available) for w in load] == [
        (1, 8, 16),
        (8, 16, 32),
        (15, 4, 40),
    ]


@pytest.mark.parametrize(
    ("tasks", "away", "words"),
    [
        ([Task("a", 4), Task("b", 4, {}, ["a"])], [], "(a > b): more people would not help"),
        ([Task("a", 4, not_before=9)], [], "cannot start before hour 9"),
        ([Task("a", 4, {"gas": 0})], [(2, 9)], "the time off of p"),
        ([Task(name, 4, {"gas": 0}) for name in "ab"], [], "p is fully booked"),
        ([Task(name, 4) for name in "abcd"], [], "All 2 people are fully booked"),
        ([Task(name, 4) for name in "abc"], [], "In this plan the end hangs on"),
    ],
)
def test_what_limits_the_end(tasks, away, words):
    found = solve(Project(tasks, [replace(TWO[0], away=away), TWO[1]]))
    assert words in wording.bottleneck(found.schedule)


def test_the_verdict_is_in_a_planners_words(small):
    found = solve(small)
    assert wording.verdict(found) == ["No plan can be shorter."]
    assert wording.verdict(solve(small, budget=250)) == [
        "No plan can be shorter within the same limits."
    ]
    assert wording.verdict(replace(found, value=31)) == ["At most 3 days could still be gained."]


def test_a_workbook_opens_on_a_sheet_to_read(tmp_path):
    (tmp_path / "tasks.csv").write_text("ID,Task,Duration,Owner\n1,=Dig,3d,Ann\n2,Rake,1d,Bo")
    (tmp_path / "resources.csv").write_text("Name,Rate\nAnn,€500\nBo,€10")
    write(
        solve(project := read(tmp_path, start_date=date(2027, 3, 1))),
        path := tmp_path / "plan.xlsx",
    )
    sheet = (book := openpyxl.load_workbook(path)).worksheets[0]
    header, dig, rake = sheet.values
    assert header[5:7] == ("Length (days)", "Slack (days)") and sheet.freeze_panes == "A2"
    assert (dig[:3], dig[4].date(), dig[5], rake[6]) == (
        ("1", "=Dig", "Ann"),
        date(2027, 3, 3),
        3,
        2,
    )
    assert (sheet["B2"].data_type, sheet["I2"].value, sheet["I2"].number_format) == (
        "s",
        12000,
        '"€"#,##0',
    )
    assert read(path) == project and not read(path).ignored
    sheet["D3"] = date(2027, 3, 2)
    book.save(path)
    with pytest.warns(Notice, match="its dates are ignored, and differ for 2"):
        assert validate(project, path).feasible
