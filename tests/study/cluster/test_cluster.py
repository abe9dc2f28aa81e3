"""A real Dask scheduler and two worker processes, all on loopback."""

import logging
import os
import pickle
import socket
import threading
import time
from contextlib import suppress

import pytest
from helpers import posix_only, whole_study

from gpu_aco import BackendError, Error, Notice, generate, grid, open_study, run_study, write
from gpu_aco.study.cluster.worker import WorkOrder, remote_call

distributed = pytest.importorskip("distributed")

PROJECTS = [generate(40, 4), generate(30, 6)]
SETTINGS = grid(method=["hantco", "ea", "heuristic"], max_iterations=10)


@pytest.fixture
def client(tmp_path_factory):
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path_factory.mktemp("workers"),
            silence_logs=logging.CRITICAL,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def local():
    return whole_study(run_study(PROJECTS, SETTINGS, repeats=40))


def test_results_equal_the_local_ones(client, local, cli, tmp_path):
    assert whole_study(run_study(PROJECTS, SETTINGS, repeats=40, scheduler=client)) == local
    assert client.status == "running"
    for index, project in enumerate(PROJECTS):
        write(project, tmp_path / str(index) / f"{project.name}.json")
    flags = "--method hantco,ea,heuristic --max-iterations 10 --repeats 40 --out o --scheduler"
    cli("run", "--instances", 0, 1, *flags.split(), client.scheduler.address)
    assert whole_study(open_study(tmp_path / "o")) == local


@posix_only
def test_a_worker_is_killed_midway(client, local):
    workers, killed = list(client.run(os.getpid).values()), []

    def kill(done, total):
        if done and not killed:
            os.kill(workers[0], 9)
            killed.append(done / total)

    study = run_study(PROJECTS, SETTINGS, repeats=40, scheduler=client, progress=kill)
    assert killed[0] < 0.5
    assert whole_study(study) == local


def test_a_scheduler_that_goes_away(client, cli, tmp_path):
    def close_once_runs_are_saved():
        while not done.wait(0.05):
            with suppress(Error):
                open_study(tmp_path / "o")
                return client.cluster.close()

    write(generate(5, 2), tmp_path / "p.json")
    done, closer = threading.Event(), threading.Thread(target=close_once_runs_are_saved)
    closer.start()
    try:
        flags = "--repeats", 10**6, "--out", "o", "--scheduler", client.scheduler.address
        stderr = cli("run", "--instances", "p.json", *flags, code=1).stderr
    finally:
        done.set()
        closer.join()
    assert stderr.splitlines()[-1].startswith("error: the cluster failed")
    assert open_study(tmp_path / "o").runs()


def test_unfit_workers_are_left_out(client, small, local):
    def age():
        from gpu_aco import version

        version.__version__ = "0.0.1"

    with pytest.raises(BackendError, match="on a worker: hantco-ls needs"):
        run_study(small, grid(method="hantco-ls"), backend="numpy", scheduler=client)
    client.run(age, workers=list(client.nthreads())[:1])
    unfit = next(iter(client.nthreads()))
    with pytest.warns(Notice, match=rf"worker {unfit} is left out.*it has gpu-aco 0\.0\.1"):
        assert whole_study(run_study(PROJECTS, SETTINGS, repeats=40, scheduler=client)) == local
    client.run(age)
    with pytest.raises(BackendError, match=r"it has gpu-aco 0\.0\.1"):
        run_study(small, scheduler=client)


def test_workers_that_come_late_share_the_work_and_their_absence_is_said(client, local):
    client.cluster.scale(0)
    while client.nthreads():
        time.sleep(0.05)
    threading.Timer(1, client.cluster.scale, [2]).start()
    steps = []
    with pytest.warns(Notice, match="has no workers"):
        study = run_study(
            PROJECTS,
            SETTINGS,
            repeats=40,
            scheduler=client,
            progress=lambda done, _: steps.append(done),
        )
    assert whole_study(study) == local and len(steps) > 10


def test_a_workers_fallback_is_said(client, small):
    def break_cuda():
        from gpu_aco.backends.cuda import backend, failures

        def broken(*_):
            raise BackendError("the driver is too old")

        backend.CudaBackend, failures.has_card = broken, lambda: True

    client.run(break_cuda)
    with pytest.warns(Notice, match=r"worker tcp://\S+: using the \w+ backend.*driver is too old"):
        run_study(small, grid(method="aco", max_iterations=1), repeats=50, scheduler=client)


def test_no_bytecode_travels():
    call = remote_call(WorkOrder("numpy", 1, 0, False, []))
    sent = distributed.protocol.pickle.dumps(call)
    assert b"CodeType" not in sent and b"cloudpickle" not in sent
    assert pickle.loads(pickle.loads(sent)()).has_gpu is False


def test_an_unreachable_scheduler(cli, tmp_path, small):
    write(small, tmp_path / "p.json")
    with socket.socket() as unheard:  # ours, and it never listens
        unheard.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        done = cli("run", "--instances", "p.json", "--scheduler", address, "--out", "o", code=2)
    assert done.stderr.startswith(f"error: cannot reach a Dask scheduler at {address}")
    assert len(done.stderr.splitlines()) == 1
    assert not (tmp_path / "o").exists()


def test_an_adaptive_cluster_with_no_workers_gets_the_work(small):
    private = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, processes=False, protocol="tcp", **private
    ) as cluster:
        cluster.adapt(minimum=0, maximum=1, interval="100ms", wait_count=50)
        with pytest.warns(Notice, match="no workers"):
            found = run_study(small, repeats=4, scheduler=cluster)
    assert whole_study(found) == whole_study(run_study(small, repeats=4))
