"""All stored formats, and a store that someone else holds or that cannot be written."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from helpers import CAFE, FIXTURES, whole_study

from gpu_aco import InputError, Notice, Settings, front, generate, open_study, run_study, write
from gpu_aco.cli import app
from gpu_aco.formats import output
from gpu_aco.report import front_folder

SEARCH = Settings(method="hantco-ls", max_iterations=2)


def format_of(folder):
    with closing(sqlite3.connect(folder / "study.sqlite")) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize("version", [1, 2])
def test_an_old_format_is_read_as_it_is_and_migrated_when_it_is_extended(tmp_path, native, version):
    shutil.copytree(FIXTURES / f"study_v{version}", folder := tmp_path / "old")
    before = whole_study(open_study(folder))
    assert format_of(folder) == version
    run_study(generate(9, 3), SEARCH, repeats=1, out=folder)
    assert format_of(folder) == 3 and whole_study(open_study(folder))[:-1] == before
    *old, new = (run["seconds"] for run in open_study(folder).runs())
    assert set(old) == {None} and new > 0


def test_runs_that_wait_in_an_old_format_are_kept(tmp_path):
    for name in ("study.sqlite", "study.sqlite.waiting"):
        shutil.copy(FIXTURES / "study_v2/study.sqlite", tmp_path / name)
    before = whole_study(open_study(tmp_path))
    with closing(sqlite3.connect(tmp_path / "study.sqlite")) as database, database:
        database.execute("DELETE FROM runs WHERE repeat = 0")
    assert whole_study(open_study(tmp_path)) == before
    run_study(generate(9, 3), repeats=1, out=tmp_path)
    assert whole_study(open_study(tmp_path))[:-1] == before


def test_runs_that_a_deleted_store_left_waiting_are_not_joined(tmp_path, small):
    shutil.copy(FIXTURES / "study_v2/study.sqlite", tmp_path / "study.sqlite.waiting")
    with pytest.warns(Notice, match="set aside as study.sqlite.waiting.old1"):
        run_study(small, repeats=3, out=tmp_path)
    assert whole_study(open_study(tmp_path)) == whole_study(run_study(small, repeats=3))


def test_an_extension_exports_only_what_it_changed(tmp_path, small):
    def tables():
        return [(tmp_path / name).read_text() for name in ("runs.csv", "summary.csv")]

    other = generate(9, 3)
    run_study([small, other], repeats=2, out=tmp_path)
    untouched = next((tmp_path / "best").glob("gen*"))
    untouched.write_text("as it was")
    run_study(small, Settings(ants=3), repeats=2, out=tmp_path)
    run_study(small, repeats=4, out=tmp_path)
    spliced = tables()
    assert untouched.read_text() == "as it was"
    (tmp_path / "runs.csv").unlink()
    run_study(small, repeats=1, out=tmp_path)
    assert tables() == spliced and untouched.read_text() != "as it was"


@pytest.mark.parametrize("method", ["hantco", "tabu"])
def test_each_timed_run_has_its_own_time(backend, method):
    settings = Settings(method=method, time_limit=0.02, patience=10**9)
    runs = run_study(generate(30, 5), settings, repeats=8, backend=backend.name).runs()
    assert min(run["seconds"] for run in runs) >= 0.02


def test_format_2_opens_whole():
    study = open_study(FIXTURES / "study_v2")
    for run in study.runs():
        schedule = study.schedule(run)
        assert (schedule.duration, schedule.cost, schedule.lateness) == (
            run["duration"],
            run["cost"],
            run["lateness"],
        )
    assert any(run["lateness"] for run in study.runs())
    assert (study.schedule(study.runs()[0]).starts % 1).any()
    assert len(front_folder.load(FIXTURES / "front_v2").points) > 1


def test_a_front_under_all_rules_comes_back(tmp_path):
    write(found := front(CAFE, time_limit=0.5, exact=False), tmp_path)
    assert [list(p.schedule) for p in front_folder.load(tmp_path).points] == [
        list(p.schedule) for p in found.points
    ]


def test_an_open_cursor_costs_no_runs(tmp_path, small):
    run_study(small, repeats=5, out=tmp_path)
    with closing(sqlite3.connect(tmp_path / "study.sqlite")) as reader:
        cursor = reader.execute("SELECT * FROM runs")
        cursor.fetchone()
        with pytest.warns(Notice) as notes:
            found = whole_study(run_study(small, repeats=12, out=tmp_path))
        assert "another program is using it" in str(notes[0].message)
        assert (
            whole_study(open_study(tmp_path)) == found == whole_study(run_study(small, repeats=12))
        )
        cursor.close()
        run_study(small, repeats=12, out=tmp_path)
        assert reader.execute("SELECT count(*) FROM runs").fetchone() == (12,)
    assert [path.name for path in tmp_path.glob("study*")] == ["study.sqlite"]


def test_compare_prints_where_it_cannot_save(monkeypatch, capsys):
    def denied(folder):
        raise InputError(f"{folder}: cannot write there")

    monkeypatch.setattr(output, "check_folder", denied)  # permissions do not bind an administrator
    with pytest.warns(Notice, match="no tables are saved"):
        app(["compare", str(FIXTURES / "study_v1")], standalone_mode=False)
    assert "mean gap" in capsys.readouterr().out
