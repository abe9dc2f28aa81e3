"""What only the emulator can show: thread orders, sanitizers, scarce memory, and which device."""

import re

import numpy as np
import pytest
from emulator import process
from emulator.process import ORDERS, Crash
from helpers import random_assignments, random_project, results

from gpu_aco import (
    BackendError,
    Evaluator,
    InputError,
    Project,
    Resource,
    Settings,
    Task,
    front,
    generate,
    grid,
    run_study,
)
from gpu_aco.backends.choice import choose
from gpu_aco.backends.cuda.backend import CudaBackend
from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.drivers.paper_search import search_source
from gpu_aco.kernels.layout import structs
from gpu_aco.project.project import paper_problem_of

NUMPY = choose("numpy")
MEDIUM = generate(20, 5, 25, 9)
BLOCK_BYTES = structs()["Block"].itemsize
# More runs than one multiprocessor has lanes, so that they take turns.
CROWD = [(MEDIUM, Settings(update="diff", mode="balanced", ants=33, patience=2), range(70))]
COLONIES = [
    *CROWD,
    (generate(6, 70, 5), Settings(update="diff", mode="balanced", ants=170, patience=2), range(2)),
    (random_project(2, 9, 3, 40_000), Settings(update="all", beta=1, patience=2), range(5)),
]
SEARCHES = [
    (project, settings, range(2))
    for project in (generate(25, 5, 90), random_project(4, 14, 3))
    for settings in grid(method="hantco-ls", weight=[1, 0.8], max_iterations=2, ants=3)
]
POOLS = Project(
    [Task(f"t{i}", 1 + 7 * i % 23, people=1 + i % 3) for i in range(9)], [Resource("p", count=4)]
)
GENERATIONS = [
    (project, Settings(method="hantco-ls", weight=0.8, max_evaluations=150), [0])
    for project in (POOLS, generate(12, 4, rules="all"), generate(9, 4, rules="efficiency,shares"))
]


def cuda_backend():
    """With no probe, and so with no kernel more to build."""
    return CudaBackend(0, NUMPY)


@pytest.mark.parametrize("order", ORDERS)
def test_thread_order_changes_nothing(emulate, order):
    emulate(order=order)
    assert results(cuda_backend(), COLONIES) == results(NUMPY, COLONIES)


@pytest.mark.parametrize("shared", [99 * 1024, BLOCK_BYTES], ids=["shared", "global"])
@pytest.mark.parametrize("sanitizer", ["address,undefined", "thread"])
def test_colonies_are_clean(emulate, sanitizer, shared):
    cupy = emulate(order="parallel", sanitizer=sanitizer, shared=shared, tick=8_000_000)
    assert results(cuda_backend(), COLONIES) == results(NUMPY, COLONIES)
    assert len(cupy.launches) > 4  # blocks have paused, and gone on
    assert (max(launch.shared for launch in cupy.launches) > BLOCK_BYTES) == (shared > BLOCK_BYTES)


@pytest.mark.parametrize("sanitizer", ["address,undefined", "thread"])
def test_searches_and_evaluation_are_clean(emulate, native, monkeypatch, sanitizer):
    cupy = emulate(order="parallel", sanitizer=sanitizer, tick=200_000)
    cuda = cuda_backend()
    assert results(cuda, SEARCHES) == results(native, SEARCHES)
    problem = paper_problem_of(MEDIUM)
    rows = random_assignments(problem, 100)
    rows[[3, 70], 5] = 99
    found, expected = (b.evaluator(problem)(rows, starts=True) for b in (cuda, NUMPY))
    assert found.faulty and found.durations.tolist() == expected.durations.tolist()
    monkeypatch.setattr(CudaBackend, "searchers", 2)
    cupy.launches.clear()
    assert len(front(generate(12, 3, 4), backend="cuda", time_limit=5, exact=False).points) > 2
    assert "improve_ants" in {launch.kernel for launch in cupy.launches}


@pytest.mark.parametrize("sanitizer", ["address,undefined", "thread"])
def test_generations_are_clean(emulate, native, sanitizer):
    cupy = emulate(order="parallel", sanitizer=sanitizer, tick=8_000_000)
    assert results(cuda_backend(), GENERATIONS) == results(native, GENERATIONS)
    assert len(cupy.launches) > 4  # each has paused, and gone on


def test_the_race_check_fails_where_lanes_do_not_wait_for_each_other(emulate):
    emulate(order="parallel", sanitizer="thread", edit=lambda s: s.replace("__syncwarp(mask);", ""))
    with pytest.raises(Crash, match="data race"):
        results(cuda_backend(), GENERATIONS[:1])


@pytest.mark.parametrize("barrier", [0, 3, 4, 5], ids=["streams", "choices", "scores", "verdicts"])
def test_the_race_check_fails_without_a_barrier(emulate, barrier):
    def without(source):
        at = list(re.finditer(r"__syncthreads\(\);", source))[barrier]
        return source[: at.start()] + source[at.end() :]

    emulate(order="parallel", sanitizer="thread", edit=without)
    with pytest.raises(Crash, match="data race"):
        results(cuda_backend(), CROWD)


def test_instances_share_a_launch_and_pheromone_stays_on_the_device(emulate):
    cupy = emulate(tick=60_000_000)
    cases = [(project, Settings(patience=5), range(16)) for project in (MEDIUM, generate(11, 7))]
    results(cuda_backend(), cases)
    assert cupy.launches[0].blocks == 4  # two instances, each with two blocks of eight runs
    assert len(cupy.launches) > 2
    assert max(map(len, cupy.downloads)) < 5  # the pheromone alone has five axes
    assert cupy.collect() == 0


