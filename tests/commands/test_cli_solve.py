"""`solve`, `front` and `info`, and Ctrl-C, as a user meets them."""

import csv
import json
import os
import signal
import subprocess
import sys

import pytest
from helpers import DATA, WEBSHOP, assert_feasible, posix_only

from gpu_aco import generate, open_study, read, validate, write

pytestmark = pytest.mark.usefixtures("native")

# Runs the command, and presses Ctrl-C as the backend hands over its nth results.
INTERRUPTED = """
import signal, sys
from gpu_aco import cli
from gpu_aco.backends.native.backend import NativeBackend
run, left = NativeBackend.run, int(sys.argv.pop(1))
def interrupted(*arguments):
    global left
    if not left:
        signal.raise_signal(signal.SIGINT)
    for results in run(*arguments):
        if not (left := left - 1):
            signal.raise_signal(signal.SIGINT)
        yield results
NativeBackend.run = interrupted
signal.signal(signal.SIGINT, signal.default_int_handler)
cli.main()
"""


@pytest.fixture
def interrupt(tmp_path):
    write(generate(150, 8, 700), tmp_path / "p.def")

    def run(nth, words):
        command = [sys.executable, "-c", INTERRUPTED, str(nth), *words.split(), "--backend=native"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=100)
        assert (done.returncode, "Traceback" in done.stderr) == (128 + signal.SIGINT, False)
        return done

    return run


def test_solve(cli):
    lines = cli("solve", WEBSHOP).stdout.splitlines()
    headline = lines.index("webshop: 176 hours (22.0 days), cost 30834.0")
    assert lines[headline + 1] == "No plan can be shorter."
    assert lines[-2] == "Lower bound on duration: 176 hours. Gap: 0%, proven optimal by the bound."
    assert max(map(len, lines)) <= 80
    found = json.loads(cli("solve", WEBSHOP, "--deadline", 200, "--json").stdout)
    assert found["lower_bound"] == 176 <= found["duration"] <= 200
    assert found["bound"] <= found["cost"] < 30834
    assert_feasible(read(WEBSHOP), [list(row.values()) for row in found["schedule"]])


@pytest.mark.parametrize("extension", ["sol", "csv", "json", "xlsx"])
def test_a_plan_is_written_checked_and_started_from(cli, extension):
    cli("solve", WEBSHOP, "--out", plan := f"new/plan.{extension}")
    assert cli("validate", WEBSHOP, plan).stdout == "feasible: 176 hours, cost 30834.0\n"
    again = cli("solve", WEBSHOP, "--start", plan, "--time-limit", 0.001, "--json").stdout
    assert json.loads(again)["cost"] == 30834


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("--deadline 6", 1, "the lower bound is 7"),
        ("--budget 1", 1, "the least cost is 240.0"),
        ("--budget nan", 2, "budget must be"),
        ("--out p.json/plan.csv", 2, "cannot write there"),
        ("--out p.json", 2, "would overwrite the project"),
        ("--out plan.doc", 2, "a schedule is written as .sol, .csv"),
        ("--out s.xml --start-date 1/2/2027", 2, "could be 2027-02-01 or 2027-01-02"),
        ("--start gone.sol", 2, "gone.sol: cannot be read"),
    ],
)
def test_refusals_come_before_the_work(cli, tmp_path, small, words, code, message):
    write(small, tmp_path / "p.json")
    done = cli("solve", "p.json", *words.split(), code=code)
    assert (done.stdout, message in done.stderr) == ("", True)


def test_front(cli, tmp_path):
    points = json.loads(cli("front", WEBSHOP, "--time-limit", 1, "--out", "f", "--json").stdout)
    with (tmp_path / "f/front.csv").open() as file:
        for point, row in zip(points["points"], csv.DictReader(file), strict=True):
            assert_feasible(read(WEBSHOP), [list(each.values()) for each in point["schedule"]])
            verdict = validate(WEBSHOP, tmp_path / "f" / row["schedule"])
            assert (verdict.duration, verdict.cost) == (point["duration"], float(row["cost"]))
    assert (tmp_path / "f/front.png").read_bytes().startswith(b"\x89PNG")
    shown = cli("front", DATA / "gen_100_5_20_9.def", "--time-limit", 1).stdout
    assert all(word in shown for word in ("shortest", "knee", "cheapest", "Hypervolume"))


@pytest.mark.parametrize("command", ["solve --mode balanced --out s.sol", "front --out f"])
def test_ctrl_c_gives_the_best_so_far(interrupt, tmp_path, command):
    assert json.loads(interrupt(0, f"{command} p.def --time-limit 999 --json").stdout)[
        "interrupted"
    ]
    assert validate(tmp_path / "p.def", next(tmp_path.rglob("*.sol"))).feasible


def test_ctrl_c_keeps_a_studys_batches(interrupt, tmp_path):
    done = interrupt(3, "run --instances p.def --seed 1,2,3,4 --repeats 5 --out o")
    assert "finished batches are saved" in done.stderr
    assert len(open_study(tmp_path / "o").runs()) == 10


@posix_only
def test_a_terminal_gets_a_progress_bar():
    import pty

    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "gpu_aco", "run", "--instances", WEBSHOP, "--json"]
    env = os.environ | {"TERM": "xterm"}
    output = subprocess.check_output(command, stderr=theirs, env=env, timeout=100)
    assert b"10/10" in b"".join(_drained(ours, theirs))
    assert len(json.loads(output)["runs"]) == 10


def _drained(ours, theirs):
    os.write(theirs, b"\0")
    while b"\0" not in (piece := os.read(ours, 4096)):
        yield piece
    yield piece
    os.close(ours), os.close(theirs)


def test_info(cli):
    assert "lower bound    176" in cli("info", WEBSHOP).stdout
    assert cli("info", "--check").stdout.endswith("The backends agree.\n")
