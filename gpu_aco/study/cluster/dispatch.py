"""Gives each worker its next task as it has room, so workers may come, go and fail at any time."""

import pickle
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from gpu_aco.backends.protocol import Outcome
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import Outcomes
from gpu_aco.model.errors import BackendError, Error, notify
from gpu_aco.study.cluster.backlog import Backlog, Parts, suits_a_gpu
from gpu_aco.study.cluster.worker import Reply, WorkOrder, remote_call

_POLL_SECONDS = 0.5
_FIRST_RUNS = {False: 8, True: 1_024}  # of a worker's first task, by whether it has a GPU
_TASK_SECONDS = 2  # a worker's tasks grow until they take so long
_LEAST_TASKS_EACH = 2  # what is left must make so many for each thread, so that all end together
_MOST_DEMAND = 64
_MOST_LOSSES = 3  # of workers that held one run: then it is taken to be what ends them


@dataclass
class _Worker:
    threads: int
    has_gpu: bool | None = None  # until it has answered
    runs_a_task: int = 0
    fault: str = ""
    tasks: dict[Any, Parts] = field(default_factory=dict)  # by future


def execute_on(
    client: Any, cases: Sequence[Case], backend: str, threads: int | None, device: int
) -> Outcomes:
    use_gpu = any(suits_a_gpu(case) for case in cases)
    dispatch = _Dispatch(
        client, Backlog(cases), WorkOrder(backend, threads or 1, device, use_gpu, [])
    )
    try:
        yield from dispatch.outcomes()
    except Error:
        raise
    except Exception as error:  # Dask's errors share no base class
        raise Error(f"the cluster failed: {_cause(error)}") from error
    finally:
        with suppress(Exception):
            client.cancel(dispatch.futures)


def _cause(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:400]


class _Dispatch:
    def __init__(self, client: Any, backlog: Backlog, order: WorkOrder) -> None:
        self._client, self._backlog, self._order = client, backlog, order
        self._workers: dict[str, _Worker] = {}
        self._news, self._told, self._deserted = Event(), set[str](), False
        # Tasks for any worker, at which an adaptive cluster starts some.
        self._demand: list[Any] = []
        self._losses = Counter[tuple[int, int]]()

    @property
    def futures(self) -> list[Any]:
        return [f for worker in self._workers.values() for f in worker.tasks] + self._demand

    def outcomes(self) -> Iterator[tuple[int, Outcome]]:
        called = -_POLL_SECONDS
        while self._backlog.runs or any(any(w.tasks.values()) for w in self._workers.values()):
            if time.monotonic() > called + _POLL_SECONDS or any(
                f.cancelled() for f in self.futures
            ):
                self._call_roll()
                called = time.monotonic()
            self._give_work()
            self._news.wait(_POLL_SECONDS)
            self._news.clear()
            for address, worker in self._workers.items():
                for future in [each for each in worker.tasks if each.done()]:
                    yield from self._collect(address, worker, future)

    def _call_roll(self) -> None:
        present = self._client.nthreads()
        for address in [address for address in self._workers if address not in present]:
            worker = self._workers.pop(address)
            if not worker.fault:
                notify(f"worker {address} is gone, and its work goes to the others")
            for parts in filter(None, worker.tasks.values()):
                self._count_loss(address, *parts[0])
            self._recall(worker)
        for address in [address for address in present if address not in self._workers]:
            self._workers[address] = _Worker(present[address])
            self._submit(address, [])
        if self._workers and all(worker.fault for worker in self._workers.values()):
            raise BackendError(
                "\n".join(f"on a worker: {w.fault} ({a})" for a, w in self._workers.items())
            )
        if not present and not self._deserted:
            notify(
                "the scheduler has no workers: waiting for one. "
                "Ctrl-C keeps the runs that are saved"
            )
        if present:
            self._demand = []
        elif not self._demand or self._demand[0].done():
            call = remote_call(self._order._replace(use_gpu=False))
            count = min(max(self._backlog.runs, 1), _MOST_DEMAND)
            self._demand = [self._client.submit(call, pure=False) for _ in range(count)]
        self._deserted = not present

    def _count_loss(self, address: str, index: int, case: Case) -> None:
        self._losses[run := (index, int(case.repeats[0]))] += 1
        if self._losses[run] > _MOST_LOSSES:
            raise Error(
                f"the cluster failed: {self._losses[run]} workers ended while they held the same "
                f"runs of {case.project.name}, the last at {address}: do they have enough memory?"
            )

    def _give_work(self) -> None:
        """A task for each thread, and one that waits."""
        fit = {a: w for a, w in self._workers.items() if not w.fault}
        threads = sum(worker.threads for worker in fit.values())
        for address, worker in fit.items():
            while (
                worker.has_gpu is not None
                and len(worker.tasks) <= worker.threads
                and self._backlog.runs
            ):
                share = max(
                    self._backlog.runs // (_LEAST_TASKS_EACH * threads),
                    _FIRST_RUNS[True] * worker.has_gpu,
                    1,
                )
                self._submit(
                    address, self._backlog.take(min(worker.runs_a_task, share), worker.has_gpu)
                )

    def _submit(self, address: str, parts: Parts) -> None:
        use_gpu = self._order.use_gpu and self._workers[address].has_gpu is not False
        call = remote_call(self._order._replace(use_gpu=use_gpu, parts=parts))
        future = self._client.submit(call, workers=[address], pure=False)
        future.add_done_callback(lambda _: self._news.set())
        self._workers[address].tasks[future] = parts

    def _collect(self, address: str, worker: _Worker, future: Any) -> list[tuple[int, Outcome]]:
        if future not in worker.tasks:  # it was recalled
            return []
        try:
            answer = future.result(timeout=_POLL_SECONDS)
        except TimeoutError:  # its worker may have taken the result with it
            return []
        except Exception as error:
            if address not in self._client.nthreads():
                return []
            answer = _cause(error)
        if isinstance(answer, str):
            worker.fault = answer
            self._recall(worker)
            if not all(each.fault for each in self._workers.values()):
                notify(f"worker {address} is left out, and its work goes to the others: {answer}")
            return []
        reply: Reply = pickle.loads(answer)
        self._learn(address, worker, worker.tasks.pop(future), reply)
        return reply.outcomes

    def _learn(self, address: str, worker: _Worker, parts: Parts, reply: Reply) -> None:
        for note in (f"worker {address}: {note}" for note in reply.notes):
            if note not in self._told:
                self._told.add(note)
                notify(note)
        if not parts:
            worker.has_gpu, worker.runs_a_task = reply.has_gpu, _FIRST_RUNS[reply.has_gpu]
            return
        runs = sum(len(case.repeats) for _, case in parts)
        fitting = int(runs * _TASK_SECONDS / max(reply.seconds, 1e-3))
        least = _FIRST_RUNS[True] if worker.has_gpu else 1
        worker.runs_a_task = max(min(fitting, 4 * worker.runs_a_task), least)

    def _recall(self, worker: _Worker) -> None:
        self._client.cancel(list(worker.tasks))
        for parts in worker.tasks.values():
            self._backlog.put_back(parts)
        worker.tasks.clear()
