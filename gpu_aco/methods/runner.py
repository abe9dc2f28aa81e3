"""Runs any method on a backend, and checks every schedule that comes back."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from threading import Event

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Backend, Job, Outcome
from gpu_aco.bounds.loads import Bounds
from gpu_aco.methods.colony import colony_job
from gpu_aco.methods.evolution import Evolution
from gpu_aco.methods.local_search import Searches, greedy
from gpu_aco.methods.rules import apply_rule
from gpu_aco.methods.settings import Settings, batch_size, value_of
from gpu_aco.methods.tabu import Tabu
from gpu_aco.model import limits
from gpu_aco.model.errors import BackendError, InputError
from gpu_aco.model.feasibility import Checker
from gpu_aco.model.objective import Objective
from gpu_aco.model.problem import Array, Problem
from gpu_aco.model.project import Project, problem_of

_WAVE = 256  # cases prepared at once
_BATCH_CELLS = 1_000_000  # runs × tasks


@dataclass(frozen=True)
class Case:
    """Some repeats of one method on one project."""

    project: Project
    settings: Settings
    repeats: Array

    @property
    def problem(self) -> Problem:
        return problem_of(self.project)

    @property
    def objective(self) -> Objective:
        return Objective.of(self.problem, value_of(self.settings, "weight"))


Outcomes = Generator[tuple[int, Outcome], None, None]


def execute(cases: Sequence[Case], backend: Backend) -> Outcomes:
    """Yield a case's position and some of its runs, verified, as they end."""
    for first in range(0, len(cases), _WAVE):
        wave = cases[first : first + _WAVE]
        checkers: dict[int, Checker] = {}
        with closing(_outcomes(wave, backend)) as outcomes:
            for index, outcome in outcomes:
                project = wave[index].project
                if id(project) not in checkers:
                    checkers[id(project)] = Checker(project)
                checkers[id(project)].verify(outcome.assignments, outcome.starts)
                yield first + index, outcome


def require_room(problem: Problem, settings: Settings) -> None:
    if (size := batch_size(settings)) * problem.tasks > limits.ANT_CELLS:
        raise InputError(
            f"{size:,} ants (or neighbours, or individuals) × {problem.tasks:,} tasks is over the "
            f"limit of {limits.ANT_CELLS:,}"
        )


def require_methods(settings: Iterable[Settings], backend: Backend) -> None:
    if not backend.searchers and any(each.method == "hantco-ls" for each in settings):
        raise BackendError(
            f"hantco-ls needs the native or cuda backend, and this is {backend.name}: use hantco, "
            "or see what is missing with 'gpu-aco info'"
        )


def _outcomes(cases: Sequence[Case], backend: Backend) -> Outcomes:
    colonies = [i for i, case in enumerate(cases) if case.settings.method not in _ON_HOST]
    jobs = [_job(cases[index]) for index in colonies]
    for job, outcome in backend.run(jobs, Event()):
        case = cases[colonies[job]]
        if jobs[job].objective != case.objective:  # it shortened plans that all cost the least
            least = case.objective(0, case.problem.least_cost)
            outcome = replace(outcome, traces=np.full_like(outcome.traces, least))
        yield colonies[job], outcome
    for index, case in enumerate(cases):
        if method := _ON_HOST.get(case.settings.method):
            for outcome in method(case.problem, case.settings, case.repeats, backend):
                yield index, outcome


def _job(case: Case) -> Job:
    problem, objective = case.problem, case.objective
    if case.settings.method != "hantco-ls":
        return colony_job(problem, case.settings, case.repeats)
    if not objective.per_hour:
        problem = problem.cheapest
    searches = Searches(problem, Bounds(problem), case.settings, case.repeats)
    if objective.per_hour and objective.per_cost:
        starts = greedy(problem), greedy(problem.cheapest)
        return searches.weigh(min(starts, key=lambda p: objective(*p.measures(problem))), objective)
    return searches.shorten(greedy(problem), unit=objective.per_hour or 1)


def _heuristic(
    problem: Problem, settings: Settings, repeats: Array, _: Backend
) -> Iterator[Outcome]:
    objective = Objective.of(problem, value_of(settings, "weight"))
    plan = apply_rule(problem, value_of(settings, "rule"), objective)
    for part in np.array_split(repeats, -(-len(repeats) * problem.tasks // _BATCH_CELLS)):
        ones = np.ones(len(part), int)
        traces = np.broadcast_to(objective(*plan.measures(problem)), (len(part), len(CHECKPOINTS)))
        assignments, starts = (np.tile(row, (len(part), 1)) for row in plan)
        yield Outcome(part, assignments, starts, ones, ones, traces)


# The methods that run in Python, and ask a backend for evaluations at most.
_ON_HOST: dict[str, Callable[[Problem, Settings, Array, Backend], Iterator[Outcome]]] = {
    "heuristic": _heuristic,
    "tabu": Tabu.run,
    "ea": Evolution.run,
}


def measures(problem: Problem, outcome: Outcome) -> tuple[Array, Array]:
    """Durations and scaled costs, from the schedules themselves."""
    return problem.duration(outcome.starts), problem.cost(outcome.assignments)
