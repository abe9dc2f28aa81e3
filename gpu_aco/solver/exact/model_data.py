"""Holds what all CP-SAT models of a problem share, and tells whether they are too large."""

from dataclasses import dataclass
from functools import cached_property

from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.identical_people import IdenticalPeople
from gpu_aco.solver.exact.bottlenecks import Bottlenecks, bottlenecks_of
from gpu_aco.solver.exact.calendars import count_mixes

# Larger models settled nothing in a minute, where they were tried.
_MOST_CHOICES = 6_000  # of a group of people for a role
_MOST_CALENDAR_CASES = 40_000


@dataclass(frozen=True)
class ModelData:
    """A problem, with what all of its models share."""

    problem: GeneralProblem

    @cached_property
    def bottlenecks(self) -> Bottlenecks:
        return bottlenecks_of(self.problem)

    def is_small_enough(self, duration: int) -> bool:
        """For schedules of about that duration."""
        problem, groups = self.problem, IdenticalPeople(self.problem)
        choices = {
            needs: sum(len(groups.among(able)) for able in needs.able) for needs in problem.kinds
        }
        if sum(choices[needs] for needs in problem.needs) > _MOST_CHOICES:
            return False
        days = 2 * duration // problem.axis.day + 1
        mixes = sum(count_mixes(problem, task) for task in range(problem.tasks))
        return days * mixes <= _MOST_CALENDAR_CASES
