"""Task lists as planners write and export them."""

import csv
import json
import shlex
from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from all_rules import mixed_project
from helpers import CAFE

from gpu_aco import InputError, Link, Notice, Project, Role, generate, read, solve, validate, write
from gpu_aco.cli import app

pytestmark = [pytest.mark.filterwarnings("ignore::gpu_aco.Notice"), pytest.mark.quick]
STAFF = "name,rate,skills\np,10,Gas: 2; Wood\nq,10,Wood"


@pytest.fixture
def sheets(tmp_path):
    def project(tasks, resources=STAFF, **options):
        (tmp_path / "tasks.csv").write_text(tasks, "utf-8")
        if resources:
            (tmp_path / "resources.csv").write_text(resources, "utf-8")
        return read(tmp_path, **options)

    return project


@pytest.mark.parametrize(
    ("heading", "cell", "hours"),
    [
        ("Duration", "3d", 24), ("Duration", "1 wk", 40), ("Duration", "2 days?", 16),
        ("Duration", "1h 30m", 1.5), ("Duration", "0:45", 0.75),
        ("Duration", "½ day", 4), (("Duration "
"(days)"), "1.5", 12), ("Weeks", "2", 80),
        ("Effort (min)", "90", 1.5), ("Duration", "3", 3),
    ],
)  # fmt: skip
def test_durations(sheets, heading, cell, hours):
    assert sheets(f"task,{heading}\na,{cell}").tasks[0].hours == hours


def test_a_bare_duration_is_noted_and_options_say_more(sheets):
    with pytest.warns(Notice, match="--unit days"):
        sheets("task,duration\na,3")
    assert (
        sheets("task,Time required\na,3", unit="days", columns={"hours": "Time required"})
        .tasks[0]
        .hours
        == 24
    )


@pytest.mark.parametrize(
    "cell",
    [
        "2027-04-03",
        "3 Apr 2027",
        '"April 3, 2027"',
        "03.04.2027",
        "Sat 4/3/27",
        "03/Apr/27 9:00 AM",
    ],
)
def test_dates(sheets, cell):
    assert sheets(f"task,hours,due\na,1,{cell}", start_date=date(2027, 3, 1)).tasks[0].due == date(
        2027, 4, 3
    )


def test_an_ambiguous_date_is_refused_unless_something_settles_it(sheets):
    text, start = "task,hours,due\na,1,03/04/2027", date(2027, 1, 1)
    with pytest.raises(InputError, match=r"line 2: .*could be 2027-04-03 or 2027-03-04"):
        sheets(text, start_date=start)
    assert sheets(text, start_date=start, date_order="mdy").tasks[0].due == date(2027, 3, 4)
    assert sheets(text + "\nb,1,25/04/2027", start_date=start).tasks[0].due == date(2027, 4, 3)


@pytest.mark.parametrize(
    ("cell", "links"),
    [
        ("1-3", ("1", "2", "3")), ("Saw", ("2",)), ('"1, Glue"', ("1", "3")), (("1FS+2 "
"days"), (Link("1", "FS", 16),)),
        ("2SS-50%", (Link("2", "SS", -2),)), ("3-FF=P1D", (Link("3", "FF", 8),)),
    ],
)  # fmt: skip
def test_links(sheets, cell, links):
    text = f"id,name,hours,predecessors\n1,Draw,4,\n2,Saw,4,\n3,Glue,4,\n4,Sand,4,{cell}"
    assert sheets(text).tasks[3].predecessors == links


@pytest.mark.parametrize(
    "text",
    [
        "WBS,name,hours\n1,Phase,8\n1.1,a,3\n1.2,b,5",
        "name,hours,Outline Level\nPhase,8,1\na,3,2\nb,5,2",
        "name,hours\nPhase,8\n  a,3\n  b,5",
        "name,hours\nPhase,\na,3\nb,5",
        "Issue key,Issue id,Summary,Original Estimate,Parent "
        "id\nX-1,7,Phase,,\nX-2,8,a,10800,7\nX-3,9,b,18000,7",
    ],
)
def test_summaries_are_no_work(sheets, text):
    phase, *work = sheets(text).tasks
    assert [(task.hours, task.parent) for task in work] == [(3, phase.id), (5, phase.id)]
    assert phase.hours == 0


def test_teams_and_helpers(sheets):
    assert sheets("task,hours,team\na,1,1 x Gas: 1 & Wood; Wood").tasks[0].team == (
        Role({"Gas": 1, "Wood": 0}),
        Role({"Wood": 0}),
    )
    helped = sheets("task,hours,skill,people\na,1,Gas,2")
    assert (
        helped.tasks[0].team == (Role({"Gas": 0}), Role())
        and "anyone may help" in helped.ignored[0]
    )
    with pytest.raises(InputError, match="needs 3 people at once"):
        sheets("task,hours,skill,people\na,1,Gas,3")


