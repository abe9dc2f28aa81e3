"""Efficiency, hours by person and shares in each format, and the flexible job shop's."""

from dataclasses import replace
from datetime import date

import pytest

from gpu_aco import Calendar, InputError, Task, generate, read, solve, validate, write

pytestmark = [pytest.mark.quick, pytest.mark.filterwarnings("ignore::gpu_aco.Notice")]
PROJECT = generate(25, 6, rules="all,efficiency,hours-by,shares")
STAFF = "Name,Rate\nAna,10\nBo,20"


def sheets(folder, tasks, people=STAFF):
    (folder / "tasks.csv").write_text(tasks)
    (folder / "resources.csv").write_text(people)
    return read(folder)


@pytest.mark.parametrize("name", ["p.json", "p.xlsx", "folder"])
def test_a_project_reads_back_as_it_was(tmp_path, name):
    write(PROJECT, tmp_path / name)
    assert read(tmp_path / name) == PROJECT


@pytest.mark.parametrize("name", ["s.json", "s.csv", "s.xlsx", "s.sol"])
def test_a_plan_reads_back_as_valid(tmp_path, name):
    write(found := solve(PROJECT, time_limit=0.1, exact=False), tmp_path / name)
    verdict = validate(PROJECT, tmp_path / name)
    assert (verdict.feasible, verdict.cost) == (True, found.cost)


def test_project_xml_keeps_shares_and_each_teams_length(tmp_path):
    project = replace(
        generate(12, 4, rules="efficiency,shares"), calendar=Calendar(date(2027, 3, 1))
    )
    write(found := solve(project, time_limit=0.1, exact=False), tmp_path / "plan.xml")
    again = solve(tmp_path / "plan.xml", time_limit=0.1, exact=False)
    assert (again.duration, again.cost) == (found.duration, found.cost)
    assert any(row.share < 1 for row in again.schedule)


def test_the_planners_forms(tmp_path):
    project = sheets(
        tmp_path,
        "Task,Duration,Effort,Hours by person,Owner\n"
        "a,1d,,Ana: 6h; Bo: 2d,\nb,2d,,,Ana[25%]\nc,5d,4h,,Bo",
        "Name,Productivity\nAna,150%\nBo,0.5",
    )
    assert [each.efficiency for each in project.resources] == [1.5, 0.5]
    assert project.tasks == (
        Task("a", 8, hours_by={"Ana": 6, "Bo": 16}),
        Task("b", 16, assigned=["Ana"], shares={"Ana": 0.25}),
        Task("c", 40, assigned=["Bo"], shares={"Bo": 0.1}),
    )


@pytest.mark.parametrize(
    ("tasks", "people", "message"),
    [
        ("Task,Hours\na,1", "Name,Efficiency\nAna,1\nBo,0", "resources.csv, line 3: .*efficiency"),
        ("Task,Hours,Owner\na,1,Ana[150%]", STAFF, "tasks.csv, line 2: the share of Ana"),
        ("Task,Hours,Hours by person\na,1,Cy: 2h", STAFF, "line 2: .*Cy, who is not among"),
        ("Task,Hours,Hours by person\na,1,Ana", STAFF, "line 2: hours by person are written"),
    ],
)
def test_a_senseless_value_gets_one_message(tmp_path, tasks, people, message):
    with pytest.raises(InputError, match=message) as refused:
        sheets(tmp_path, tasks, people)
    assert "\n" not in str(refused.value)


def test_a_flexible_job_shop(tmp_path):
    # Job 1: machine 1 for 3 or machine 2 for 5, then machine 2 for 2. Job 2: machine 1 for 4.
    (path := tmp_path / "p.fjs").write_text("2 2 1.33\n2 2 1 3 2 5 1 2 2\n1 1 1 4\n")
    assert read(path).tasks == (
        Task("1", 3, {"1": 0}, hours_by={"1": 3, "2": 5}),
        Task("2", 2, {"2": 0}, ["1"], hours_by={"2": 2}),
        Task("3", 4, {"3": 0}, hours_by={"1": 4}),
    )
    assert solve(path).duration == 7
    path.write_text("1 2\n1 1 3 4\n")
    with pytest.raises(InputError, match=r"line 2: .*no machine 3"):
        read(path)
