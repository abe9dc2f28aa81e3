"""Runs any method on a backend, and checks every schedule that comes back."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from threading import Event

import numpy as np

from gpu_aco.backends.choice import choose_shared
from gpu_aco.backends.protocol import Backend, Outcome, Probe
from gpu_aco.methods.case import Case
from gpu_aco.methods.catalogue import CATALOGUE
from gpu_aco.methods.settings import Settings, batch_size, value_of
from gpu_aco.model import limits
from gpu_aco.model.errors import BackendError, InputError
from gpu_aco.problem.base import Problem
from gpu_aco.schedule.schedule import Verifier

_WAVE = 256  # cases prepared at once

Outcomes = Generator[tuple[int, Outcome], None, None]


def execute(cases: Sequence[Case], backend: Backend) -> Outcomes:
    """Yield a case's position and some of its runs, verified, as they end."""
    for first in range(0, len(cases), _WAVE):
        wave = cases[first : first + _WAVE]
        verifiers: dict[int, Verifier] = {}
        with closing(_outcomes(wave, backend)) as outcomes:
            for index, outcome in outcomes:
                project = wave[index].project
                if id(project) not in verifiers:
                    verifiers[id(project)] = Verifier(project)
                verifiers[id(project)].verify(outcome.assignments, outcome.starts)
                yield first + index, replace(outcome, backend=outcome.backend or backend.name)


def backend_for(
    cases: Sequence[Case], name: str, threads: int | None, device: int, *, warm: bool = False
) -> Backend:
    """The backend that is to run these cases. Refuses one that lacks a method."""
    backend = choose_shared(name, threads, device, probe_for(cases), warm=warm)
    if not backend.searchers and any(case.settings.method == "hantco-ls" for case in cases):
        raise BackendError(
            f"hantco-ls needs the native or cuda backend, and this is {backend.name}: use hantco, "
            "or see what is missing with 'gpu-aco info'"
        )
    return backend


def probe_for(cases: Sequence[Case]) -> Probe | None:
    for case in cases:
        if (settings := case.settings).method in ("aco", "hantco"):
            weighted = settings.alpha != 1 or settings.beta != 0
            return Probe(value_of(settings, "weight"), settings.update, weighted)
    return None


def require_room(problem: Problem, settings: Settings) -> None:
    if (size := batch_size(settings)) * problem.tasks > limits.ANT_CELLS:
        raise InputError(
            f"{size:,} ants (or neighbours, or individuals) × {problem.tasks:,} tasks is over the "
            f"limit of {limits.ANT_CELLS:,}"
        )


def _outcomes(cases: Sequence[Case], backend: Backend) -> Outcomes:
    methods = [CATALOGUE[case.settings.method] for case in cases]
    colonies = [index for index, method in enumerate(methods) if method.kind == "colony"]
    jobs = [
        methods[index].load()(cases[index].problem, cases[index].settings, cases[index].repeats)
        for index in colonies
    ]
    jobs = [replace(job, one_thread_each=True) if job.timed else job for job in jobs]
    for job, outcome in backend.run(jobs, Event()):
        case = cases[colonies[job]]
        if jobs[job].objective != case.objective:  # it shortened plans that all cost the least
            least = case.objective(0, case.problem.least_cost)
            outcome = replace(outcome, traces=np.full_like(outcome.traces, least))
        yield colonies[job], outcome
    for index, (case, method) in enumerate(zip(cases, methods, strict=True)):
        if method.kind != "colony" and len(case.repeats):
            for outcome in method.load()(case.problem, case.settings, case.repeats, backend):
                yield index, outcome
