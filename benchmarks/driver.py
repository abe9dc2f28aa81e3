"""How busy the real driver keeps a modelled card."""

import sys
import time
from collections.abc import Iterator
from unittest.mock import patch

import numpy as np

from benchmarks.common import Setup, projects, prose, table
from benchmarks.modelled_cupy import Card, ModelledCupy
from gpu_aco import Project, Settings, run_study
from gpu_aco.backends.choice import choose
from gpu_aco.backends.cuda import batches
from gpu_aco.backends.cuda.backend import CudaBackend
from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.protocol import Job, Outcome
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import execute
from gpu_aco.methods.search.paper import greedy
from gpu_aco.project.project import paper_problem_of
from gpu_aco.study.storage.stored_runs import StoredRuns
from gpu_aco.study.storage.temporary_store import TemporaryStore

TITLE = "A modelled card"
CARDS = [
    Card("a laptop's", 16, 1.2e9, 100 * 1024, 4),
    Card("RTX 3070", 46, 1.725e9, 100 * 1024, 8),
    Card("H100", 132, 1.755e9, 228 * 1024, 80),
]
# Simulated cycles for each task of a schedule, on 200 tasks and 40 resources: see docs/gpu.md.
_CYCLES_A_TASK = {"hantco": 397 / 200, "hantco-ls": 150_000}


def measure(setup: Setup) -> Iterator[str]:
    project = max(projects(setup.d36), key=lambda p: (len(p.tasks), len(p.resources), p.name))
    runs = setup.amount(100_000, 10_000)
    yield prose(f"""No card has run this. The real driver, check and store work on {runs:,} runs of
        `{project.name}`, and a model of the device computes nothing but lets each kernel take its
        simulated time. The card's share is counted from the study's start to the end of its last
        kernel, and to the end of the study, when the host has checked and stored every run.""")
    yield table(
        ["modelled card", "method", "busy, s", "until the last kernel", "until the end"],
        (_row(card, project, method, runs) for card in CARDS for method in _CYCLES_A_TASK),
    )


def _row(card: Card, project: Project, method: str, runs: int) -> list[str]:
    settings = Settings(method=method)
    sample = run_study(project, settings, repeats=32, backend="native").summary()[0]
    cycles = sample["mean_evaluations"] * len(project.tasks) * _CYCLES_A_TASK[method]
    at_once = 2 if method == "hantco-ls" else 1  # a search's ants each have a thread
    cupy = ModelledCupy(card, cycles / at_once, greedy(paper_problem_of(project)))
    unpack, case = batches.unpack, Case(project, settings, np.arange(runs))

    def modelled_unpack(job: Job, structs: Structs) -> Outcome:
        cupy.write_results(structs, len(job.repeats))
        return unpack(job, structs)

    with patch.dict(sys.modules, cupy=cupy), patch.object(batches, "unpack", modelled_unpack):
        backend, store = CudaBackend(0, choose("native")), TemporaryStore()
        began = time.perf_counter()
        for _, outcome in execute([case], backend):
            store.save(0, StoredRuns.of(case, outcome))
        ended = time.perf_counter()
    assert len(store.figures(0, runs)) == runs
    shares = (f"{cupy.busy_seconds / (end - began):.0%}" for end in (cupy.free_at, ended))
    return [card.name, f"`{method}`", f"{cupy.busy_seconds:.2f}", *shares]
