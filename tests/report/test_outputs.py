"""What is written: names stay text, files are whole, and Project's dates are right."""

import csv
import re
from datetime import date
from xml.etree import ElementTree

import openpyxl
import pytest
from helpers import FIXTURES, HOSTILE, NAMES

from gpu_aco import (
    Evaluator,
    InputError,
    Notice,
    Project,
    Resource,
    Task,
    front,
    grid,
    plot_gantt,
    read,
    run_study,
    write,
)
from gpu_aco.formats.output import replacing
from gpu_aco.model.calendar import Calendar, Dates
from gpu_aco.report import front_folder

SCHEDULE = Evaluator(HOSTILE, backend="numpy").schedule(range(len(NAMES)))
FRIDAY = date(2027, 1, 1)


def moment(start, hour, ending=False):
    return Dates(Calendar(start)).moment(60 * hour, ending=ending).isoformat()


def test_names_in_the_terminal(cli, tmp_path):
    write(HOSTILE, tmp_path / "[red]p.json")
    wide = {"COLUMNS": "200", "FORCE_COLOR": "1"}
    shown = cli("solve", "[red]p.json", env=wide).stdout
    assert all(f"\n{name} " in shown for name in NAMES)
    for words in (["run", "--repeats", 1, "--instances"], ["front", "--time-limit", 0.1], ["info"]):
        assert "[red]p" in cli(*words, "[red]p.json", env=wide).stdout
    assert "\x1b" not in cli("info", "\x1b[2Jgone.def", code=2).stderr


def test_names_in_spreadsheets(tmp_path):
    write(SCHEDULE, tmp_path / "s.csv")
    with (tmp_path / "s.csv").open(encoding="utf-8-sig") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert "'=1+1" in cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    write(SCHEDULE, tmp_path / "s.xlsx")
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    assert {cell.value for cell in book["schedule"]["A"][1:]} == set(NAMES)
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} == {"s", "n"}
    assert read(tmp_path / "s.xlsx") == HOSTILE


@pytest.mark.parametrize("name", ["s.xml", "s.svg"])
def test_names_in_xml(tmp_path, name):
    write(SCHEDULE, tmp_path / name)
    root = ElementTree.parse(tmp_path / name).getroot()
    assert set(NAMES) <= {text.strip() for text in root.itertext()}


def test_names_in_a_studys_files(cli, tmp_path, small):
    named = [Project(small.tasks, small.resources, name) for name in [*NAMES, "../up"]]
    run_study(named, grid(method=["aco", "hantco"]), repeats=2, out=tmp_path)
    assert len(list(tmp_path.glob("best/*.sol"))) == 2 * len(named)
    assert all(name in cli("compare", ".", env={"COLUMNS": "200"}).stdout for name in NAMES[:2])
    latex, markdown = ((tmp_path / f"compare/tables.{e}").read_text("utf-8") for e in ("tex", "md"))
    assert r"a\_b\% &" in latex and "{[}red{]} &" in latex and r"\$x\textasciicircum{}\$" in latex
    assert r"| \<script\> |" in markdown and r"| a\_b% |" in markdown
    for name in ("runs.csv", "summary.csv", "compare/best.csv"):
        assert "\n'=1+1," in (tmp_path / name).read_text("utf-8")


def test_working_time():
    assert moment(FRIDAY, 0) == "2027-01-01T08:00:00"
    assert moment(FRIDAY, 4, ending=True) == "2027-01-01T12:00:00"
    assert moment(FRIDAY, 4) == "2027-01-01T13:00:00"
    assert moment(FRIDAY, 8, ending=True) == "2027-01-01T17:00:00"
    assert moment(FRIDAY, 8) == moment(date(2027, 1, 3), 0) == "2027-01-04T08:00:00"
    assert moment(FRIDAY, 49) == "2027-01-11T09:00:00"


def test_project_xml(tmp_path, small):
    write(Evaluator(small).schedule([0, 1, 0, 1]), tmp_path / "s.xml", start_date=FRIDAY)
    root = ElementTree.parse(tmp_path / "s.xml")

    def texts(path):
        return [found.text for found in root.iterfind(re.sub(r"(\w+)", r"{*}\1", path))]

    assert [text[11:16] for text in texts("Tasks/Task/Start")] == [
        "08:00",
        "08:00",
        "13:00",
        "10:00",
    ]
    assert texts("Tasks/Task/Duration") == [f"PT{hours}H0M0S" for hours in (4, 2, 3, 5)]
    assert texts("Tasks/Task/PredecessorLink/PredecessorUID") == ["1", "2"]
    assert texts("Assignments/Assignment/ResourceUID") == ["1", "2", "1", "2"]
    assert texts("Resources/Resource/StandardRate") == ["10", "30"]


def test_a_gantt_chart_marks_the_critical_chain(tmp_path):
    tasks = [Task("a", 4), Task("b", 1), Task("c", 3), Task("d", 2, {}, ["c"])]
    project = Project(tasks, [Resource("x", 1), Resource("\U00016a40", 1)])
    schedule = Evaluator(project).schedule([0, 1, 0, 1])
    assert schedule.critical_chain() == ["a", "c", "d"]  # c waits for x, and d for c
    by_person, by_task = plot_gantt(schedule).axes
    bars = {each.get_label(): len(each.get_paths()) for each in by_person.collections}
    assert bars == {"task": 1, "critical chain": 3} and len(by_person.get_yticks()) == 2
    assert [label.get_text() for label in by_task.get_yticklabels()] == list("abcd")
    with pytest.warns(Notice, match="no font here"):
        write(schedule, tmp_path / "s.png")


def test_a_failure_leaves_the_old_file(tmp_path):
    (path := tmp_path / "plan.csv").write_text("old")
    with pytest.raises(InputError, match="No space"), replacing(path) as draft:
        draft.write_text("half")
        raise OSError(28, "No space")
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_a_front_of_format_1_opens():
    found = front_folder.load(FIXTURES / "front_v1")
    assert [(p.duration, p.cost, p.cost_bound) for p in found.points] == [
        (7, 280, 280),
        (9, 240, 240),
    ]
    assert (found.project.name, found.lower_bound) == ("small", 7)


def test_a_new_front_replaces_the_old_one(tmp_path, small, native):
    write(front(HOSTILE), tmp_path)
    (tmp_path / "schedules/mine.sol").touch()
    write(front(small), tmp_path)
    assert {path.stem for path in tmp_path.glob("schedules/*")} == {"7", "9", "mine"}
    index = tmp_path / "front.json"
    index.write_text(index.read_text().replace('"format":1', '"format":3'))
    with pytest.raises(InputError, match="format 3: upgrade"):
        front_folder.load(tmp_path)
