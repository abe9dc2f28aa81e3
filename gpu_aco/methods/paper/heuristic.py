"""A priority rule alone, as a method of `run`."""

import time
from collections.abc import Iterator

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Backend, Outcome
from gpu_aco.methods.paper.priority_rules import apply_rule
from gpu_aco.methods.settings import Settings, value_of
from gpu_aco.model.arrays import Ints
from gpu_aco.problem.objective import Objective
from gpu_aco.problem.paper import PaperProblem

_BATCH_CELLS = 1_000_000  # runs × tasks


def run(problem: PaperProblem, settings: Settings, repeats: Ints, _: Backend) -> Iterator[Outcome]:
    """A rule draws nothing, so every repeat has the same schedule."""
    began = time.monotonic()
    objective = Objective.of(problem, value_of(settings, "weight"))
    plan = apply_rule(problem, value_of(settings, "rule"), objective)
    value = objective(*plan.measures(problem))
    seconds = time.monotonic() - began
    for part in np.array_split(repeats, -(-len(repeats) * problem.tasks // _BATCH_CELLS)):
        ones = np.ones(len(part), int)
        yield Outcome(
            repeats=part,
            assignments=np.tile(plan.assignment, (len(part), 1)),
            starts=np.tile(plan.starts, (len(part), 1)),
            iterations=ones,
            evaluations=ones,
            seconds=ones * seconds,
            traces=np.broadcast_to(value, (len(part), len(CHECKPOINTS))),
        )
