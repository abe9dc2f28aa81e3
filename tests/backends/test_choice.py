"""Which backend gets the work, and what is said when one cannot be used."""

import sys
from types import SimpleNamespace

import pytest

from gpu_aco import BackendError, Notice
from gpu_aco.backends.choice import choose
from gpu_aco.backends.cuda import failures
from gpu_aco.backends.native import library


def without_native(monkeypatch):
    def missing():
        raise BackendError("it was not built")

    monkeypatch.setattr(library, "load", missing)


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
    without_native(monkeypatch)
    with pytest.warns(Notice, match=advice) as notices:
        assert choose("auto").name == "numpy"
    assert len(notices) == 1


def test_with_no_card_cupy_is_not_advised(monkeypatch, native):
    def no_driver(name):
        raise OSError(name)

    monkeypatch.setitem(sys.modules, "cupy", None)
    monkeypatch.setattr(failures, "ctypes", SimpleNamespace(CDLL=no_driver))
    without_native(monkeypatch)
    with pytest.warns(Notice, match="^using the numpy backend: it was not built$"):
        choose("auto")
    with pytest.raises(BackendError, match=r"^this machine has no NVIDIA driver, or no card$"):
        choose("cuda")
