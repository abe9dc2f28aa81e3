"""Runs the same seeds on every backend, to see whether they agree and how fast each is."""

import hashlib
import time
from typing import NamedTuple

import numpy as np

from gpu_aco.backends.cuda.backend import CudaBackend
from gpu_aco.backends.protocol import Backend
from gpu_aco.generator.projects import generate
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import execute
from gpu_aco.methods.settings import MODES, Settings, grid
from gpu_aco.project.project import Project


def digest(backend: Backend, searching: bool) -> str:
    """Of the results of all updates and modes, on a small project and on a large one."""
    methods = "hantco-ls" if searching else ["aco", "hantco"]
    updates = ["elite", "diff", "all"]
    small, large = generate(60, 10, 200), generate(1000, 40, 4000)
    variants = grid(
        method=methods, mode=list(MODES), update=updates, max_iterations=3 if searching else 20
    )
    variants += grid(method=methods, alpha=2, beta=1, ants=5, max_iterations=3)
    cases = [Case(small, settings, np.arange(2 if searching else 9)) for settings in variants]
    cases.append(Case(large, variants[-1], np.arange(2)))
    if searching:  # the generational search, which takes the rules beyond the paper's
        settings = Settings(method="hantco-ls", max_evaluations=300)
        cases.append(Case(generate(12, 4, rules="all"), settings, np.arange(1)))
    runs = [
        (
            index,
            *(int(column[row]) for column in (found.repeats, found.iterations, found.evaluations)),
            found.assignments[row].tolist(),
            found.starts[row].tolist(),
        )
        for index, found in execute(cases, backend)
        for row in range(len(found.repeats))
    ]
    return hashlib.sha256(repr(sorted(runs)).encode()).hexdigest()[:12]


class Speed(NamedTuple):
    schedules_a_second: float
    busy_share: float | None  # of the time, in which a GPU's kernels ran


def speed(backend: Backend, project: Project, seconds: float = 0.5) -> Speed:
    """Of plain ACO, in the first batch that takes so long. Packing, transfers and the check of the
    results are included, and compiling is not.
    """
    settings, runs = Settings(method="aco", max_iterations=300, patience=300), 32
    device = backend.device if isinstance(backend, CudaBackend) else None
    list(execute([Case(project, Settings(method="aco", max_iterations=1), np.arange(1))], backend))
    while True:
        began, busy_before = time.perf_counter(), device.kernel_seconds if device else 0
        outcomes = execute([Case(project, settings, np.arange(runs))], backend)
        evaluations = sum(int(found.evaluations.sum()) for _, found in outcomes)
        if (took := time.perf_counter() - began) >= seconds:
            busy = (device.kernel_seconds - busy_before) / took if device else None
            return Speed(evaluations / took, busy)
        runs *= 2
