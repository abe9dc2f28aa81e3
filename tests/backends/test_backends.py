"""One seed, one answer: whatever the backend, the threads, the vector width or the batch."""

import sys
from itertools import pairwise

import numpy as np
import pytest
from helpers import (
    COLONIES,
    assert_feasible,
    evaluated,
    projects,
    random_assignments,
    random_project,
    results,
)
from hypothesis import given
from hypothesis import strategies as st

from gpu_aco import BackendError, Notice, Settings, generate, grid, run_study
from gpu_aco.backends.choice import choose
from gpu_aco.backends.native import library as native_library
from gpu_aco.backends.numpy import backend as numpy_backend
from gpu_aco.project.project import paper_problem_of

NUMPY = choose("numpy")
MEDIUM = generate(40, 7, 30, 9)


@pytest.mark.parametrize(
    "settings",
    grid(
        method=["aco", "hantco"],
        mode=["duration", "balanced", "cost"],
        update=["elite", "diff", "all"],
        patience=25,
    ),
    ids=repr,
)
def test_native_equals_numpy(native, settings):
    cases = [(MEDIUM, settings, range(21))]
    assert results(native, cases) == results(NUMPY, cases)


@given(projects(), COLONIES, st.integers(1, 20))
def test_native_equals_numpy_on_odd_projects_and_extreme_parameters(
    native, project, settings, runs
):
    cases = [(project, settings, range(runs))]
    assert results(native, cases) == results(NUMPY, cases)


@given(projects(), COLONIES)
def test_every_schedule_is_feasible(backend, project, settings):
    study = run_study(project, settings, repeats=2, backend=backend.name)
    for run in study.runs():
        schedule = study.schedule(run)
        assert_feasible(project, schedule)
        assert (schedule.duration, schedule.cost) == (run["duration"], run["cost"])
        trace = [objective for _, objective in study.convergence(run)]
        assert all(a >= b * (1 - 1e-6) for a, b in pairwise(trace))


@pytest.mark.parametrize("vector_bytes", [0, 16, 32, 64])
@pytest.mark.parametrize("project", [MEDIUM, random_project(1, 20, 4, 40_000)], ids=["16", "32"])
@pytest.mark.parametrize(("runs", "ants"), [(35, 5), (2, 12), (2, 33)])
def test_every_vector_width_gives_the_same(native, project, vector_bytes, runs, ants):
    if vector_bytes > native.vector_bytes:
        pytest.skip(f"this CPU has no vectors of {vector_bytes} bytes")
    narrowed = choose("native")
    narrowed.vector_bytes = vector_bytes
    variants = grid(weight=[1, 0.5], update=["diff", "all"], patience=9, ants=ants)
    cases = [(project, settings, range(runs)) for settings in variants]
    assert results(narrowed, cases) == results(NUMPY, cases)


@pytest.mark.usefixtures("native")
def test_threads_and_batches_change_nothing(monkeypatch):
    settings = Settings(method="aco", patience=10)
    whole = results(choose("native", 1), [(MEDIUM, settings, range(70))])
    assert len({str(run) for run in whole.values()}) == 70
    assert results(choose("native", 5), [(MEDIUM, settings, range(70))]) == whole
    monkeypatch.setattr(numpy_backend, "_BATCH_CELLS", 2000)
    for backend in (NUMPY, choose("native")):
        for repeats in ([33], [69, 2, 5, 40, 41]):
            expected = {(0, repeat): whole[0, repeat] for repeat in repeats}
            assert results(backend, [(MEDIUM, settings, repeats)]) == expected


def test_a_time_limit_ends_every_run(backend):
    settings = Settings(time_limit=0.005, patience=10**9)
    assert len(run_study(MEDIUM, settings, repeats=35, backend=backend.name).runs()) == 35


@pytest.mark.parametrize("vector_bytes", [0, 16, 32, 64])
@given(projects(), st.sampled_from([1, 33, 700]), st.sampled_from(["i2", "u2", "i4", "i8"]))
def test_batch_evaluation_agrees(native, vector_bytes, project, count, dtype):
    narrowed, problem = choose("native", 3), paper_problem_of(project)
    narrowed.vector_bytes = min(vector_bytes, native.vector_bytes)
    rows = random_assignments(problem, count).astype(dtype)
    assert evaluated(narrowed, problem, rows) == evaluated(NUMPY, problem, rows)


@pytest.mark.parametrize("wrong", [-1, 7, 2**16, 2**32, "incapable"])
def test_a_faulty_row_is_found_among_many(backend, wrong):
    problem = paper_problem_of(MEDIUM)
    rows = random_assignments(problem, 5000)
    task = int(problem.capable[:, 0].argmin())
    rows[4321, task] = 0 if wrong == "incapable" else rows[4321, task] + wrong * 7
    found = backend.evaluator(problem)(rows)
    assert found.faulty and np.flatnonzero(found.durations < 0).tolist() == [4321]


def test_a_stale_library_is_refused(native, monkeypatch):
    monkeypatch.setattr(native_library, "native_digest", lambda: "of other sources")
    with pytest.raises(BackendError, match="other sources"):
        native_library.load.__wrapped__()


def test_without_the_library_numpy_serves(monkeypatch):
    monkeypatch.setitem(sys.modules, "cupy", None)
    monkeypatch.setattr(native_library, "_NAME", "missing.so")
    monkeypatch.setattr(native_library, "load", native_library.load.__wrapped__)
    with pytest.warns(Notice, match="compiler"):
        assert choose("auto").name == "numpy"
    with pytest.raises(BackendError, match="was not built"):
        choose("native")
