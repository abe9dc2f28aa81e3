"""Projects and schedules in CSV, xlsx and JSON, as people save them."""

import shutil
import warnings
import zipfile

import openpyxl
import pytest
from helpers import DATA, WEBSHOP
from hypothesis import assume, given
from hypothesis import strategies as st

from gpu_aco import Evaluator, InputError, Notice, Project, Resource, Task, read, validate, write

TASKS = "id,hours,skills,predecessors\na,4,Café: 1,\nb,2,,a\nc,0,,a; b\n"
RESOURCES = "id,salary,skills\nZoë,1250.5,Café: 2; SQL: 0\n"
PLAIN = Project(
    [Task("a", 4, {"Café": 1}), Task("b", 2, {}, ["a"]), Task("c", 0, {}, ["a", "b"])],
    [Resource("Zoë", "1250.5", {"Café": 2, "SQL": 0})],
)
pytestmark = pytest.mark.filterwarnings("error::gpu_aco.Notice")


@pytest.fixture
def saved(tmp_path):
    def save(tasks=TASKS, resources=RESOURCES, code="utf-8", **options):
        (tmp_path / "tasks.csv").write_bytes(tasks.encode(code))
        (tmp_path / "Resources.CSV").write_bytes(resources.encode(code))
        return read(tmp_path, **options)

    return save


@pytest.mark.parametrize("code", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(saved, code, end):
    assert saved(TASKS.replace("\n", end), RESOURCES.replace("\n", end), code) == PLAIN


def test_a_code_page_is_never_guessed_silently(saved):
    with pytest.warns(Notice, match="line 2: not UTF-8, so read as Windows-1252"):
        assert saved(code="cp1252") == PLAIN
    names = (text.replace("Café", "Сеть").replace("Zoë", "Зоя") for text in (TASKS, RESOURCES))
    assert saved(*names, "cp1251", encoding="cp1251").resources[0].id == "Зоя"


@pytest.mark.parametrize(
    "tasks",
    [
        "Our plan\n,,,\n\n" + TASKS.replace("\nb", "\n,,,\n\nb") + "\n,,,",
        'Depends on;SKILL;Duration (h);Task ID\n;café:1;4,0;a\nA;-;2 h;b\n"a; b";;0;c',
        ' id \t hours\tskill\tlevel\tafter\n a\t4\tCafe\u0301\t1\nb\t"2"\t\t\ta\nc\t0\t\t\ta b',
        'sep=,\n,id,hours,skills,predecessors\n0,a,4.0,Café: 1,\n1,b,2,,a\n2,c,0,,"a,b"',
    ],
    ids=["title and empty rows", "semicolons and order", "tabs and a level", "a frame's index"],
)
def test_layouts_of_tasks(saved, tasks):
    assert saved(tasks) == PLAIN


@pytest.mark.parametrize("salary", ["1250,5", "1.250,50", "1 250,5", "€1,250.50", "1'250.5"])
def test_spellings_of_money(saved, salary):
    assert saved(resources=f'id;rate;skills\nZoë;{salary};"Café: 2; SQL"') == PLAIN


def test_a_stray_byte_does_not_garble_the_rest(tmp_path):
    (path := tmp_path / "p.json").write_bytes("Gârô\nZo".encode() + b"\xeb")
    with pytest.raises(InputError, match="line 2: UTF-8 but for a stray byte"):
        read(path)


def test_totals_are_no_tasks(saved):
    tasks = TASKS.replace("\nb", "\nSubtotal,4\nb") + "Subtotal,2\nTOTAL:,6,,\n"
    with pytest.warns(Notice, match="a row of totals is ignored"):
        assert saved(tasks, RESOURCES + "Sum,1250.5") == PLAIN
    with pytest.warns(Notice, match="line 5: 'Total' is no sum"):
        assert saved(TASKS + "Total,7").tasks[-1] == Task("Total", 7)


def test_an_unknown_column_is_named(saved):
    with pytest.warns(Notice, match="line 1: unknown columns are ignored: 'Mood'"):
        assert saved(TASKS.replace("predecessors", "predecessors,Mood").rstrip() + ",good") == PLAIN


@pytest.mark.parametrize(
    ("tasks", "resources", "message"),
    [
        (TASKS.replace("b,2", "b,"), RESOURCES, "line 3: task b has no hours"),
        (TASKS.replace("b,2", "b,-2"), RESOURCES, "line 3: task b: hours must be"),
        (TASKS.replace("b,2", "b,2 moons"), RESOURCES, "line 3: hours must be a number"),
        (TASKS.replace("hours", "size"), RESOURCES, "line 1: the tasks need a column 'hours'"),
        (TASKS.replace("a; b", "a, b"), RESOURCES, "line 4: 'b' is under no heading"),
        (TASKS.replace("b,2", '"b,2'), RESOURCES, "line 3: a quote is opened"),
        (TASKS.replace("skills", "Hours"), RESOURCES, "line 1: column 'Hours' repeats"),
        (TASKS.replace("Café: 1", "Café:"), RESOURCES, "line 2: expected a skill"),
        (TASKS, "id;salary;skills\nx;1,250;Café: 1", "line 2: salary '1,250' is ambiguous"),
        (TASKS, RESOURCES.replace("1250.5", "NaN"), "line 2: salary must be a number"),
    ],
)
def test_faults_are_placed(saved, tasks, resources, message):
    with pytest.raises(InputError, match=rf"(?i)\.csv, {message}"):
        saved(tasks, resources)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_as_a_planner_makes_it(tmp_path):
    tasks = [["Plan"], [], [None, "Hours", "ID", "After"], [None, 4.0, 1], [None, "2", 2, 1.0]]
    staff = [["Name", "Hourly rate"], ["Zoë", 0.1 + 0.2]]
    path = workbook(tmp_path / "p.XLSX", Work=tasks, People=staff)
    assert read(path) == Project([Task("1", 4), Task("2", 2, {}, ["1"])], [Resource("Zoë", 0.3)])
    tasks[3][1] = "=2*2"
    with pytest.raises(
        InputError,
        match=r"sheet Work, row 4: the cell under .Hours. has a formula with no saved value",
    ):
        read(workbook(path, Work=tasks, People=staff))
    with pytest.raises(InputError, match="needs a sheet named 'tasks'"):
        read(workbook(path, People=staff))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("readme", "no workbook")
    with pytest.raises(InputError, match=r"not an \.xlsx workbook"):
        read(path)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ('{"id": "a"}', "the key 'hours' is missing"),
        ('{"id": "a", "hours": 1, "hours": 2}', "the key 'hours' stands twice"),
        ('{"id": "a", "hours": true}', "'hours' must be text or a number"),
        ('{"id": "a", "hours": 1, "predecessors": "b"}', "'predecessors' must be a list"),
        ('{"id": "a", "hours": 1,}', "not JSON"),
    ],
)
def test_json_faults_are_placed(tmp_path, row, message):
    (path := tmp_path / "p.json").write_text(f'{{"resources": [], "tasks": [\n{row}]}}')
    with pytest.raises(InputError, match=rf"p\.json, line 2: {message}"):
        read(path)


