"""The .def and .sol formats, and the check of a schedule."""

import numpy as np
import pytest
from helpers import DATA, projects
from hypothesis import given

from gpu_aco import Error, InputError, Notice, generate, read, run_study, validate, write
from gpu_aco.check.paper import PaperChecker
from gpu_aco.generator.projects import PAPER_SHAPES

STAFF = "ResourceID Salary Skills\n1 10.5 Q0: 1 Q1: 1\n2 30 Q1: 2\n"
HEADER = "Hour \t Resource assignments (resource ID - task ID) \n"


@pytest.fixture
def save(tmp_path):
    def save(text, name="p.def"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def tasks(rows):
    return f"{STAFF}TaskID Duration Skill Predecessor IDs\n{rows}\n"


def test_rows_decide(save):
    project = read(save("Tasks: 1\n" + tasks("go 4 Q0: 1 Q1: 0 90\n90 0 Q1: 2")))
    first, second = project.tasks
    assert (first.id, first.hours, first.skills) == ("go", 4, {"Q0": 1, "Q1": 0})
    assert (first.predecessors, second.hours) == (("90",), 0)
    assert [str(resource.salary) for resource in project.resources] == ["10.5", "30"]


def test_fewer_rows_than_declared_draw_a_warning(save):
    with pytest.warns(Notice, match="line 1: declares 3 tasks, but the file holds 1"):
        read(save("Tasks: 3\n" + tasks("1 4 Q0: 1")))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("7 1 Q0: 0\n7 2 Q0: 0", "line 6: task 7 is defined twice .*line 5"),
        ("1 1 Q0: 0\n2 1 Q0: 0 3\n3 1 Q0: 0 2\n4 1 Q0: 0 3", "cycle .* tasks 2, 3$"),
        ("1 1 Q0: 0 1", "cycle .* tasks 1$"),
        ("1 1 Q1: 3", "line 5: task 1 needs Q1 at level 3, which no resource has"),
        ("1 1 Q0: 1 Q1: 2", "no one resource has all"),
        ("1 1 Q0: 0 8", "line 5: task 1 has an unknown predecessor 8"),
        ("1 6 2 Q0: 0", "line 5: '2' stands between"),
        ("1 -6 Q0: 0", "line 5: task 1: hours must be"),
        ("1 1.001 Q0: 0", "line 5: .* whole number of minutes"),
        ("1 nan Q0: 0", "line 5: duration must be a number"),
        ("1 4", "line 5: task 1 needs a skill"),
        ("", "p.def: the project has no tasks"),
    ],
)
def test_refusals_name_line_and_cause(save, rows, message):
    with pytest.raises(InputError, match=message):
        read(save(tasks(rows)))


def test_every_violation_is_listed(save):
    project = read(save(tasks("1 4 Q0: 1\n2 2 Q1: 0 1\n3 3 Q1: 0\n4 1 Q1: 0")))
    verdict = validate(project, save(HEADER + "0 2-1\n3 2-2 1-3\n9 1-3\n", "s.sol"))
    expected = ["3 is scheduled twice", "4 is not scheduled", "lacks skill Q0 at level 1"]
    expected += ["before its predecessor 1 ends at hour 4", "task 1 overlaps task 2"]
    assert not verdict.feasible
    assert all(part in text for part, text in zip(expected, verdict.violations, strict=True))


def test_sol_forms(save):
    project = read(save(tasks("1 4 Q0: 1\n2 2 Q1: 0 1\n3 3 Q1: 0")))
    plain = save(HEADER + "0 1-1 2-3\n4 2-2\n", "a.sol")
    verdict = validate(project, plain)
    assert (verdict.feasible, verdict.duration, verdict.cost) == (True, 6, 4 * 10.5 + 5 * 30)
    write(verdict.schedule, plain.with_name("b.sol"))
    assert plain.with_name("b.sol").read_bytes() == plain.read_bytes()
    assert validate(project, save("Time;Pairs\n1;1-1;2-3\n5;2-2\n", "c.sol")).duration == 6
    with pytest.warns(Notice, match="counts from hour 1"):
        assert validate(project, save(HEADER + "1 1-1 2-3\n5 2-2\n", "d.sol")).duration == 6
    with pytest.raises(InputError, match=r"line 3: .*unknown tasks 9; missing tasks 2"):
        validate(project, save(HEADER + "0 1-1 2-3\n4 2-9\n", "e.sol"))


@pytest.mark.parametrize(
    ("assignment", "starts"),
    [([1, 1, 0, 1], [7, 0, 11, 2]), ([0, 1, 0, 1], [0, 0, 4, 1]), ([0, 0, 0, 1], [0, 3, 6, 6])],
    ids=["skill", "precedence", "overlap"],
)
def test_the_check_can_fail(small, assignment, starts):
    good = [0, 1, 0, 1], [0, 0, 4, 2]
    PaperChecker(small.tasks, small.resources).verify(np.array([good[0]]), np.array([good[1]]))
    with pytest.raises(Error, match="failed the check"):
        PaperChecker(small.tasks, small.resources).verify(
            np.array([good[0], assignment]), np.array([good[1], starts])
        )


@given(projects())
def test_schedules_read_back(tmp_path, project):
    study = run_study(project, repeats=1)
    schedule = study.schedule(study.summary()[0])
    write(schedule, tmp_path / "s.sol")
    assert list(validate(project, tmp_path / "s.sol").schedule) == list(schedule)


def test_data_is_what_the_generator_makes():
    assert len(list(DATA.glob("*.def"))) == len(PAPER_SHAPES) == 36
    for shape in PAPER_SHAPES:
        project = generate(*shape)
        assert read(DATA / f"{project.name}.def") == project
        relations = sum(len(task.predecessors) for task in project.tasks)
        skills = {skill for resource in project.resources for skill in resource.skills}
        assert (len(project.tasks), len(project.resources), relations, len(skills)) == shape
    assert generate(9, 3, seed=1) != generate(9, 3, seed=2)
