"""A study never loses a finished run, and a resumed one equals an unbroken one."""

import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest
from helpers import FIXTURES, assert_feasible, posix_only, whole_study

from gpu_aco import (
    InputError,
    Notice,
    Settings,
    Task,
    generate,
    grid,
    open_study,
    run_study,
    write,
)

PROJECTS = [generate(30, resources) for resources in (3, 4, 5)]
SETTINGS = grid(method=["aco", "hantco", "tabu"], max_iterations=8)
COMMAND = "run --instances in --method aco,hantco,tabu --max-iterations 8 --repeats 20 --out o"
WORDS = [*COMMAND.split(), "--threads", "1"]  # so that a batch is a case

# Runs the command, and sends itself a signal at the nth SQL statement that starts with some words.
SABOTAGE = """
import os, sqlite3, sys
from gpu_aco import cli
number, words, left = int(sys.argv.pop(1)), sys.argv.pop(1), int(sys.argv.pop(1))
connect = sqlite3.connect
def watch(statement):
    global left
    if statement.startswith(words) and not (left := left - 1):
        os.kill(os.getpid(), number)
def traced(*arguments, **options):
    db = connect(*arguments, **options)
    db.execute("PRAGMA cache_size = 1")  # so that half a transaction reaches the file
    db.set_trace_callback(watch)
    return db
sqlite3.connect = traced
cli.main()
"""


@pytest.fixture(scope="module")
def unbroken():
    return whole_study(run_study(PROJECTS, SETTINGS, repeats=20))


@pytest.fixture
def folder(tmp_path):
    for project in PROJECTS:
        write(project, tmp_path / f"in/{project.name}.json")
    return tmp_path


def stored(folder):
    with closing(sqlite3.connect(folder / "o/study.sqlite")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        if not db.execute("SELECT * FROM sqlite_master").fetchall():
            return 0
        return db.execute("SELECT count(*) FROM runs").fetchone()[0]


def first_progress(*arguments, **options):
    told = []
    run_study(*arguments, **options, progress=lambda *pair: told.append(pair))
    return told[0]


def test_only_what_is_missing_is_done(tmp_path, unbroken):
    assert first_progress(PROJECTS[:2], SETTINGS[:2], repeats=5, out=tmp_path) == (0, 20)
    assert first_progress(PROJECTS, SETTINGS, repeats=20, out=tmp_path) == (20, 180)
    assert first_progress(PROJECTS, SETTINGS, repeats=20, out=tmp_path) == (180, 180)
    assert len(run_study(PROJECTS[:1], SETTINGS[0], repeats=2, out=tmp_path).runs()) == 2
    assert whole_study(open_study(tmp_path)) == unbroken
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 181


@posix_only
@pytest.mark.parametrize(
    ("statement", "nth", "kept"),
    [
        ("CREATE TABLE runs", 1, 0),
        ("INSERT INTO instances", 2, 0),
        ("INSERT OR IGNORE INTO main.runs", 2, 20),
        ("COMMIT", 3, 0),  # after the tables and the plan, of the first batch
        ("COMMIT", 6, 60),
        ("COMMIT", 11, 160),
        ("SELECT assignment", 2, 180),
    ],
)
def test_killed_and_resumed(cli, folder, unbroken, statement, nth, kept):
    command = [sys.executable, "-c", SABOTAGE, "9", statement, str(nth), *WORDS]
    assert subprocess.run(command, cwd=folder, capture_output=True).returncode == -signal.SIGKILL
    assert stored(folder) == kept
    cli(*WORDS)
    assert whole_study(open_study(folder / "o")) == unbroken


def test_an_interruption_keeps_what_has_finished(tmp_path, unbroken):
    def interrupt(done, total):
        if done >= 60:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_study(PROJECTS, SETTINGS, repeats=20, out=tmp_path, progress=interrupt)
    assert 60 <= first_progress(PROJECTS, SETTINGS, repeats=20, out=tmp_path)[0] < 180
    assert whole_study(open_study(tmp_path)) == unbroken


@posix_only
def test_a_full_disk(cli, folder, unbroken):
    import resource

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (70_000, 70_000))

    stderr = cli(*WORDS, code=1, preexec_fn=little_room).stderr
    assert "runs saved so far are kept" in stderr
    assert 0 < stored(folder) < 180
    cli(*WORDS)
    assert whole_study(open_study(folder / "o")) == unbroken


