"""What we write reads back as it was, whatever the IDs."""

import tempfile
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from all_rules import mixed_project
from hypothesis import given
from hypothesis import strategies as st

from gpu_aco import Calendar, Link, Project, Task, read, solve, validate, write

pytestmark = [pytest.mark.quick, pytest.mark.filterwarnings("ignore::gpu_aco.Notice")]
AWKWARD = ["1", "1.1", "1.2", "2", "Total", '"Sum"', "1-3", "2FS", "none", "-", "a, b", "[x]", "id"]
AWKWARD += ["TBD", "(1)", "=1", "3EA", "x and y", "A[50%]", "2027-03-01", "yes"]
IDS = st.lists(st.sampled_from(AWKWARD), min_size=9, max_size=9, unique=True)


@st.composite
def awkward_projects(draw):
    project = mixed_project(draw(st.integers(0, 10**4)), tasks=5, speeds=draw(st.booleans()))
    new = dict(
        zip(
            [row.id for row in (*project.tasks, *project.resources)], ids := draw(IDS), strict=False
        )
    )
    progress = st.sampled_from(
        [{}, {}, {}, {"started": 1, "remaining": 3}, {"finished": date(2027, 3, 2)}]
    )
    tasks = [
        replace(
            task,
            id=new[task.id],
            predecessors=[
                replace(link, task=new[link.task]) if isinstance(link, Link) else new[link]
                for link in task.predecessors
            ],
            assigned=[new[name] for name in task.assigned],
            hours_by={new[name]: hours for name, hours in task.hours_by.items()},
            shares={new[name]: share for name, share in task.shares.items()},
            parent=ids[-1] if index == 0 and draw(st.booleans()) else None,
            **draw(progress),
        )
        for index, task in enumerate(project.tasks)
    ]
    staff = [replace(each, id=new[each.id]) for each in project.resources]
    calendar = Calendar(
        date(2027, 3, 1), hours_a_day=4, status=draw(st.sampled_from([None, 3, date(2027, 3, 4)]))
    )
    return Project([Task(ids[-1], 0)] * bool(tasks[0].parent) + tasks, staff, calendar=calendar)


@pytest.mark.parametrize("name", ["p.json", "p.xlsx", "folder"])
@given(awkward_projects())
def test_projects(name, project):
    with tempfile.TemporaryDirectory() as folder:
        write(project, path := Path(folder, name))
        assert (again := read(path)) == project
        assert again.ignored == ()


@given(awkward_projects())
def test_plans(project):
    found = solve(project, time_limit=0.02, exact=False)
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("json", "csv", "xlsx", "sol"):
            write(found, path := Path(folder, f"plan.{kind}"))
            assert list(validate(project, path).schedule) == list(found.schedule), kind
        write(found, path := Path(folder, "plan.xml"))
        assert solve(path, time_limit=0.2, exact=False).duration == found.duration
