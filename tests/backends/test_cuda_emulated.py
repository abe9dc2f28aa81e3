"""What only the emulator can show: thread orders, sanitizers, scarce memory and failures."""

import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from emulator.process import ORDERS, Crash
from helpers import random_project, results

from gpu_aco import BackendError, Notice, Settings, front, generate, grid, run_study
from gpu_aco.backends.choice import choose
from gpu_aco.backends.cuda import backend as cuda_module
from gpu_aco.backends.cuda.backend import CudaBackend
from gpu_aco.backends.cuda.device import Device
from gpu_aco.kernels.layout import structs
from gpu_aco.kernels.source import cuda_source
from gpu_aco.model.project import problem_of

NUMPY = choose("numpy")
MEDIUM = generate(20, 5, 25, 9)
PACK_BYTES = structs()["Pack"].itemsize
COLONIES = [
    (project, settings, range(5))
    for project in (MEDIUM, random_project(2, 9, 3, 40_000))
    for settings in grid(update=["diff", "all"], mode="balanced", ants=33, patience=2, beta=1)
]
SEARCHES = [
    (project, settings, range(2))
    for project in (generate(25, 5, 90), random_project(4, 14, 3))
    for settings in grid(method="hantco-ls", weight=[1, 0.8], max_iterations=2, ants=3)
]


@pytest.fixture
def crowded(monkeypatch):
    """A device of so few blocks that lanes must take turns."""
    monkeypatch.setattr(cuda_module, "_BLOCKS_EACH", 2)


@pytest.mark.parametrize("order", ORDERS)
def test_thread_order_changes_nothing(emulate, crowded, order):
    emulate(order=order)
    assert results(choose("cuda"), COLONIES) == results(NUMPY, COLONIES)


@pytest.mark.parametrize("shared", [48 * 1024, PACK_BYTES], ids=["shared", "global"])
@pytest.mark.parametrize("sanitizer", ["address,undefined", "thread"])
def test_colonies_are_clean(emulate, crowded, sanitizer, shared):
    cupy = emulate(order="parallel", sanitizer=sanitizer, shared=shared)
    assert results(choose("cuda"), COLONIES) == results(NUMPY, COLONIES)
    assert (max(used for _, _, used in cupy.launches) > PACK_BYTES) == (shared > PACK_BYTES)


@pytest.mark.parametrize("sanitizer", ["address,undefined", "thread"])
def test_searches_and_evaluation_are_clean(emulate, native, monkeypatch, sanitizer):
    emulate(order="parallel", sanitizer=sanitizer)
    cuda = choose("cuda")
    assert results(cuda, SEARCHES) == results(native, SEARCHES)
    first = np.tile(problem_of(MEDIUM).capable.argmax(axis=1), (100, 1))
    assert (
        cuda.evaluate(problem_of(MEDIUM), first)[0] == NUMPY.evaluate(problem_of(MEDIUM), first)[0]
    ).all()
    monkeypatch.setattr(CudaBackend, "searchers", 2)
    cupy = emulate(order="parallel", sanitizer=sanitizer)
    assert len(front(generate(12, 3, 4), backend="cuda", time_limit=5).points) > 2
    assert "improve_ants" in {name for name, _, _ in cupy.launches}


@pytest.mark.parametrize("barrier", [0, 2, 3])
def test_the_race_check_fails_without_a_barrier(emulate, crowded, barrier):
    def without(source):
        at = list(re.finditer(r"__syncthreads\(\);", source))[barrier]
        return source[: at.start()] + source[at.end() :]

    emulate(order="parallel", sanitizer="thread", edit=without)
    with pytest.raises(Crash, match="data race"):
        results(CudaBackend(0), COLONIES)


def test_instances_share_a_launch_and_pheromone_stays_on_the_device(emulate):
    cupy = emulate()
    cuda, other = choose("cuda", device=1), generate(11, 7)
    cupy.launches.clear()
    results(cuda, [(project, Settings(patience=5), range(16)) for project in (MEDIUM, other)])
    assert cupy.launches[0][1] == 4  # two instances, each with two blocks of eight runs
    assert len(cupy.launches) > 2
    assert not {(2, 20, 5, 8), (2, 11, 7, 8)} & set(cupy.downloads)
    assert cupy.seen == {1}
    assert cupy.collect() == 0


