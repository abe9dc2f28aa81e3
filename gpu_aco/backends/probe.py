"""Tests a GPU on a small job, whose answer must equal the CPU's."""

from threading import Event

import numpy as np

from gpu_aco.backends.protocol import UPDATES, Backend, ColonyParams, Job, Probe
from gpu_aco.generator.projects import generate
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import paper_problem_of

_ITERATIONS = 6


def agree(one: Backend, other: Backend, probe: Probe | None) -> bool:
    """With no colony to probe, on batch evaluation, whose kernel is the quickest to compile."""
    return _answer(one, probe) == _answer(other, probe)


def _answer(backend: Backend, probe: Probe | None) -> object:
    problem = paper_problem_of(generate(12, 4))
    if probe is None:
        found = backend.evaluator(problem)(problem.capable.argmax(axis=1)[None], starts=True)
        return found.durations.tolist(), found.costs.tolist(), found.starts.tolist()
    rules = ColonyParams(
        deposit=0.05,
        variety_threshold=0.1,
        keep=0.9,
        floor=0.05,
        alpha=2 if probe.weighted else 1,
        update=UPDATES.index(probe.update),
        ants=4,
        counter=1,
        patience=_ITERATIONS,
        max_iterations=_ITERATIONS,
    )
    ones = np.ones(len(problem.edges[0]), np.float32)
    job = Job(
        problem=problem,
        objective=Objective.of(problem, probe.weight),
        rules=rules,
        seed=0,
        repeats=np.arange(2),
        initial=ones,
        bias=0 * ones,
    )
    return {
        int(repeat): (runs.assignments[row].tolist(), runs.traces[row, :_ITERATIONS].tolist())
        for _, runs in backend.run([job], Event())
        for row, repeat in enumerate(runs.repeats)
    }