def test_people(sheets):
    staff = (
        "Name,Std. Rate,Max Units,Days off,Gas\np,€80/day,50%,8-9 Mar 2027,2\ncrew,$9.50/hr,300%,,"
    )
    p, crew = sheets("task,hours,skill\na,1,Gas", staff, start_date=date(2027, 3, 1)).resources
    assert (p.salary, p.hours_a_day, p.away, p.skills) == (
        10,
        4,
        ((date(2027, 3, 8), date(2027, 3, 9)),),
        {"Gas": 2},
    )
    assert (crew.salary, crew.count, crew.skills) == (9.5, 3, {})


@pytest.mark.parametrize(
    "text",
    [
        "Task ID,Created At,Completed At,Name,Assignee,Start Date,Due Date,Blocked By "
        "(Dependencies)\n"
        "11,2027-01-05,,Draw,p,2027-03-01,2027-03-02,\n12,2027-01-05,,Saw,q,2027-03-03,2027-03-03,Draw",
        "Task Name,Duration,Start,Finish,Predecessors,Assigned To,% Complete\n"
        "Draw,2d,03/01/27,03/02/27,,p,0%\nSaw,1d,03/15/27,03/15/27,1,q,",
        "ID,Name,Begin date,End date,Duration,Completion,Predecessors,Resources\n"
        "0,Draw,2027-03-01,2027-03-02,2,0,,p\n1,Saw,2027-03-03,2027-03-03,1,0,0,q\n\n\n"
        "ID,Name,e-mail,Default role,Standard rate\n0,p,,,0\n1,q,,,0",
    ],
    ids=["Asana", "Smartsheet", "GanttProject"],
)
def test_an_export_alone_is_a_project(tmp_path, text):
    (tmp_path / "export.csv").write_text(text)
    found = solve(tmp_path / "export.csv")
    assert [(row.start, row.finish) for row in found.schedule] == [(0, 16), (16, 24)]
    assert found.schedule.project.calendar.start == date(2027, 3, 1)


def test_a_data_frames_numbers_are_links(sheets):
    assert sheets("id,hours,after\n1,1,\n2,1,1.0").tasks[1].predecessors == ("1",)


def test_all_faults_come_at_once(sheets):
    with pytest.raises(InputError) as caught:
        sheets("task,hours,after,skill\na,soon,,\nb,1,zz,\nc,1,a,Magic")
    assert [line.split("line ")[1][0] for line in str(caught.value).split("\n")] == ["2", "3", "4"]


def test_an_ignored_column_stands_in_the_verdict(sheets, cli):
    sheets("task,hours,Mood\na,1,good")
    assert "ignored: the column 'Mood'" in cli("solve", ".").stdout
    assert json.loads(cli("solve", ".", "--json").stdout)["ignored"] == ["the column 'Mood'"]


def test_workbooks(tmp_path):
    def book(skill):
        made = openpyxl.Workbook()
        made.active.title, made.active.sheet_state = "tasks", "hidden"
        tables = {
            "tasks": [["task", "hours"], ["old", 1]],
            "Plan": [["task", "hours", "skill"], ["new_x000D_", 2, skill]],
            "resources": [["name", "skills"], ["p", "Wood"]],
            "Sums": [["=1+1"]],
        }
        for title, rows in tables.items():
            sheet = made[title] if title in made else made.create_sheet(title)
            list(map(sheet.append, rows))
        made.save(tmp_path / "p.xlsx")
        return tmp_path / "p.xlsx"

    assert [(task.id, task.hours) for task in read(book("Wood")).tasks] == [("new", 2)]
    with pytest.raises(InputError, match=r"sheet Plan, row 2: .*#N/A"):
        read(book("#N/A"))


@pytest.mark.parametrize("name", ["p.json", "p.xlsx", "p"])
def test_every_rule_survives_conversion(tmp_path, name):
    for project in [
        read(CAFE),
        generate(40, 8, rules="all"),
        *(mixed_project(seed, 8) for seed in range(8)),
    ]:
        write(project, tmp_path / name)
        back = read(tmp_path / name)
        assert (back.tasks, back.resources, back.calendar) == (
            project.tasks,
            project.resources,
            project.calendar,
        )


def test_the_workbook_keeps_other_columns_and_is_the_same_plan(tmp_path):
    found = solve(CAFE, time_limit=0.2, exact=False)
    write(found, path := tmp_path / "plan.xlsx")
    assert read(path).tasks[2].other == {"Notes": "Two versions to choose from"}
    assert list(validate(path, path).schedule) == list(found.schedule)
    write(found, path := tmp_path / "plan.csv")
    path.write_text(path.read_text() + "Total,,,999\n")
    assert validate(CAFE, path).feasible


def test_def_refuses_what_it_cannot_hold(tmp_path, small):
    teams = Project([replace(small.tasks[1], people=2)], small.resources)
    with pytest.raises(InputError, match="teams"):
        write(teams, tmp_path / "p.def")


def test_the_collected_lists(shared, monkeypatch, capsys, native):
    monkeypatch.chdir(shared / "inputs/plans")
    with (shared / "inputs/plans/expected.csv").open() as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        app(["solve", row["input"], *shlex.split(row["flags"]), "--json"], standalone_mode=False)
        found = json.loads(capsys.readouterr().out)
        assert (found["duration"], found["cost"]) == (float(row["hours"]), float(row["cost"])), row
    assert rows