@pytest.mark.parametrize("claimed", [None, 2**40], ids=["known", "by surprise"])
def test_batches_shrink_to_fit(emulate, claimed):
    cupy = emulate(memory=60_000, claimed=claimed)
    cases = [(MEDIUM, Settings(patience=4), range(40))]
    assert results(choose("cuda"), cases) == results(NUMPY, cases)
    assert bool(cupy.refusals) == bool(claimed)
    with pytest.raises(BackendError, match="out of memory"):
        run_study(generate(900, 20), backend="cuda")


def test_a_wrong_answer_fails_the_probe(emulate):
    emulate(edit=lambda source: source.replace("0x85ebca6bu", "0x85ebca6du"))
    with pytest.raises(BackendError, match="differs from the CPU's"):
        choose("cuda")


def test_auto_takes_a_working_gpu(emulate, native, small):
    emulate()
    assert run_study(small, Settings(patience=2), repeats=1).runs()[0]["backend"] == "cuda"
    assert run_study(small, Settings(method="hantco-ls")).runs()[0]["backend"] == "native"
    with pytest.raises(BackendError, match="no device 2"):
        choose("cuda", device=2)


@pytest.mark.parametrize(
    ("kind", "text", "advice"),
    [
        ("ModuleNotFoundError", "No module named 'cupy'", r"not installed.*\[cuda12\]"),
        ("CUDARuntimeError", "cudaErrorInsufficientDriver: CUDA driver version", "driver.*525"),
        ("CUDARuntimeError", "cudaErrorNoDevice: no CUDA-capable device", "no CUDA device"),
        ("DynamicLibNotFoundError", 'Failure finding "libnvrtc.so"', "NVRTC.*pip install"),
        ("RuntimeError", "Failed to find CUDA headers.", "headers.*pip install"),
        ("CompileException", "nvrtc: error: invalid value for --gpu-architecture", "too old"),
        ("PermissionError", "Permission denied", "CUPY_CACHE_DIR"),
        ("Surprise", "two\nlines", "CUDA failed: Surprise: two lines"),
    ],
)
def test_failures_name_cause_and_fix(monkeypatch, kind, text, advice):
    def fail():
        raise type(kind, (Exception,), {})(text)

    runtime = SimpleNamespace(getDeviceCount=fail)
    monkeypatch.setitem(sys.modules, "cupy", SimpleNamespace(cuda=SimpleNamespace(runtime=runtime)))
    with pytest.raises(BackendError, match=advice):
        choose("cuda")
    with pytest.warns(Notice, match=advice) as notices:
        assert choose("auto").name != "cuda"
    assert len(notices) == 1


def test_the_stand_in_is_strict(emulate):
    cupy = emulate()
    device = Device(0)
    kernel = cupy.RawModule(cuda_source(), options=("--fmad=false",)).get_function("begin_searches")
    with device.current():
        size, none = structs()["Search"].itemsize, np.int32(0)
        good = cupy.zeros(size, np.uint8)
        kernel((1,), (32,), (good, none))
        host, short = np.zeros(size, np.uint8), cupy.zeros(size - 8, np.uint8)
        floats = cupy.zeros(size, np.float32)
        for args in [
            (good,),
            (good, 0),
            (good, np.int64(0)),
            (host, none),
            (short, none),
            (floats, none),
        ]:
            with pytest.raises(TypeError):
                kernel((1,), (32,), args)
        with pytest.raises(TypeError):
            cupy.asarray(np.zeros((2, 3)).T)
        for blocks, threads, shared in [(0, 32, 0), (1, 1025, 0), (1, 32, 2**16)]:
            with pytest.raises(ValueError, match="limits"):
                kernel((blocks,), (threads,), (good, none), shared_mem=shared)
        fresh = cupy.process.ask(3, cupy.allocate(short), 4, answer=4)
        assert fresh == b"\xcd" * 4