AWKWARD = ["=1+1", "'=x", "-", "none", '"a', "a;b", "a, b", "C: 1", "007", "1e3", "a b", "_x0041_"]
NAMES = st.sampled_from([*AWKWARD, "id", "#N/A", "設計"]) | st.text(min_size=1, max_size=5)


@st.composite
def named_projects(draw):
    ids, people, skills = (
        draw(st.lists(NAMES, min_size=1, max_size=3, unique=True)) for _ in "123"
    )
    try:
        tasks = [
            Task(name, i, {skills[i % len(skills)]: i}, ids[:i], name=draw(NAMES))
            for i, name in enumerate(ids)
        ]
        return Project(tasks, [Resource(p, "12.345", dict.fromkeys(skills, 2)) for p in people])
    except InputError:  # such as a name of spaces alone
        assume(False)


@pytest.mark.parametrize("name", ["p.json", "p.xlsx", "folder"])
@given(project=named_projects())
def test_any_names_come_back(tmp_path, name, project):
    write(project, tmp_path / name)
    assert read(tmp_path / name) == project


@pytest.mark.parametrize("name", ["s.sol", "s.csv", "s.json", "s.xlsx"])
@given(project=named_projects())
def test_schedules_come_back(tmp_path, name, project):
    schedule = Evaluator(project, backend="numpy").schedule([0] * len(project.tasks))
    write(schedule, tmp_path / name)
    assert list(validate(project, tmp_path / name).schedule) == list(schedule)


def test_convert_goes_round_without_loss(cli, tmp_path):
    shutil.copy(first := DATA / "gen_100_5_20_9.def", tmp_path / "a.def")
    for source, target in [
        ("a.def", "b.xlsx"),
        ("b.xlsx", "c"),
        ("c", "d.json"),
        ("d.json", "e.def"),
    ]:
        assert cli("convert", source, target).stderr == ""
    assert (tmp_path / "e.def").read_bytes() == first.read_bytes()


def test_convert_says_what_def_loses(cli, tmp_path):
    assert "lost: names, task IDs" in cli("convert", WEBSHOP, "p.def").stderr
    with warnings.catch_warnings(action="error"):
        lossy = read(tmp_path / "p.def")
    assert [task.hours for task in lossy.tasks] == [task.hours for task in read(WEBSHOP).tasks]


def test_a_plan_edited_by_hand(tmp_path, small):
    plan = "Start;Person;Task;End\n0;ann;A;4\n0;Bob;b;2\n3;Ann;c;6\n2;Bob;d;8\n"
    (tmp_path / "s.csv").write_text(plan)
    assert validate(small, tmp_path / "s.csv").violations == [
        "task d runs from hour 2 to 8, but takes 5 hours",
        "task c starts at hour 3, before its predecessor a ends at hour 4",
        "resource Ann is busy: task a overlaps task c",
    ]