def test_few_runs_are_spread_over_the_card(emulate):
    cupy = emulate(processors=46)
    results(cuda_backend(), [(MEDIUM, Settings(max_iterations=1), range(50))])
    assert cupy.launches[0].blocks == 50


def test_a_large_instance_does_not_set_the_shared_memory_of_all(emulate):
    cupy = emulate()
    projects = MEDIUM, generate(200, 40, 90), generate(2500, 40, 2500)
    cases = [(project, Settings(method="aco", max_iterations=1), range(8)) for project in projects]
    assert results(cuda_backend(), cases) == results(NUMPY, cases)
    large, usual = sorted({launch.shared for launch in cupy.launches})
    assert usual <= 24 * 1024  # four blocks to a multiprocessor
    assert large == BLOCK_BYTES  # its tables are in global memory


@pytest.mark.parametrize(
    ("settings", "kernels"),
    [
        (Settings(patience=1), ["advance_colonies"]),
        (Settings(patience=1, update="all", beta=1, mode="cost"), ["advance_colonies"]),
        (Settings(method="tabu", patience=1), ["evaluate_assignments"]),
    ],
    ids=["plain", "weighted", "tabu"],
)
def test_only_the_kernel_that_is_needed_is_compiled(emulate, settings, kernels):
    cupy = emulate()
    run_study(MEDIUM, settings, repeats=2, backend="cuda")
    assert cupy.compiled == [kernels]


def test_another_device_leaves_card_0_alone(emulate):
    cupy = emulate()
    run_study(MEDIUM, grid(method=["aco", "tabu"], patience=1), backend="cuda", device=1)
    assert cupy.opened == {1}
    with pytest.raises(BackendError, match="no device 2"):
        choose("cuda", device=2)


def test_the_callers_device_stays_current(emulate):
    cupy = emulate()
    cupy.cuda.Device(0).use()
    choose("cuda", device=1)
    assert (cupy.opened, cupy.current) == ({0, 1}, 0)


@pytest.mark.parametrize("backend", ["auto", "cuda"])
def test_cupy_arrays_are_evaluated_where_they_are(emulate, backend):
    cupy = emulate()
    cupy.cuda.Device(0).use()
    evaluate, rows = (
        Evaluator(MEDIUM, backend=backend),
        random_assignments(paper_problem_of(MEDIUM), 300),
    )
    on_device = cupy.asarray(rows)
    evaluate(on_device)
    held = cupy.collect()
    cupy.downloads.clear()
    durations, costs = evaluate(on_device)
    assert cupy.downloads == [(1,)]  # the count of faults
    assert cupy.collect() - held == durations.nbytes + costs.nbytes  # the problem was there already
    expected = Evaluator(MEDIUM, backend="numpy")(rows)
    assert [durations.get().tolist(), costs.get().tolist()] == [part.tolist() for part in expected]
    rows[7, 2] = -1
    with pytest.raises(InputError, match="row 7: no resource at position -1 can do task 3"):
        evaluate(cupy.asarray(rows))
    with pytest.raises(InputError, match="takes no CuPy arrays"):
        Evaluator(MEDIUM, backend="numpy")(on_device)
    cupy.cuda.Device(1).use()
    with pytest.raises(InputError, match="give it device=1"):
        evaluate(cupy.asarray(rows))


@pytest.mark.parametrize("claimed", [None, 2**40], ids=["known", "by surprise"])
def test_batches_shrink_to_fit(emulate, claimed):
    cupy = emulate(memory=20_000, claimed=claimed)
    cases = [(MEDIUM, Settings(patience=4), range(40))]
    assert results(cuda_backend(), cases) == results(NUMPY, cases)
    assert bool(cupy.refusals) == bool(claimed)
    with pytest.raises(BackendError, match="out of memory"):
        run_study(generate(900, 20), backend="cuda")


def test_a_wrong_answer_fails_the_probe(emulate):
    emulate(edit=lambda source: source.replace("0x85ebca6bu", "0x85ebca6du"))
    with pytest.raises(BackendError, match="differs from the CPU's"):
        run_study(MEDIUM, backend="cuda")


def test_the_stand_in_is_strict(emulate):
    cupy = emulate()
    device = Device(0)
    with device.current():
        kernel = device.kernel(search_source(), "improve_ants")
        size, none = structs()["LaunchEntry"].itemsize, np.int32(0)
        good, ants = cupy.zeros(size, np.uint8), cupy.zeros(2, np.int32)
        kernel((1,), (32,), (good, ants, none, none))
        host, short = np.zeros(size, np.uint8), cupy.zeros(size - 8, np.uint8)
        floats = cupy.zeros(size, np.float32)
        for args in [
            (good,),
            (good, ants, 0, none),
            (good, ants, np.int64(0), none),
            *((wrong, ants, none, none) for wrong in (host, short, floats)),
        ]:
            with pytest.raises(TypeError):
                kernel((1,), (32,), args)
        with pytest.raises(TypeError):
            cupy.asarray(np.zeros((2, 3)).T)
        for blocks, threads, shared in [(0, 32, 0), (1, 1025, 0), (1, 32, 2**16)]:
            with pytest.raises(ValueError, match="limits"):
                kernel((blocks,), (threads,), (good, ants, none, none), shared_mem=shared)
        fresh = cupy.process.ask(process.READ, cupy.allocate(short), 4, answer=4)
        assert fresh == b"\xcd" * 4
