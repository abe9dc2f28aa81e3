"""What a worker runs, and how that gets there."""

import pickle
import time
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

from gpu_aco import version
from gpu_aco.backends.choice import choose
from gpu_aco.backends.protocol import Outcome
from gpu_aco.methods.case import Case
from gpu_aco.methods.placement import place
from gpu_aco.methods.runner import execute_placed
from gpu_aco.model.errors import Error, collected_notes, notify

# Source text, which any Python can run. A function would travel as the bytecode of ours, or by its
# name, and then the scheduler would need gpu-aco too.
_ENTRY = """
"it lacks gpu-aco: install version " + wanted + " there"
if not __import__("importlib.util").util.find_spec("gpu_aco")
else "it has gpu-aco " + found + ", and this is " + wanted + ": install the same there"
if (found := __import__("gpu_aco.version").version.__version__) != wanted
else __import__("gpu_aco.study.cluster.worker").study.cluster.worker.work(payload)
"""


class Order(NamedTuple):
    """With no parts, it only asks whether the worker is fit, and has a GPU."""

    backend: str
    threads: int
    device: int
    wants_gpu: bool
    parts: list[tuple[int, Case]]  # each with the position of its case


class Reply(NamedTuple):
    has_gpu: bool
    outcomes: list[tuple[int, Outcome]]
    notes: list[str]
    seconds: float


def remote_call(order: Order) -> Callable[[], bytes | str]:
    """It gives a pickled `Reply`, or in words why there is none."""
    names = {"wanted": version.__version__, "payload": pickle.dumps(order)}
    return partial(eval, f"({_ENTRY})", names)


def work(payload: bytes) -> bytes | str:
    order, began = pickle.loads(payload), time.monotonic()
    cases = [case for _, case in order.parts]
    try:
        with collected_notes() as notes:
            has_gpu = not cases and _has_gpu(order)
            placed = place(cases, order.backend, order.threads, order.device) if cases else []
            outcomes = [(order.parts[at][0], found) for at, found in execute_placed(cases, placed)]
    except Error as error:
        return str(error)
    return pickle.dumps(Reply(has_gpu, outcomes, notes, time.monotonic() - began))


def _has_gpu(order: Order) -> bool:
    with collected_notes() as causes:
        name = choose(order.backend, order.threads, order.device, gpu_gains=order.wants_gpu).name
    meant_to = order.wants_gpu and order.backend == "auto" and name != "cuda"
    if meant_to and not causes and find_spec("cupy"):
        causes.append(f"using the {name} backend: CuPy is installed, but sees no GPU")
    for cause in causes:
        notify(cause)
    return name == "cuda"
