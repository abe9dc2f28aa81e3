"""Which backend gets the work, and what is said when one cannot be used."""

import sys
import warnings
from types import SimpleNamespace

import numpy as np
import pytest

from gpu_aco import BackendError, Notice, Settings, generate, grid, run_study
from gpu_aco.backends.choice import choose
from gpu_aco.backends.cuda import failures
from gpu_aco.methods import placement
from gpu_aco.methods.case import Case

PROJECT = generate(100, 10)


@pytest.mark.parametrize(
    ("settings", "runs", "threads", "gains"),
    [
        (Settings(), 1800, 2, True),
        (Settings(), 50, 2, False),
        (Settings(ants=4096), 10, 2, False),
        (Settings(), 10**6, 64, False),
        (Settings(time_limit=1), 1800, 2, False),
        (Settings(method="hantco-ls"), 1800, 2, False),
        (Settings(method="hantco-ls"), 10_000, 2, True),
        (Settings(method="hantco-ls"), 10**6, 16, False),
        (Settings(method="tabu"), 10**6, 1, False),
    ],
)
def test_where_a_gpu_gains(settings, runs, threads, gains):
    assert placement.gpu_gains([Case(PROJECT, settings, np.arange(runs))], threads) == [gains]


def test_auto_divides_a_study(emulate, native):
    cupy = emulate()
    settings = grid(method=["aco", "hantco-ls", "tabu"], max_evaluations=50)
    assert {run["backend"] for run in run_study(PROJECT, settings, threads=1).runs()} == {"native"}
    assert not cupy.opened
    runs = run_study(PROJECT, settings, repeats=840, threads=1).runs()
    used = {(run["method"], run["backend"]) for run in runs}
    assert used == {("aco", "cuda"), ("hantco-ls", "native"), ("tabu", "native")}


def test_a_worker_decides_for_each_task(emulate, native):
    import pickle

    from gpu_aco.study.cluster.worker import Order, work

    emulate()
    for runs, backend in [(5, "native"), (840, "cuda")]:
        case = Case(PROJECT, Settings(max_iterations=1), np.arange(runs))
        reply = pickle.loads(work(pickle.dumps(Order("auto", 1, 0, True, [(0, case)]))))
        assert {outcome.backend for _, outcome in reply[1]} == {backend}


def failing_cupy(monkeypatch, kind, text):
    def fail():
        raise ModuleNotFoundError(text) if "Module" in kind else type(kind, (Exception,), {})(text)

    runtime = SimpleNamespace(getDeviceCount=fail)
    monkeypatch.setitem(sys.modules, "cupy", SimpleNamespace(cuda=SimpleNamespace(runtime=runtime)))


@pytest.mark.parametrize(
    ("kind", "text", "advice"),
    [
        ("ModuleNotFoundError", "No module named 'cupy'", r"not installed.*\[cuda12\]"),
        ("CUDARuntimeError", "cudaErrorInsufficientDriver: CUDA driver version", "driver.*525"),
        ("CUDARuntimeError", "cudaErrorNoDevice: no CUDA-capable device", "no CUDA device"),
        ("CUDARuntimeError", "cudaErrorLaunchTimeout: the launch timed out", "taking too long"),
        ("CUDADriverError", "CUDA_ERROR_LAUNCH_TIMEOUT: the launch timed out", "taking too long"),
        ("DynamicLibNotFoundError", 'Failure finding "libnvrtc.so"', "NVRTC.*pip install"),
        ("RuntimeError", "Failed to find CUDA headers.", "headers.*pip install"),
        ("CompileException", "nvrtc: error: invalid value for --gpu-architecture", "too old"),
        ("PermissionError", "Permission denied", "CUPY_CACHE_DIR"),
        ("Surprise", "two\nlines", "CUDA failed: Surprise: two lines"),
    ],
)
def test_failures_name_cause_and_fix(monkeypatch, kind, text, advice):
    failing_cupy(monkeypatch, kind, text)
    monkeypatch.setattr(failures, "has_card", lambda: True)
    with pytest.raises(BackendError, match=advice):
        choose("cuda")
    with pytest.warns(Notice, match=advice) as notices:
        assert choose("auto", gpu_gains=True).name != "cuda"
    assert len(notices) == 1


def test_with_no_card_cupy_is_not_advised(monkeypatch, native):
    def no_driver(name):
        raise OSError(name)

    monkeypatch.setitem(sys.modules, "cupy", None)
    monkeypatch.setattr(failures, "ctypes", SimpleNamespace(CDLL=no_driver))
    with warnings.catch_warnings(action="error"):
        assert choose("auto", gpu_gains=True).name == "native"
    with pytest.raises(BackendError, match=r"^this machine has no NVIDIA driver, or no card$"):
        choose("cuda")
