"""Microsoft Project XML in and out, MPXJ, calendars, and the field's benchmark formats."""

import signal
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime, timedelta
from xml.etree import ElementTree

import icalendar
import pytest
from helpers import BENCHMARKS, CAFE, HOSTILE, NAMES, posix_only

from gpu_aco import Calendar, InputError, Link, Project, Resource, Task, read, solve, write
from gpu_aco.formats.project_xml.mpxj import started_java
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.bars import bars_of
from gpu_aco.schedule.dated import dated_rows

pytestmark = pytest.mark.filterwarnings("ignore::gpu_aco.Notice")
MIXED = Project(
    [
        Task("a", 12.5, people=2, due=date(2027, 3, 5)),
        Task("b", 6, {}, [Link("a", "SS", 3)], assigned=["half, [x]"]),
        Task("c", 9, {}, [Link("a", "FS", -2)], people=0),
        Task("d", 8, {}, [Link("c", "FF", 4)], assigned=["full"], done=0.25),
        Task("e", 3, done=1),
    ],
    [
        Resource("full", 10, away=[(2, 5), date(2027, 3, 4)]),
        Resource("half, [x]", 20, hours_a_day=4, days=["Mon", "Tue", "Thu"]),
    ],
    calendar=Calendar(date(2027, 3, 1), holidays=[date(2027, 3, 3)]),
)
XML = """<Project xmlns="http://schemas.microsoft.com/project">
<StartDate>2027-03-01T08:00:00</StartDate><Tasks>
<Task><UID>5</UID><ID>1</ID><Name>Phase</Name><OutlineLevel>1</OutlineLevel></Task>
<Task><UID>6</UID><ID>2</ID><OutlineLevel>2</OutlineLevel><Duration>PT16H0M0S</Duration>
 <PercentComplete>50</PercentComplete><ConstraintType>4</ConstraintType>
 <ConstraintDate>2027-03-02T13:00:00</ConstraintDate><FixedCost>100</FixedCost></Task>
<Task><UID>7</UID><ID>3</ID><OutlineLevel>1</OutlineLevel><Duration>PT8H0M0S</Duration>
 <Deadline>2027-03-05T17:00:00</Deadline>
 <PredecessorLink><PredecessorUID>6</PredecessorUID><Type>3</Type><LinkLag>1200</LinkLag>
 </PredecessorLink></Task></Tasks>
<Resources><Resource><UID>1</UID><Name>p</Name><Group>Fitters</Group></Resource>
<Resource><UID>2</UID><Name>q</Name><Group>Fitters</Group></Resource></Resources>
<Assignments><Assignment><TaskUID>6</TaskUID><ResourceUID>1</ResourceUID></Assignment>
<Assignment><TaskUID>7</TaskUID><ResourceUID>1</ResourceUID></Assignment></Assignments></Project>"""


def written(project, path):
    write(schedule := solve(project, time_limit=0.3, exact=False).schedule, path)
    return schedule


@pytest.fixture
def java(tmp_path):
    try:
        return started_java(tmp_path)
    except InputError:
        pytest.skip("needs the mpxj extra, and Java")


def test_reading_project_xml(tmp_path):
    (path := tmp_path / "p.xml").write_text(XML)
    project = read(path)
    assert project.tasks[1:] == (
        Task("2", 16, assigned=["p"], not_before=12, done=0.5, parent="1"),
        Task("3", 8, {}, [Link("2", "SS", 2)], assigned=["p"], due=date(2027, 3, 5)),
    )
    assert project.ignored == ("the fixed cost of task 2",)
    # From hour 12, one person does 8 and 8 hours; with two, the second starts 2 hours in.
    assert (solve(project).duration, solve(read(path, reassign=True)).duration) == (28, 22)


@pytest.mark.parametrize("encoding", ["UTF-16", "Shift_JIS", "GBK"])
def test_the_declared_encoding(tmp_path, encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + XML.replace("Phase", "設計")
    (tmp_path / "p.xml").write_bytes(text.encode(encoding))
    assert read(tmp_path / "p.xml").tasks[0].name == "設計"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("PT8H0M0S", "a day", "line 7: Duration must read"),
        ("<Project ", '<!DOCTYPE p [<!ENTITY a "b">]><Project ', "DOCTYPE"),
        ("</Tasks>", "", "not sound XML"),
        ("UID>6</Pred", "UID>66</Pred", "line 9: task 3 has an unknown predecessor"),
    ],
)
def test_faults_in_project_xml(tmp_path, old, new, cause):
    (path := tmp_path / "p.xml").write_text(XML.replace(old, new))
    with pytest.raises(InputError, match=cause):
        read(path)


