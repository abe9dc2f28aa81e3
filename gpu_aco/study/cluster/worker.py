"""Defines the function that a Dask worker runs, and how it is sent there."""

import pickle
import time
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

from gpu_aco import version
from gpu_aco.backends.choice import choose, open_gpu_if_any
from gpu_aco.backends.protocol import Outcome
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import backend_for, execute
from gpu_aco.model.errors import BackendError, Error, NoCardError, collected_notes, notify

# Source text, which any Python can run. A function would travel as the bytecode of ours, or by its
# name, and then the scheduler would need gpu-aco too.
_ENTRY = """
"it lacks gpu-aco: install version " + wanted + " there"
if not __import__("importlib.util").util.find_spec("gpu_aco")
else "it has gpu-aco " + found + ", and this is " + wanted + ": install the same there"
if (found := __import__("gpu_aco.version").version.__version__) != wanted
else __import__("gpu_aco.study.cluster.worker").study.cluster.worker.work(payload)
"""


class WorkOrder(NamedTuple):
    """With no parts, it only asks whether the worker is fit, and has a GPU."""

    backend: str
    threads: int
    device: int
    use_gpu: bool  # under "auto"
    parts: list[tuple[int, Case]]  # each with the position of its case


class Reply(NamedTuple):
    has_gpu: bool
    outcomes: list[tuple[int, Outcome]]
    notes: list[str]
    seconds: float


def remote_call(order: WorkOrder) -> Callable[[], bytes | str]:
    """It gives a pickled `Reply`, or in words why there is none."""
    names = {"wanted": version.__version__, "payload": pickle.dumps(order)}
    return partial(eval, f"({_ENTRY})", names)


def work(payload: bytes) -> bytes | str:
    order, began = pickle.loads(payload), time.monotonic()
    cases = [case for _, case in order.parts]
    try:
        with collected_notes() as notes:
            has_gpu, outcomes = not cases and _has_gpu(order), []
            if cases:
                backend = backend_for(cases, *order[:3], warm=order.use_gpu)
                outcomes = [(order.parts[at][0], found) for at, found in execute(cases, backend)]
    except Error as error:
        return str(error)
    return pickle.dumps(Reply(has_gpu, outcomes, notes, time.monotonic() - began))


def _has_gpu(order: WorkOrder) -> bool:
    """Under `auto` it also starts the GPU, which then joins in every task from its beginning."""
    backend = choose(order.backend, order.threads, order.device)
    if not (order.use_gpu and (order.backend, backend.name) == ("auto", "native")):
        return backend.name == "cuda"
    try:
        return bool(open_gpu_if_any(order.device, backend, None))
    except BackendError as error:
        if find_spec("cupy") or not isinstance(error, NoCardError):
            notify(f"using the native backend: {error}")
        return False
