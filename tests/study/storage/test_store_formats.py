"""Both stored formats, and a store that someone else holds or that cannot be written."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from helpers import CAFE, FIXTURES, whole_study

from gpu_aco import InputError, Notice, Settings, front, open_study, run_study, write
from gpu_aco.cli import app
from gpu_aco.formats import output
from gpu_aco.report import front_folder

SEARCH = Settings(method="hantco-ls", max_iterations=2)


def format_of(folder):
    with closing(sqlite3.connect(folder / "study.sqlite")) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def test_format_1_is_read_as_it_is_and_migrated_when_it_is_extended(tmp_path, native):
    shutil.copytree(FIXTURES / "study_v1", folder := tmp_path / "old")
    before = whole_study(open_study(folder))
    assert format_of(folder) == 1
    run_study(CAFE, SEARCH, repeats=1, out=folder)
    assert format_of(folder) == 2 and whole_study(open_study(folder))[:-1] == before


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
