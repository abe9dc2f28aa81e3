"""What people type first in Python, and what a notebook shows."""

import os
import pickle
import signal
import threading

import pytest
from helpers import DATA, HOSTILE, ROOT, posix_only

import gpu_aco

PATH = DATA / "gen_100_10_26_15.def"


def test_paths_and_solutions_stand_for_what_they_hold(tmp_path):
    evaluate = gpu_aco.Evaluator(PATH, threads=1)
    rows = [evaluate.capable.argmax(axis=1)]
    assert pickle.loads(pickle.dumps(evaluate))(rows) == evaluate(rows)
    study = gpu_aco.run_study(
        PATH, gpu_aco.grid(method=["aco", "tabu"], max_iterations=3), out=tmp_path
    )
    assert gpu_aco.compare(tmp_path) == gpu_aco.compare(study)
    assert gpu_aco.plot_critical_difference(tmp_path).axes and gpu_aco.plot_run_lengths(study).axes
    assert gpu_aco.plot_gantt(gpu_aco.solve(HOSTILE))._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("wrong", [3, None, [3]], ids=repr)
@pytest.mark.parametrize(
    "name",
    [
        name
        for name in gpu_aco.__all__
        if name.startswith("plot_")
        or name
        in ("Colony", "Evaluator", "compare", "front", "open_study", "read", "run_study", "solve")
    ],
)
def test_a_wrong_type_gets_a_plain_message(name, wrong):
    with pytest.raises(gpu_aco.InputError, match="expected a"):
        getattr(gpu_aco, name)(wrong)


def test_results_show_as_tables_of_text(native):
    study = gpu_aco.run_study(HOSTILE, gpu_aco.grid(method=["aco", "tabu"]), repeats=2)
    for shown in (gpu_aco.solve(HOSTILE), gpu_aco.front(HOSTILE), study, gpu_aco.compare(study)):
        html = shown._repr_html_()
        assert "<table>" in html and "&lt;script&gt;" in html and "<script" not in html


@posix_only
def test_ctrl_c_keeps_the_plan_and_stops_the_loop(native):
    project, found = gpu_aco.generate(80, 9, rules="teams"), []
    threading.Timer(0.7, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        for seed in range(3):
            found.append(gpu_aco.solve(project, seed=seed, time_limit=20, exact=False))
    assert [each.interrupted for each in found] == [True]
    assert not gpu_aco.solve(HOSTILE).interrupted


def test_the_example_notebook(native):
    nbclient = pytest.importorskip("nbclient", reason="needs nbclient and ipykernel")
    import nbformat

    book = nbformat.read(ROOT / "examples/tour.ipynb", 4)
    slow = "gpu_aco.solve(gpu_aco.generate(80, 9, rules='teams'), time_limit=2.5, exact=False);"
    book.cells.append(nbformat.v4.new_code_cell(slow))
    nbclient.execute(book, cwd=ROOT / "examples")
    shown = [[set(out.get("data", ())) for out in cell.get("outputs", ())] for cell in book.cells]
    assert sum("image/png" in kinds for cell in shown for kinds in cell) == 1
    assert sum("text/html" in kinds for cell in shown for kinds in cell) == 4
    assert shown[-1] == [{"text/plain"}]  # the line of progress
