"""Defines a study's unit of work: some repeats of one method on one project."""

from dataclasses import dataclass

from gpu_aco.methods.catalogue import CATALOGUE
from gpu_aco.methods.settings import Settings, value_of
from gpu_aco.model.arrays import Ints
from gpu_aco.problem.base import Problem
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import Project, paper_problem_of, problem_of


@dataclass(frozen=True)
class Case:
    """Some repeats of one method on one project."""

    project: Project
    settings: Settings
    repeats: Ints

    @property
    def problem(self) -> Problem:
        """Refuses a project that the method does not know the rules of."""
        if CATALOGUE[self.settings.method].all_rules:
            return problem_of(self.project)
        return paper_problem_of(self.project, self.settings.method)

    @property
    def objective(self) -> Objective:
        return Objective.of(self.problem, value_of(self.settings, "weight"))
