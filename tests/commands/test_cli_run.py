"""`run`, `validate` and `generate`, as a user meets them."""

import csv
import json
import shutil
import subprocess
import sys

import pytest
from helpers import CAFE, DATA

from gpu_aco import write

ONE = DATA / "gen_100_5_20_9.def"
QUICK = ("--repeats", 3, "--max-iterations", 5)


def test_the_main_job(cli):
    done = cli("run", "--instances", *DATA.glob("*.def"), *QUICK)
    lines = done.stdout.splitlines()
    assert sum(line.startswith("gen_") for line in lines) == 36
    assert max(map(len, lines)) <= 80
    assert "…" not in done.stdout
    assert "\x1b" not in done.stdout + done.stderr


@pytest.mark.parametrize("instances", [DATA, DATA / "*.def"], ids=["folder", "pattern"])
def test_json_and_out(cli, tmp_path, instances):
    document = json.loads(
        cli("run", "--instances", instances, *QUICK, "--json", "--out", "o").stdout
    )
    assert (len(document["runs"]), len(document["summary"])) == (108, 36)
    summary = next(row for row in document["summary"] if row["instance"] == ONE.stem)
    own = [(r["duration"], r["cost"]) for r in document["runs"] if r["instance"] == ONE.stem]
    assert (summary["best_duration"], summary["best_cost"]) == min(own)
    assert summary["mean_duration"] == pytest.approx(sum(hours for hours, _ in own) / 3)
    with (tmp_path / "o/runs.csv").open() as file:
        stored = [{key: str(value) for key, value in run.items()} for run in document["runs"]]
        assert list(csv.DictReader(file)) == stored
    [best] = tmp_path.glob(f"o/best/{ONE.stem}.*")
    verdict = json.loads(cli("validate", ONE, best, "--json").stdout)
    assert verdict == {
        "feasible": True,
        "duration": min(own)[0],
        "cost": min(own)[1],
        "violations": [],
        "lateness": 0,
        "late": {},
        "ignored": [],
    }


def test_lists_are_crossed(cli):
    lists = "--method", "aco,heuristic", "--mode", "cost", "--weight", "0.3", "--update", "all,diff"
    summary = json.loads(cli("run", "--instances", ONE, *QUICK, *lists, "--json").stdout)["summary"]
    assert [(row["method"], row["mode"], row["update"]) for row in summary] == [
        *(("aco", mode, update) for mode in ("cost", "w=0.3") for update in ("all", "diff")),
        ("heuristic", "cost", None),
        ("heuristic", "w=0.3", None),
    ]


def test_stems_that_collide_are_made_unique(cli, tmp_path):
    shutil.copy(DATA / "gen_100_5_22_15.def", tmp_path / ONE.name)
    summary = json.loads(cli("run", "--instances", ONE, ONE.name, *QUICK, "--json").stdout)[
        "summary"
    ]
    assert [row["instance"] for row in summary] == [ONE.stem, ONE.stem + "~2"]


def test_all_bad_files_are_reported_before_any_work(cli, tmp_path):
    (tmp_path / "empty.def").touch()
    done = cli("run", "--instances", ONE, "empty.def", "gone.def", "no*.def", "--out", "o", code=2)
    assert [line.split(":")[1] for line in done.stderr.splitlines()] == [
        " empty.def",
        " gone.def",
        " no*.def",
    ]
    assert not (tmp_path / "o").exists()


@pytest.mark.parametrize(
    "flag",
    [
        "alpha=nan",
        "evaporation=1.5",
        "ants=0",
        "ants=1e3",
        "repeats=-1",
        "weight=2",
        "method=x",
        "threads=0",
        "backend=x",
        "seed=-1",
        "time-limit=inf",
    ],
)
def test_bad_parameters_are_refused_by_name(cli, flag):
    stderr = cli("run", "--instances", ONE, f"--{flag}", code=2).stderr
    assert flag.split("=")[0].replace("-", "_") in stderr
    assert len(stderr.splitlines()) == 1


def test_an_infeasible_schedule_exits_with_1(cli, tmp_path, small):
    write(small, tmp_path / "p.json")
    (tmp_path / "s.sol").write_text("0 Bob-a Ann-b\n")
    assert len(cli("validate", "p.json", "s.sol", code=1).stdout.splitlines()) == 4


def test_generate(cli, tmp_path):
    cli("generate", "--tasks", 100, "--resources", 5, "--relations", 20, "--out", "p.def")
    assert (tmp_path / "p.def").read_bytes() == ONE.read_bytes()


def test_help_imports_nothing_heavy():
    code = "import sys, gpu_aco.cli; print({'numpy', 'rich.table', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_with_no_method_a_project_with_teams_gets_one_that_takes_it(cli, native, tmp_path):
    words = "run", "--instances", CAFE, "--repeats", 2, "--max-iterations", 1
    done = cli(*words)
    assert done.stdout.startswith("hantco-ls duration") and "the method is hantco-ls" in done.stderr
    assert "the method is" not in cli(*words, "--method", "hantco-ls").stderr
    assert "hantco knows only the paper's" in cli(*words, "--method", "hantco", code=2).stderr
    (tmp_path / "grid.toml").write_text('method = "aco"')
    assert "aco knows only the paper's" in cli(*words, "--config", "grid.toml", code=2).stderr
