"""The choice among the backends."""

import os
from threading import Event
from typing import Any

import numpy as np

from gpu_aco.backends.protocol import Backend, Job, Rules
from gpu_aco.model import limits
from gpu_aco.model.errors import BackendError, InputError, notify, quoted
from gpu_aco.model.generator import generate
from gpu_aco.model.objective import Objective
from gpu_aco.model.project import problem_of

NAMES = ("cuda", "native", "numpy")


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def choose(
    name: str = "auto", threads: int | None = None, device: int = 0, *, searching: bool = False
) -> Backend:
    """The backend of that name, or for `auto` the first that works.

    When `searching` with few ants, `auto` tries native first: that is a few long chains of
    dependent steps, and a GPU needs thousands.
    """
    if threads is not None:
        limits.require("threads", threads, 1, limits.THREADS, whole=True)
    limits.require("device", device, 0, limits.THREADS, whole=True)
    if name in NAMES:
        return _open(name, threads or cores(), device)
    if name != "auto":
        raise InputError(f"backend must be auto, {', '.join(NAMES)}, not {quoted(name)}")
    causes = []
    for candidate in ("native", "cuda") if searching else ("cuda", "native"):
        try:
            backend = _open(candidate, threads or cores(), device)
            break
        except BackendError as error:
            causes.append(str(error))
    else:
        backend = _open("numpy", 1, 0)
    if causes:
        notify(f"using the {backend.name} backend: {'; '.join(causes)}")
    return backend


def _open(name: str, threads: int, device: int) -> Backend:
    if name == "cuda":
        from gpu_aco.backends.cuda.backend import CudaBackend

        backend = CudaBackend(device)
        if _probe(backend) != _probe(_open("numpy", 1, 0)):
            raise BackendError(
                "the GPU's answer to a small run differs from the CPU's: please report it"
            )
        return backend
    if name == "native":
        from gpu_aco.backends.native.backend import NativeBackend

        return NativeBackend(threads)
    from gpu_aco.backends.numpy.backend import NumpyBackend

    return NumpyBackend()


def _probe(backend: Backend) -> dict[int, Any]:
    """A real small run, through every step of the colony."""
    problem = problem_of(generate(12, 4))
    rules = Rules(
        0.05,
        0.1,
        keep=0.9,
        floor=0.05,
        alpha=2,
        update=1,
        ants=4,
        counter=1,
        patience=9,
        max_iterations=6,
    )
    ones = np.ones(len(problem.edges[0]), np.float32)
    job = Job(
        problem,
        Objective.of(problem, 0.5),
        rules,
        0,
        np.arange(2),
        np.inf,
        ones,
        ones,
        None,
        np.inf,
    )
    return {
        int(repeat): (
            found.assignments[row].tolist(),
            found.starts[row].tolist(),
            found.traces[row, :6].tolist(),
        )
        for _, found in backend.run([job], Event())
        for row, repeat in enumerate(found.repeats)
    }
