"""Under `auto`, a GPU that is late, slow or dying changes no result, and nobody waits for it."""

import pickle
import subprocess
import sys
import threading
import warnings
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import DATA, results, whole_study

from gpu_aco import Notice, Settings, generate, grid, run_study
from gpu_aco.backends import shared
from gpu_aco.backends.cuda import failures
from gpu_aco.backends.cuda.backend import CudaBackend
from gpu_aco.backends.cuda.drivers.colonies import ColonyDriver
from gpu_aco.backends.native import layout
from gpu_aco.backends.native.backend import NativeBackend
from gpu_aco.backends.shared import SharedBackend
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import execute
from gpu_aco.study.cluster.worker import WorkOrder, work

PROJECT, SETTINGS, RUNS = generate(20, 5), Settings(ants=40, patience=3), 400
CASES = [(PROJECT, SETTINGS, range(RUNS))]


@pytest.fixture
def cpu_gate(monkeypatch, native):
    """Small batches on the CPU, whose threads wait for this event."""
    gate, run = threading.Event(), NativeBackend._run

    def gated(self, *arguments):
        assert not isinstance(self, SharedBackend) or gate.wait(40)
        return run(self, *arguments)

    monkeypatch.setattr(NativeBackend, "_run", gated)
    monkeypatch.setattr(layout, "_BATCH_RUNS", 32)
    return gate


def both(native, warm=True):
    return SharedBackend(1, lambda: CudaBackend(0, native), warm)


def runs_by_backend(backend, on_batch=lambda: None):
    runs = {"native": [], "cuda": []}
    for _, found in execute([Case(PROJECT, SETTINGS, np.arange(RUNS))], backend):
        runs[found.backend] += found.repeats.tolist()
        on_batch()
    assert sorted(runs["native"] + runs["cuda"]) == list(range(RUNS))
    return runs


def test_both_take_runs_from_one_queue(emulate, native, cpu_gate):
    emulate()
    assert all(runs_by_backend(both(native), cpu_gate.set).values())


@pytest.mark.parametrize("launches", [0, 3])
def test_a_card_that_dies_changes_no_result(emulate, native, cpu_gate, launches):
    cupy, made = emulate(), count()

    def die(_):
        if next(made) >= launches:
            threading.Timer(0.3, cpu_gate.set).start()
            raise RuntimeError("it fell off the bus")

    cupy.on_launch = die
    with pytest.warns(Notice, match="using the native backend: CUDA failed.*fell off the bus"):
        assert results(both(native), CASES) == results(native, CASES)


def test_nobody_waits_for_a_card_that_hangs_with_runs(emulate, native, cpu_gate):
    cupy, released = emulate(), threading.Event()
    cupy.on_launch = lambda _: cpu_gate.set() or (released.wait(40) and None)
    backend = both(native)
    assert results(backend, CASES) == results(native, CASES)
    assert cupy.launches and backend._gpu_in_use.locked()
    released.set()


def test_a_card_that_joins_late_changes_no_result(emulate, native, cpu_gate, monkeypatch):
    cupy, minutes = emulate(), count(step=60)
    clock = SimpleNamespace(monotonic=lambda: next(minutes), sleep=shared.time.sleep)
    backend = both(native, warm=False)
    backend._made = 0
    monkeypatch.setattr(shared, "time", clock)
    cupy.on_launch = lambda _: cpu_gate.set() if len(cupy.launches) > 1 else None
    assert results(backend, CASES) == results(native, CASES)
    assert len(cupy.launches) > 1


def test_little_work_or_a_time_limit_never_starts_a_card(emulate, native, monkeypatch):
    cupy = emulate()
    stopped = SimpleNamespace(monotonic=lambda: 0, sleep=shared.time.sleep)
    monkeypatch.setattr(shared, "time", stopped)  # the CPU takes no time at all
    study = run_study(PROJECT, grid(method=["aco", "hantco-ls", "tabu"], max_evaluations=50))
    assert {run["backend"] for run in study.runs()} == {"native"}
    results(both(native), [(PROJECT, Settings(time_limit=9, patience=2), range(50))])
    assert not cupy.opened


def test_a_machine_with_no_card_says_nothing_and_imports_nothing(native, monkeypatch):
    monkeypatch.setitem(sys.modules, "cupy", None)
    monkeypatch.setattr(failures, "has_card", lambda: False)
    monkeypatch.setitem(shared.START_SECONDS, type(None), 0)
    with warnings.catch_warnings(action="error"):
        found = whole_study(run_study(PROJECT, repeats=200))
    assert found == whole_study(run_study(PROJECT, repeats=200, backend="native"))


def test_a_cluster_worker_shares_its_task_with_its_card(emulate, cpu_gate, monkeypatch):
    emulate()
    assert pickle.loads(work(pickle.dumps(WorkOrder("auto", 1, 0, True, [])))).has_gpu
    complete = ColonyDriver.complete

    def open_after_the_probe(driver, job, found):
        if job.problem.tasks == len(PROJECT.tasks):
            cpu_gate.set()
        return complete(driver, job, found)

    monkeypatch.setattr(ColonyDriver, "complete", open_after_the_probe)
    parts = [(0, Case(PROJECT, SETTINGS, np.arange(RUNS)))]
    reply = pickle.loads(work(pickle.dumps(WorkOrder("auto", 1, 0, True, parts))))
    assert {found.backend for _, found in reply.outcomes} == {"native", "cuda"}


def test_the_command_does_not_wait_for_a_compile(native):
    program = """
import time
from gpu_aco import cli
from gpu_aco.backends import choice, shared
shared.START_SECONDS[type(None)] = 0
choice.open_gpu_if_any = lambda *_: time.sleep(1000)
cli.main()
"""
    command = [sys.executable, "-c", program, "run", "--instances", DATA / "gen_100_5_20_9.def"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=100, check=True)
    assert "on native; all verified" in done.stdout