def test_several_writers_at_once(folder, unbroken):
    command = [sys.executable, "-m", "gpu_aco", *WORDS]
    writers = [subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) for _ in range(3)]
    assert [writer.wait(120) for writer in writers] == [0, 0, 0]
    assert whole_study(open_study(folder / "o")) == unbroken


def test_a_changed_instance_is_kept_apart(tmp_path, small):
    run_study(small, repeats=2, out=tmp_path)
    longer = replace(small, tasks=[*small.tasks, Task("e", 100)])
    with pytest.warns(Notice, match="kept as small~2"):
        assert run_study(longer, repeats=2, out=tmp_path).summary()[0]["best_duration"] >= 100
    assert first_progress(small, repeats=2, out=tmp_path) == (2, 2)
    study = open_study(tmp_path)
    assert [study.schedule(row).project for row in study.summary()] == [small, longer]


def test_a_newer_format_is_refused_and_left_alone(tmp_path, small):
    run_study(small, repeats=1, out=tmp_path)
    with closing(sqlite3.connect(path := tmp_path / "study.sqlite")) as db:
        db.execute("PRAGMA user_version = 4")
    before = path.read_bytes()
    for use in (lambda: open_study(tmp_path), lambda: run_study(small, out=tmp_path)):
        with pytest.raises(InputError, match=r"has format 4, .* upgrade"):
            use()
    assert path.read_bytes() == before


def test_other_files_are_refused_and_left_alone(tmp_path, small):
    with closing(sqlite3.connect(path := tmp_path / "study.sqlite")) as db:
        db.execute("CREATE TABLE notes (text)")
    for content in (path.read_bytes(), b"not a database" * 100):
        path.write_bytes(content)
        with pytest.raises(InputError, match=r"not a (sound )?study"):
            run_study(small, out=tmp_path)
        assert path.read_bytes() == content


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE runs SET starts = zeroblob(16)",
        "UPDATE runs SET starts = x'00'",
        "UPDATE runs SET duration = 1",
        "UPDATE runs SET cost = 'much'",
        "UPDATE cases SET settings = '{'",
        """UPDATE cases SET settings = '{"colour": 1}'""",
        "DROP TABLE runs",
    ],
)
def test_a_damaged_study_is_not_believed(tmp_path, small, damage):
    run_study(small, repeats=1, out=tmp_path)
    with closing(sqlite3.connect(tmp_path / "study.sqlite")) as db, db:
        db.execute(damage)
    with pytest.raises(InputError, match=r"study\.sqlite: not a sound study"):
        whole_study(open_study(tmp_path))


def test_records_frames_and_convergence():
    study = run_study(PROJECTS[0], Settings(method="aco", seed=7), repeats=3)
    run = study.runs()[1]
    assert (run["seed"], run["repeat"], run["evaluations"]) == (7, 1, 12 * run["iterations"])
    iterations, objectives = zip(*study.convergence(run), strict=True)
    assert (iterations[0], iterations[-1]) == (1, run["iterations"])
    assert objectives[0] > objectives[-1] == run["objective"]
    assert objectives == pytest.approx(sorted(objectives, reverse=True))
    pytest.importorskip("pandas")
    assert study.frame().to_dict("records") == study.runs()


def test_a_study_of_format_1_opens_whole_and_extends(tmp_path, small):
    shutil.copy(FIXTURES / "study_v1/study.sqlite", tmp_path)
    study = open_study(tmp_path)
    header, *lines = (FIXTURES / "study_v1/runs.csv").read_text().splitlines()
    found = [[run[key] for key in header.split(",")] for run in study.runs()]
    assert [",".join("" if v is None else str(v) for v in row) for row in found] == lines
    for run in study.runs():
        schedule = study.schedule(run)
        assert_feasible(schedule.project, schedule)
        assert (schedule.duration, schedule.cost) == (run["duration"], run["cost"])
        assert study.convergence(run)[-1] == (run["iterations"], run["objective"])
    assert first_progress(small, Settings(), repeats=3, out=tmp_path) == (2, 3)
