"""Past a limit comes a clear refusal, in little memory. Just within one, results are exact."""

import zipfile

import pytest
from helpers import assert_feasible, posix_only

from gpu_aco import InputError, Project, Resource, Task, front, grid, run_study, solve, write
from gpu_aco.model import limits

HEAD = "ResourceID Salary Skills\n{}\nTaskID Duration Skill Predecessor IDs\n{}\n"


def text(tasks=1, resources=1, hours=1, salary=1):
    return HEAD.format(
        "\n".join(f"{i} {salary} Q0: 0" for i in range(resources)),
        "\n".join(f"{i} {hours} Q0: 0" for i in range(tasks)),
    )


@pytest.fixture
def refusal(cli):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    def run(*words):
        [line] = cli(*words, code=2, preexec_fn=cap).stderr.splitlines()
        return line

    return run


@posix_only
@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({"tasks": 1_000_000}, "line 100004: more than the limit of 100,000 tasks"),
        ({"resources": 50_000}, "line 2002: more than the limit of 2,000 resources"),
        ({"tasks": 20_000, "resources": 2000}, "tasks × resources is over the limit"),
        ({"hours": 2**31}, "line 4: task 0: hours must be a number from 0 to 1,000,000"),
        ({"tasks": 201, "hours": 10**6}, "hours add up to more than 200,000,000"),
        ({"salary": "1e300"}, "line 2: resource 0: salary must be a number from 0"),
        ({"tasks": 10, "hours": 10**6, "salary": 10**9}, "costs would need over 15 digits"),
    ],
)
def test_projects(refusal, tmp_path, shape, message):
    (tmp_path / "p.def").write_text(text(**shape))
    assert message in refusal("solve", "p.def")


@posix_only
def test_files(refusal, tmp_path):
    with (tmp_path / "huge.def").open("wb") as file:
        file.truncate(2**31)
    assert "larger than the limit of 32 MiB" in refusal("info", "huge.def")
    assert "larger than the limit" in refusal("info", "/dev/zero")
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet", bytes(5 * limits.FILE_BYTES))
    assert "unpacks to more than" in refusal("info", "bomb.xlsx")
    (tmp_path / "deep.json").write_text("[" * 100_000)
    assert "nested too deeply" in refusal("info", "deep.json")


@posix_only
@pytest.mark.parametrize(
    ("name", "piece", "count"),
    [
        ("s.json", "{},", 10**6),
        ("s.json", "[],", 10**7),
        ("s.sol", "0 0-0\n", 10**6),
        ("s.sol", "0-0 ", 8 * 10**6),
        ("s.csv", ",", 3 * 10**7),
        ("s.csv", "\n", 3 * 10**7),
    ],
)
def test_files_of_tiny_fields(refusal, tmp_path, name, piece, count):
    (tmp_path / "p.def").write_text(text())
    (tmp_path / name).write_text(("[" if name == "s.json" else "0") + piece * count)
    assert "more than the limit" in refusal("validate", "p.def", name)


@posix_only
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--ants 100000", "ants must be a whole number from 1 to 4,096"),
        ("--ants 4096", "× 2,000 tasks is over the limit"),
        ("--repeats 1000000000", "repeats must be a whole number from 1 to 1,000,000"),
        ("--repeats 1000000 --seed 0,1,2,3,4,5,6,7,8,9,10", "from 1 to 10,000,000 runs"),
    ],
)
def test_parameters(refusal, tmp_path, words, message):
    (tmp_path / "p.def").write_text(text(tasks=2000))
    assert message in refusal("run", "--instances", "p.def", *words.split())
    assert "tasks must be" in refusal("generate", "--tasks", 10**9, "--out", "g.def")


def test_the_most_hours_and_the_highest_costs_stay_exact(native):
    tasks = [Task(str(i), 10**6, {}, [str(i - 1)] * (i > 0)) for i in range(200)]
    project = Project(tasks, [Resource("x", 45_000_000), Resource("y", 44_999_999)])
    exact = limits.TOTAL_HOURS, limits.TOTAL_HOURS * 44_999_999
    methods = grid(method=["hantco", "hantco-ls", "tabu"], mode="cost", rule="auto", patience=3)
    for row in run_study(project, methods, repeats=2).summary():
        assert (row["best_duration"], row["best_cost"]) == exact
    assert (front(project).points[0].duration, solve(project, deadline=10**12).cost) == exact


@pytest.mark.parametrize(("hours", "salary"), [(0, 5), (3, 0), (0, 0)])
def test_nothing_to_do_or_nothing_to_pay(backend, tmp_path, hours, salary):
    project = Project([Task("a", hours), Task("b", hours, {}, ["a"])], [Resource("x", salary)])
    methods = ["hantco", "aco", "tabu", "ea", *["hantco-ls"] * bool(backend.searchers)]
    settings = grid(method=methods, weight=[0, 0.5, 1], update="diff", beta=1, patience=2)
    study = run_study(project, settings, repeats=2, backend=backend.name)
    assert {(r["best_duration"], r["best_cost"], r["optimal"]) for r in study.summary()} == {
        (2 * hours, 0, True)
    }
    if backend.searchers:
        assert_feasible(project, solve(project, budget=0).schedule)
        for what in (study, front(project)):
            write(what, tmp_path / "page.html")


@pytest.mark.parametrize(
    "make",
    [
        lambda: Task("a", 1.001),
        lambda: Task("a", 1, ["code"]),
        lambda: Task("a", 1, {}, None),
        lambda: Task("a", 1, {}, "b"),
        lambda: Resource("x", float("nan")),
        lambda: Project(["a"], [Resource("x", 1)]),
        lambda: Project([Resource("x", 1)], [Task("a", 1)]),
    ],
)
def test_a_project_built_wrongly_in_python(make):
    with pytest.raises(InputError):
        make()
