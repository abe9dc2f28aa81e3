"""Every command that reports a schedule catches a wrong one from a backend, or from a file."""

import json
import sqlite3
import sys
from dataclasses import replace

import pytest
from helpers import WEBSHOP

import gpu_aco
from gpu_aco import cli
from gpu_aco.backends.native.backend import NativeBackend


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs the command in this process, so that a backend can be tampered with."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli.gc, "set_threshold", lambda _: None)

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["gpu-aco", *map(str, words)])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture
def hasty_backend(native, monkeypatch):
    """It starts every task at hour 0."""
    run, evaluator = NativeBackend.run, NativeBackend.evaluator

    def hasty_run(self, jobs, stop):
        return ((i, replace(o, starts=0 * o.starts)) for i, o in run(self, jobs, stop))

    def hasty_evaluator(self, *arguments):
        def evaluate(*rows, **options):
            found = evaluator(self, *arguments)(*rows, **options)
            return found._replace(starts=0 * found.starts)

        return evaluate

    monkeypatch.setattr(NativeBackend, "run", hasty_run)
    monkeypatch.setattr(NativeBackend, "evaluator", hasty_evaluator)


@pytest.mark.usefixtures("hasty_backend")
@pytest.mark.parametrize(
    "words",
    [
        ["solve", WEBSHOP, "--out", "out.csv"],
        ["solve", WEBSHOP, "--deadline", 190, "--json"],
        ["front", WEBSHOP, "--time-limit", 0.5],
        *(["run", "--instances", WEBSHOP, "--method", m] for m in ("hantco", "hantco-ls", "tabu")),
        ["run", "--instances", WEBSHOP, "--json"],
    ],
    ids=lambda words: " ".join(str(word) for word in words if word != WEBSHOP),
)
def test_a_wrong_schedule_from_a_backend(command, tmp_path, words):
    code, printed, aside = command(*words, "--backend", "native")
    assert (code, printed) == (1, "")
    assert "a schedule failed the check" in aside
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.usefixtures("hasty_backend")
def test_a_wrong_schedule_from_an_evaluator(small):
    with pytest.raises(gpu_aco.Error, match="failed the check"):
        gpu_aco.Evaluator(small, backend="native").schedule([0, 1, 0, 1])


def test_a_wrong_schedule_in_a_store(command):
    command("run", "--instances", WEBSHOP, "--repeats", 1, "--out", "study")
    with sqlite3.connect("study/study.sqlite") as store:
        store.execute("UPDATE runs SET starts = zeroblob(length(starts))")
    code, _, aside = command("report", "study")
    assert code == 2 and "damaged" in aside


def test_a_wrong_schedule_in_a_front_folder(command, tmp_path):
    command("front", WEBSHOP, "--time-limit", 0.2, "--out", "front")
    index = json.loads((tmp_path / "front/front.json").read_text())
    index["points"][0]["starts"] = [0] * len(index["points"][0]["starts"])
    (tmp_path / "front/front.json").write_text(json.dumps(index))
    code, _, aside = command("report", "front")
    assert code == 2 and "damaged" in aside


@pytest.mark.parametrize(
    ("words", "held"),
    [
        (["solve", WEBSHOP, "--out", "plan.xlsx"], "plan.xlsx"),
        (["front", WEBSHOP, "--out", "."], "front.csv"),
        (["run", "--instances", WEBSHOP, "--out", "."], "summary.csv"),
    ],
    ids=["solve", "front", "run"],
)
def test_an_output_that_is_held_open_is_found_first(command, monkeypatch, tmp_path, words, held):
    (tmp_path / held).write_text("old")
    opener = type(tmp_path).open

    def as_on_windows(path, mode="r", *rest, **options):
        if path.name == held and mode not in ("r", "rb"):
            raise PermissionError(13, "Permission denied")
        return opener(path, mode, *rest, **options)

    monkeypatch.setattr(type(tmp_path), "open", as_on_windows)
    code, printed, aside = command(*words)
    assert (code, printed) == (2, "")
    assert "if a program has it open, close it" in aside
    assert (tmp_path / held).read_text() == "old"
