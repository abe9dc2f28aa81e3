"""Packs a problem into the struct that batch evaluation reads."""

from gpu_aco.backends.packing.memory import HostMemory, Memory, Structs
from gpu_aco.problem.base import per_problem
from gpu_aco.problem.paper import PaperProblem


def describe_evaluation(problem: PaperProblem, memory: Memory) -> Structs:
    """An `Evaluation` that lacks only the fields of one call."""
    evaluation = Structs("Evaluation", 1, memory)
    evaluation.describe(problem)
    evaluation.share_bits("able", problem.capable)
    return evaluation


@per_problem
def host_evaluation(problem: PaperProblem) -> Structs:
    """The same in the host's memory. It is shared, so nobody may change it."""
    return describe_evaluation(problem, HostMemory())