@pytest.mark.parametrize("project", [MIXED, CAFE], ids=["mixed", "cafe"])
def test_our_xml_reads_back_as_the_same_plan(tmp_path, project):
    schedule = written(project, path := tmp_path / "plan.xml")
    back = solve(path).schedule
    assert (back.duration, back.cost, back.lateness) == (
        schedule.duration,
        schedule.cost,
        schedule.lateness,
    )
    assert back.project.ignored == ()
    root = ElementTree.parse(path).getroot()
    assert root.findtext("{*}CurrencyCode") and {e.text for e in root.findall(".//{*}Manual")} == {
        "0"
    }
    assert set(",[]").isdisjoint("".join(e.text for e in root.findall(".//{*}Resource/{*}Name")))


@pytest.mark.parametrize("project", [MIXED, CAFE], ids=["mixed", "cafe"])
def test_mpxj_reschedules_our_xml_to_our_dates(tmp_path, java, project):
    schedule = written(project, path := tmp_path / "plan.xml")
    theirs = java.JClass("org.mpxj.reader.UniversalProjectReader")().read(str(path))
    java.JClass("org.mpxj.cpm.MicrosoftScheduler")().schedule(
        theirs, theirs.getProjectProperties().getStartDate()
    )
    dates = expansion_of(schedule.project).dates
    for uid, bar in enumerate(bars_of(schedule), 1):
        task = theirs.getTaskByUniqueID(java.JClass("java.lang.Integer")(uid))
        start, finish = (
            datetime.fromisoformat(str(t)) for t in (task.getEarlyStart(), task.getEarlyFinish())
        )
        if bar.is_planned:
            assert finish == dates.moment(bar.finish, ending=True), bar.task
            assert start == dates.moment(bar.start, ending=not bar.minutes) or bar.task.done, (
                bar.task
            )


def test_other_tools_files_through_mpxj(tmp_path, java):
    (tmp_path / "p.xml").write_text(XML)
    theirs = java.JClass("org.mpxj.reader.UniversalProjectReader")().read(str(tmp_path / "p.xml"))
    java.JClass("org.mpxj.mpx.MPXWriter")().write(theirs, str(tmp_path / "p.mpx"))
    assert [task.hours for task in read(tmp_path / "p.mpx").tasks] == [0, 16, 8]
    (tmp_path / "junk.mpp").write_bytes(bytes(range(256)) * 4)
    with pytest.raises(InputError, match=r"junk\.mpp: MPXJ"):
        read(tmp_path / "junk.mpp")


def test_without_mpxj_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "mpxj", None)
    (tmp_path / "p.gan").write_text("<project/>")
    with pytest.raises(InputError, match=r"\[mpxj\]"):
        read(tmp_path / "p.gan")


def test_a_calendar_has_an_event_for_each_task(tmp_path):
    schedule = written(replace(HOSTILE, calendar=MIXED.calendar), path := tmp_path / "plan.ics")
    events = {
        str(e["summary"]): e for e in icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    }
    for row in dated_rows(schedule):
        event = events.pop(f"{row['task']} ({row['resource']})")
        assert (str(event.start), str(event.end - timedelta(1))) == (
            row["starts_on"],
            row["ends_on"],
        )
    assert not events and len(list(schedule)) == len(NAMES)


@pytest.mark.parametrize("name", BENCHMARKS)
def test_benchmark_formats(tmp_path, name):
    (tmp_path / name).write_text(BENCHMARKS[name])
    project = read(tmp_path / name)
    assert [(t.id, t.hours, t.people) for t in project.tasks] == [
        ("1", 0, 0),
        ("2", 3, 2),
        ("3", 4, 1),
        ("4", 0, 0),
    ]
    assert solve(project).duration == 7


@pytest.mark.parametrize(
    ("name", "hours"), [("j301_1.sm", 43), ("task_links.xml", 96), ("null_tasks.xml", 75)]
)
def test_public_files(shared, native, name, hours):
    assert solve(shared / "inputs/public" / name, exact=False).duration == hours


def task_xml(uid, more):
    return f"<Task><UID>{uid}</UID><ID>{uid}</ID><Duration>PT16H0M0S</Duration>{more}</Task>"


