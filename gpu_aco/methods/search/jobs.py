"""Gives a study the `hantco-ls` job for either kind of problem."""

from gpu_aco.backends.protocol import Job
from gpu_aco.methods.search import general, paper
from gpu_aco.methods.settings import Settings
from gpu_aco.model.arrays import Ints
from gpu_aco.problem.base import Problem


def study_job(problem: Problem, settings: Settings, repeats: Ints) -> Job:
    return problem.by_kind(paper.study_job, general.study_job)(settings, repeats)
