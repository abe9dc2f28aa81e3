"""Runs cases on a Dask cluster. Projects travel with the tasks, so workers need no shared disk."""

import logging
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import Any

from gpu_aco.backends.choice import choose
from gpu_aco.backends.protocol import Outcome
from gpu_aco.methods.case import Case
from gpu_aco.methods.placement import gpu_gains, place
from gpu_aco.methods.runner import Outcomes, execute_placed
from gpu_aco.model.errors import BackendError, Error, notify
from gpu_aco.version import __version__

_CONNECT_SECONDS = 4
_GPU_RUNS = 16_384  # in a task: a GPU needs thousands at once
_QUICK_RUNS = 2_048  # a second or two of a CPU's colonies
_SLOW_RUNS = 32
_TASK_CELLS = 4_000_000


@contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """A client for an address, or the caller's own client, which stays open."""
    if not isinstance(scheduler, str):
        yield scheduler
        return
    try:
        from distributed import Client
    except ImportError:
        raise BackendError('a scheduler needs Dask: in a clone, pip install ".[cluster]"') from None
    with _quiet():
        try:
            client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError, TypeError) as error:
            cause = str(error).partition("\n")[0]
            raise BackendError(f"cannot reach a Dask scheduler at {scheduler}: {cause}") from None
        with client:
            yield client


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask's client logs tracebacks of the failures that we report in one line."""
    logger = logging.getLogger("distributed.client")
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before


def execute_on(
    client: Any, cases: Sequence[Case], backend: str, threads: int | None, device: int
) -> Outcomes:
    from distributed import as_completed

    remote, options = _remote(), (backend, threads or 1, device)

    def submit(parts: list[tuple[int, Case]]) -> Any:
        return client.submit(remote, __version__, pickle.dumps((options, parts)), pure=False)

    going = as_completed(loop=client.loop)
    try:
        probe = pickle.dumps((options, []))
        gpus = {_opened(reply)[0] for reply in client.run(remote, __version__, probe).values()}
        if not gpus:
            notify("the scheduler has no workers yet: waiting for one")
            client.wait_for_workers(1)
        slots = sum(client.nthreads().values()) or 1
        gains = gpu_gains(cases, threads or 1) if backend == "auto" else [True] * len(cases)
        on_gpu = [gain and (any(gpus) or backend == "cuda") for gain in gains]
        tasks = _tasks(cases, slots, on_gpu)
        going.update(map(submit, islice(tasks, 3 * slots)))
        for future in going:
            outcomes = _opened(future.result())[1]
            future.release()
            slots = sum(client.nthreads().values()) or 1  # workers come and go
            going.update(map(submit, islice(tasks, max(3 * slots - going.count(), 0))))
            yield from outcomes
    except Error:
        raise
    except Exception as error:  # Dask's errors share no base class
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        raise Error(f"the cluster failed: {cause:.400}") from error
    finally:
        going.clear()


def _tasks(
    cases: Sequence[Case], slots: int, on_gpu: Sequence[bool]
) -> Iterator[list[tuple[int, Case]]]:
    """Parts of a large case, or several small ones. They shrink, so that workers end together."""
    left = sum(len(case.repeats) for case in cases)
    least = left // (8 * slots if any(on_gpu) else 64 * slots) + 1
    parts: list[tuple[int, Case]] = []
    for index, case in enumerate(cases):
        quick = case.settings.method in ("aco", "hantco", "heuristic")
        most = _QUICK_RUNS if quick and not case.settings.time_limit else _SLOW_RUNS
        most = min(_GPU_RUNS if on_gpu[index] else most, _TASK_CELLS // case.problem.tasks)
        waiting = case.repeats
        while len(waiting):
            size = min(most, max(left // (6 * slots), least))
            parts.append((index, replace(case, repeats=waiting[:size])))
            waiting, left = waiting[size:], left - len(waiting[:size])
            if sum(len(part.repeats) for _, part in parts) >= size:
                yield parts
                parts = []
    if parts:
        yield parts


def _remote() -> Callable[[str, bytes], bytes | str]:
    """A local function travels by value, so it runs on a worker with any version, or with none."""

    def gpu_aco_runs(wanted: str, payload: bytes) -> bytes | str:
        try:
            import gpu_aco.study.cluster as own
        except ImportError:
            return f"a worker lacks gpu-aco: install version {wanted} there"
        if (found := own.__version__) != wanted:  # type: ignore[attr-defined]
            return f"a worker has gpu-aco {found}, and this is {wanted}: install the same there"
        return own.work(payload)

    return gpu_aco_runs


def work(payload: bytes) -> bytes | str:
    """On a worker: whether it has a GPU and the outcomes, or why there are none."""
    (backend, threads, device), parts = pickle.loads(payload)
    cases = [case for _, case in parts]
    try:
        placed = place(cases, backend, threads, device)
        outcomes = [(parts[at][0], outcome) for at, outcome in execute_placed(cases, placed)]
        has_gpu = not parts and choose(backend, threads, device, gpu_gains=True).name == "cuda"
    except BackendError as error:
        return f"on a worker: {error}"
    return pickle.dumps((has_gpu, outcomes))


def _opened(reply: bytes | str) -> tuple[bool, list[tuple[int, Outcome]]]:
    if isinstance(reply, str):
        raise BackendError(reply)
    return pickle.loads(reply)