def after(uid):
    return f"<PredecessorLink><PredecessorUID>{uid}</PredecessorUID></PredecessorLink>"


def project_xml(path, *tasks, head=""):
    head += "<StartDate>2027-03-01T08:00:00</StartDate>"
    path.write_text(f"<Project>{head}<Tasks>{''.join(tasks)}</Tasks></Project>")
    return read(path)


def test_a_project_file_under_way(tmp_path):
    began = "<ActualStart>2027-03-01T08:00:00</ActualStart>"
    project = project_xml(
        tmp_path / "p.xml",
        task_xml(1, began + "<ActualFinish>2027-03-02T17:00:00</ActualFinish>"),
        task_xml(2, began + "<RemainingDuration>PT4H0M0S</RemainingDuration>"),
        task_xml(3, "<Active>0</Active>" + after(2)),
        task_xml(4, after(3)),
        task_xml(5, "<ExternalTask>1</ExternalTask><Start>2027-03-15T08:00:00</Start>"),
        head="<StatusDate>2027-03-05T17:00:00</StatusDate>",
    )
    assert [row[::2] for row in solve(project).schedule] == [("2", 40), ("4", 44), ("5", 80)]


def test_elements_that_no_reader_took_are_named(tmp_path):
    span = "<Start>2027-03-01T08:00:00</Start><Finish>2027-03-05T17:00:00</Finish>"
    more = "<Priority>900</Priority><Unheard>1</Unheard><Zero>0</Zero><Notes>x</Notes>"
    assert project_xml(tmp_path / "p.xml", task_xml(1, span + more)).ignored == (
        "the split of task 1, which is planned in one piece",
        "the element Priority of 1 task",
        "the element Unheard of 1 task",
    )


@pytest.mark.parametrize(("encoding", "given"), [("utf-8", None), ("cp1250", "cp1250")])
def test_an_xer_with_two_projects(java, tmp_path, encoding, given):
    tables = {
        "PROJECT": "proj_id,proj_short_name,plan_start_date,export_flag 1,ONE,2027-03-01_08:00,Y 2,TWO,2027-03-01_08:00,Y",  # noqa: E501
        "TASK": "task_id,proj_id,task_code,task_name,task_type,target_drtn_hr_cnt,remain_drtn_hr_cnt 1,1,A10,Łódź,TT_Task,8,8",  # noqa: E501
    }  # fmt: skip
    lines = ["ERMHDR\t19.12\t2027-03-01\tProject\tx\tx\tx\tx\tUSD"]
    for name, text in tables.items():
        header, *rows = text.replace(",", "\t").split(" ")
        lines += [f"%T\t{name}", f"%F\t{header}", *(f"%R\t{r.replace('_08', ' 08')}" for r in rows)]
    (path := tmp_path / "p.xer").write_bytes("\n".join([*lines, "%E"]).encode(encoding))
    project = read(path, encoding=given)
    assert (project.tasks[-1].uid, project.tasks[-1].name) == ("A10", "Łódź")
    assert any("further project" in what for what in project.ignored)


@posix_only
def test_sigterm_after_java_has_started_ends_the_process_plainly(java):
    script = (
        "import os, signal, time; from gpu_aco.formats.project_xml.mpxj import started_java; "
        "started_java(None); os.kill(os.getpid(), signal.SIGTERM); time.sleep(30)"
    )
    assert subprocess.run([sys.executable, "-c", script], timeout=60).returncode == -signal.SIGTERM


def test_an_event_keeps_its_identifier_and_a_task_that_is_gone_is_cancelled(tmp_path):
    def events(name, tasks, out, **options):
        project = Project(tasks, [Resource("p")], name, calendar=MIXED.calendar)
        write(found := solve(project, **options), tmp_path / out)
        listed = icalendar.Calendar.from_ical((tmp_path / out).read_text()).walk("VEVENT")
        return found.schedule, {str(each["uid"]): each.get("status") for each in listed}

    dig, fill = Task("1", 8, name="Dig"), Task("2", 8, name="Fill")
    old, first = events("week1", [dig, fill], "a.ics")
    assert events("week2", [dig, fill], "b.ics")[1] == first
    assert not events("other", [replace(dig, name="Bake")], "c.ics")[1].keys() & first
    for out, options in (("a.ics", {}), ("new.ics", {"start": old})):
        later = events("week2", [dig], out, **options)[1]
        assert later == dict(zip(first, [None, "CANCELLED"], strict=True))
