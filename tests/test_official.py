"""Real instances and users' files. These tests skip where the files are not at hand."""

import csv

import pytest

from gpu_aco import InputError, Notice, Settings, grid, read, run_study, validate
from gpu_aco.bounds.paper import Bounds
from gpu_aco.project.project import paper_problem_of
from gpu_aco.report.paper import paper_figure

pytestmark = pytest.mark.filterwarnings("ignore:.*declares")


def test_all_load_with_sound_bounds(shared):
    with (shared / "reference/durations.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(list(shared.glob("imopse/*/*.def")))
    for row in rows:
        problem = paper_problem_of(read(shared / "imopse" / row["set"] / f"{row['instance']}.def"))
        assert problem.least_cost / problem.units.scale == float(row["min_cost"])
        assert int(row["window_bound"]) <= Bounds(problem).duration <= int(row["best_known"]), row


@pytest.mark.parametrize(
    ("name", "hours", "cost"),
    [
        ("milestone", 10, 300),
        ("one_task", 5, 50),
        ("later_predecessor", 9, 170),
        ("equal_salaries", 5, 100),
        ("two_skills", 8, 300),
    ],
)
def test_awkward_inputs(shared, name, hours, cost):
    short, cheap = run_study(
        shared / f"inputs/{name}.def", grid(mode=["duration", "cost"])
    ).summary()
    assert (short["best_duration"], cheap["best_cost"]) == (hours, cost)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("duplicate_id", r"line \d+: task 2 .*line \d+"),
        ("cycle", "cycle"),
        ("nobody_able", r"task 2 needs Q\d at level \d"),
        ("unknown_predecessor", "task 2 .* 8"),
        ("public/extra_columns", r"line \d+: .* no predecessor"),
    ],
)
def test_refused_inputs(shared, name, message):
    with pytest.raises(InputError, match=message):
        read(shared / f"inputs/{name}.def")


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("gapped_ids.def", "100_5_20_9_D3"),
        ("crlf.txt", "200_20_55_9"),
        ("spaces_only.def", "100_20_22_15"),
    ],
)
def test_published_figures_match_by_content(shared, name, twin):
    paths = shared / "inputs/public" / name, shared / f"imopse/d36/{twin}.def"
    first, second = (paper_problem_of(read(path)).fingerprint for path in paths)
    assert first == second
    assert paper_figure(first, Settings(), "best")


def test_users_schedules(shared):
    public, official = shared / "inputs/public", shared / "imopse"
    verdict = validate(official / "d36/100_10_26_15.def", public / "100_10_26_15.sol")
    assert (verdict.feasible, verdict.duration, verdict.cost) == (True, 234, 129904.8)
    verdict = validate(public / "gapped_ids.def", public / "gapped_ids.sol")
    assert (verdict.feasible, verdict.duration, verdict.cost) == (True, 392, 41603.5)
    with pytest.raises(InputError, match="IDs do not match"):
        validate(official / "d36/100_5_20_9_D3.def", public / "gapped_ids.sol")
    with pytest.warns(Notice, match="hour 1"):
        verdict = validate(official / "Small/10_7_10_7.def", public / "starts_at_one.sol")
    assert (verdict.feasible, verdict.duration, verdict.cost) == (True, 104, 13457.0)
    with pytest.warns(Notice, match="hour 1"):
        violations = validate(public / "gapped_ids.def", public / "wrong_skill.sol").violations
    assert [text[:23] for text in violations if "lacks" in text] == [
        "task 2 is on resource 1",
        "task 4 is on resource 1",
    ]
