"""All of a planner's file is used, carried along or named; and the forms that such files have."""

import warnings
from datetime import date, timedelta

import openpyxl
import pytest

from gpu_aco import InputError, Link, Notice, read, solve
from gpu_aco.report.file_dates import against_the_file

pytestmark = [pytest.mark.quick, pytest.mark.filterwarnings("ignore::gpu_aco.Notice")]
LIST = "ID,Task,Duration,Owner\nA,Dig,1d,Ann\nB,Fill,2d,Bo"


def march(day):
    return date(2027, 3, day)


@pytest.fixture
def folder(tmp_path):
    def project(tasks, options=None, **others):
        for name, text in {"tasks": tasks, **others}.items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        with warnings.catch_warnings(record=True, action="always", category=Notice) as caught:
            found = read(tmp_path, **options or {})
        project.notes = [str(each.message) for each in caught]
        return found

    return project


def workbook(path, formats=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows.split("\n") if isinstance(rows, str) else rows:
            sheet.append(row.split(",") if isinstance(row, str) else row)
    for title, cell, number_format in formats:
        book[title][cell].number_format = number_format
    book.save(path)
    return read(path)


def test_a_clean_file_gets_no_notes(folder):
    assert (folder(LIST).ignored, folder.notes) == ((), [])


def test_tables_of_links_and_assignments_are_read_and_other_files_named(folder):
    project = folder(
        "ID,Task,Hours\nA,Dig,8\nB,Fill,4",
        links="From,To,Type,Lag\nA,B,Start to Start,2",
        assignments="Task,Person,Share\nA,Ann,50%\nFill,Bo,",
        risks="Risk,Task\nRain,A",
    )
    assert [(t.predecessors, t.assigned, t.shares) for t in project.tasks] == [
        ((), ("Ann",), {"Ann": 0.5}),
        ((Link("A", "SS", 2),), ("Bo",), {}),
    ]
    assert project.ignored == ("the file 'risks.csv'",)
    with pytest.raises(InputError, match=r"links\.csv, line 2: there is no task 'Z'"):
        folder(LIST, links="From,To\nA,Z")


def test_primaveras_workbook(tmp_path):
    project = workbook(
        tmp_path / "p.xlsx",
        TASK="task_code,task_name,target_drtn_hr_cnt,start_date\n"
        "Activity ID,Activity Name,Original Duration(d),Start\n"
        "A,Dig,2,01-Mar-27 A\nB,Fill,1,04-Mar-27*",
        TASKPRED="pred_task_id,task_id,pred_type,lag_hr_cnt\n"
        "Predecessor,Successor,Relationship Type,Lag(d)\nA,B,FS,1",
        USERDATA="user_data\nsomething",
    )
    assert (project.tasks[0].started, project.tasks[1].predecessors) == (
        march(1),
        (Link("A", "FS", 8),),
    )
    assert project.ignored == ("the sheet 'USERDATA'",)


def test_number_formats_say_the_unit(tmp_path):
    project = workbook(
        tmp_path / "p.xlsm",
        [
            ("tasks", "B2", '0" days"'),
            ("resources", "B2", '"$"0"/day"'),
            ("resources", "C2", "0\\%"),
        ],
        tasks=[["Task", "Duration"], ["Dig", 2]],
        resources=[["Name", "Rate", "Availability"], ["Ann", 400, 50]],
    )
    [task], [ann] = project.tasks, project.resources
    assert (task.hours, ann.salary, ann.hours_a_day) == (16, 50, 4)


@pytest.mark.parametrize(
    ("heading", "hourly"),
    [
        ("Rate (€)", 1600),
        ("Rate (per person)", 1600),
        ("Hourly rate (weekdays)", 1600),
        ("Day rate", 200),
        ("Day rate (per head)", 200),
        ("Rate (€/d)", 200),
        ("Tarifa (€/día)", 200),
        ("Rate (per week)", 40),
        ("Salary (monthly)", 10),
        ("Standardsatz (pro Monat)", 10),
    ],
)
def test_a_heading_says_what_a_salary_is_for(folder, heading, hourly):
    staff = f"Name,{heading}\nAnn,1600\nBo,0"
    assert folder(LIST, resources=staff).resources[0].salary == hourly


@pytest.mark.parametrize("heading", ["Salary (per year)", "Salary (p.a.)", "Salary ($/yr)"])
def test_a_yearly_salary_is_not_taken_for_an_hourly_one(folder, heading):
    with pytest.raises(InputError, match=r"line 2: salary '50000' under 'Salary.*must be for an"):
        folder(LIST, resources=f"Name,{heading}\nAnn,50000\nBo,0")


def test_what_lies_beyond_the_last_column_that_is_read_is_named(tmp_path):
    rows = [["Task", "Hours", *[None] * 298, "Predecessors"], ["Dig", 2]]
    assert workbook(tmp_path / "p.xlsx", tasks=rows).ignored == ("all beyond column 300",)


def test_a_gantt_template(tmp_path):
    days = [march(1) + timedelta(n) for n in range(9)]
    project = workbook(
        tmp_path / "p.xlsx",
        Chart=[
            ["Project start:", march(1)],
            ["Task", "Lead", "Duration", "Start", "Week 1"],
            [None, None, "(days)", "date", *days],
            ["Dig", "Ann", 2, march(2), None, "x", "x"],
            ["Insert new rows above this line"],
        ],
    )
    assert [(t.id, t.hours, t.assigned) for t in project.tasks] == [("Dig", 16, ("Ann",))]
    assert project.calendar.start == march(1)


@pytest.mark.parametrize(
    "text",
    [
        "Nr.;Vorgangsname;Dauer;Anfang;Vorgänger;Ressourcennamen\n1;a;2 Tage;Mo 01.03.27;;p\n2;b;1 Woche;2. März 2027;1AA+1 Tag;q",  # noqa: E501
        "Id,Nombre de tarea,Duración,Comienzo,Predecesoras,Nombres de los recursos\n1,a,2 días,lun 01/03/27,,p\n2,b,1 sem,mar 02/03/27,1CC+1 día,q",  # noqa: E501
        "N°;Nom de la tâche;Durée;Début;Prédécesseurs;Noms ressources\n1;a;2 jours;Lun 01/03/27;;p\n2;b;1 sm;2 mars 2027;1DD+1 jr;q",  # noqa: E501
        "id,name,days,start,predecessors,owner\n1,a,2,27-03-01,[],['p']\n2,b,5,27-03-02,['1SS+1'],['q']",
    ],
    ids=["German", "Spanish", "French", "a data frame"],
)  # fmt: skip
def test_exports(folder, text):
    project = folder(text, {"date_order": "ymd"} if text.startswith("id") else None)
    assert [(t.hours, t.predecessors, t.assigned, t.stated[0]) for t in project.tasks] == [
        (16, (), ("p",), march(1)),
        (40, (Link("1", "SS", 8),), ("q",), march(2)),
    ]
    assert project.ignored == ()


@pytest.mark.parametrize(
    ("kind", "not_before", "due"),
    [
        ("Must Start On", 10, 12), ("Must Finish On", 8, 10), ("Start On or After", 10, None),
        ("SNLT", None, 12), ("Ende nicht früher als", 8, None), ("Finish No Later Than", None, 10),
    ],
)  # fmt: skip
def test_constraints(folder, kind, not_before, due):
    text = f"Task,Duration,Constraint Type,Constraint Date\na,3d,{kind},2027-03-10"
    [task] = folder(text, {"start_date": march(1)}).tasks
    assert (task.not_before, task.due) == (not_before and march(not_before), due and march(due))


def test_next_weeks_plan_needs_only_the_updated_sheet(folder):
    project = folder(
        "Status date: 8 Mar 2027\nTask,Duration,After,Owner,Actual Start,Actual Finish,Remaining\n"
        "a,2d,,Ann,2027-03-01,2027-03-03,0d\nb,3d,a,Bo,2027-03-04,NA,2d\nc,1d,b,Ann,NA,NA,1d"
    )
    assert [row[::2] for row in solve(project).schedule] == [("b", 40), ("c", 56)]


def test_dates_are_evidence(folder):
    rows = "ID,Task,Duration,Start,Finish,Predecessors\n2,a,1d,2027-03-01,2027-03-01,\n"
    project = folder(rows + "3,b,1d,2027-03-02,2027-03-02,1\n1,c,1d,2027-03-03,2027-03-03,2")
    assert [task.predecessors for task in project.tasks] == [(), ("2",), ("3",)]
    assert len(folder("Task,Duration,Start,Finish\na,9d,2027-03-01,2027-03-09").calendar.days) == 7
    assert len(folder("Task,Duration,Start,Finish\na,8d,2027-03-01,2027-03-09").calendar.days) == 6
    text = "Task,Start,Finish\na,2027-03-01,2027-03-02\nb,2027-03-09,2027-03-09"
    assert [solve(folder(text, {"free_dates": free})).duration for free in (False, True)] == [
        56,
        16,
    ]


@pytest.mark.parametrize(
    ("second", "first_line", "cause"),
    [
        ("b,5d,2027-03-01,2027-03-05,,Ann", "5 working days later", "most of all Ann"),
        ("b,1d,2027-03-15,2027-03-15,a,Bo", "5 working days earlier", "5 working days before b"),
        ("b,9d,2027-03-08,2027-03-16,a,Bo", "2 working days later", "weekends"),
        ("b,2d,2027-03-08,2027-03-09,a,Bo", "as this plan does", None),
    ],
)
def test_the_plan_is_held_against_the_files_dates(folder, second, first_line, cause):
    text = f"Task,Duration,Start,Finish,After,Owner\na,5d,2027-03-01,2027-03-05,,Ann\n{second}"
    project = folder(text, calendar="days\nMon-Fri")
    line, *more = against_the_file(solve(project).schedule)
    assert first_line in line and [cause in each for each in more] == [True] * bool(cause)


@pytest.mark.parametrize(
    "other", ["T. Marlick", "Marlick Tove", "Tove", "Tove Marlik", "Tové Marlick"]
)
def test_names_that_look_like_one_person(folder, other):
    folder(f"Task,Hours,Owner\na,1,Tove Marlick\nb,1,{other}\nc,1,Fitter 1\nd,1,Fitter 2")
    [note] = folder.notes
    assert note.endswith(f"'Tove Marlick' and {other!r}")


def test_people_who_are_missing(folder):
    assert solve(folder("Task,Hours,After\na,3,\nb,4,\nc,1,b")).duration == 5
    assert "links alone" in folder.notes[0]
    project = folder(LIST + "\nC,Rake,1d,\nD,Done,0d,")
    assert folder.notes[0].endswith("go to anyone: C Rake") and project.tasks[-1].people == 0


def test_links_pass_through_an_inactive_task(folder):
    project = folder("Task,Hours,After,Active\na,1,,Yes\nb,1,a,No\nc,1,bFS+2h,Yes")
    assert project.tasks[-1].predecessors == (Link("a", "FS", 2),)


def test_notes_are_grouped_and_those_that_change_the_plan_come_first(folder):
    folder(
        "Task,Duration,Effort,Owner\nz,0.001h,,Ann" + "".join(f"\nt{i},1d,3d,Ann" for i in range(9))
    )
    assert len(folder.notes) == 2
    assert "effort of task t0" in folder.notes[0] and "8 more like it" in folder.notes[0]
