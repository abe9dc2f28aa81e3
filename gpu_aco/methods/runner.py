"""Runs any method on a backend, and checks every schedule that comes back."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from threading import Event

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Backend, Outcome
from gpu_aco.methods.colony import colony_job
from gpu_aco.methods.rules import apply_rule
from gpu_aco.methods.settings import Settings, value_of
from gpu_aco.model.feasibility import Checker
from gpu_aco.model.network import Array, Network
from gpu_aco.model.objective import Objective
from gpu_aco.model.project import Project, network_of

_WAVE = 256  # cases prepared at once
_BATCH_CELLS = 1_000_000  # runs × tasks


@dataclass(frozen=True)
class Case:
    """Some repeats of one method on one project."""

    project: Project
    settings: Settings
    repeats: Array

    @property
    def network(self) -> Network:
        return network_of(self.project)

    @property
    def objective(self) -> Objective:
        return Objective.of(self.network, value_of(self.settings, "weight"))


Outcomes = Generator[tuple[int, Outcome], None, None]


def execute(cases: Sequence[Case], backend: Backend, stop: Event | None = None) -> Outcomes:
    """Yield a case's position and some of its runs, verified, as they end."""
    for first in range(0, len(cases), _WAVE):
        wave = cases[first : first + _WAVE]
        checkers: dict[int, Checker] = {}
        for index, outcome in _outcomes(wave, backend, stop or Event()):
            if not len(outcome.repeats):
                continue
            project = wave[index].project
            if id(project) not in checkers:
                checkers[id(project)] = Checker(project)
            checkers[id(project)].verify(outcome.assignments, outcome.starts)
            yield first + index, outcome


def _outcomes(cases: Sequence[Case], backend: Backend, stop: Event) -> Outcomes:
    colonies = [i for i, case in enumerate(cases) if case.settings.method != "heuristic"]
    jobs = [colony_job(cases[i].network, cases[i].settings, cases[i].repeats) for i in colonies]
    for job, outcome in backend.run(jobs, stop):
        yield colonies[job], outcome
    for index, case in enumerate(cases):
        if case.settings.method == "heuristic":
            plan = apply_rule(case.network, value_of(case.settings, "rule"), case.objective)
            most = _BATCH_CELLS // case.network.tasks
            value = case.objective(*plan.measures(case.network))
            for repeats in np.array_split(case.repeats, -(-len(case.repeats) // most)):
                ones = np.ones(len(repeats), int)
                traces = np.broadcast_to(value, (len(repeats), len(CHECKPOINTS)))
                assignments, starts = (np.tile(part, (len(repeats), 1)) for part in plan)
                yield index, Outcome(repeats, assignments, starts, ones, ones, traces)


def measures(network: Network, outcome: Outcome) -> tuple[Array, Array]:
    """Durations and scaled costs, from the schedules themselves."""
    return (outcome.starts + network.hours).max(axis=1), network.cost(outcome.assignments)
