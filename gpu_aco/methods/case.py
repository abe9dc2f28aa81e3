"""The unit of a study's work."""

from dataclasses import dataclass

from gpu_aco.methods.settings import Settings, value_of
from gpu_aco.model.arrays import Ints
from gpu_aco.model.objective import Objective
from gpu_aco.model.problem import Problem
from gpu_aco.model.project import Project, problem_of


@dataclass(frozen=True)
class Case:
    """Some repeats of one method on one project."""

    project: Project
    settings: Settings
    repeats: Ints

    @property
    def problem(self) -> Problem:
        return problem_of(self.project)

    @property
    def objective(self) -> Objective:
        return Objective.of(self.problem, value_of(self.settings, "weight"))
