"""Cuts a problem down to the tasks that have a due date, and all that they wait for.

With no deadline or budget, the others can follow when these are done. A model without them covers
far fewer days of calendars.
"""

from dataclasses import replace
from itertools import compress

import numpy as np

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.problem.availability import FOREVER
from gpu_aco.problem.general import NO_DUE, GeneralProblem
from gpu_aco.problem.left_shift import earliest_of, left_shifted


class DueDateProblem:
    def __init__(self, whole: GeneralProblem) -> None:
        self._whole = whole
        self._counts = counts = whole.dues != NO_DUE
        for task in reversed(whole.order):
            counts[task] |= any(counts[arc.other] for arc in whole.successors[task])
        # The others keep their places, as milestones that wait for nothing.
        self.problem = replace(
            whole,
            hours=whole.hours * counts,
            own_hours=None if whole.own_hours is None else whole.own_hours * counts[:, None],
            releases=whole.releases * counts,
            finish_floors=whole.finish_floors * counts,
            predecessors=[
                arcs if kept else [] for arcs, kept in zip(whole.predecessors, counts, strict=True)
            ],
        )

    def last_start(self, lateness: int) -> int:
        """None of these tasks starts later, in a schedule that is at most so late."""
        problem = self.problem
        starts = [FOREVER] * problem.tasks
        finishes = [FOREVER if due == NO_DUE else due + lateness for due in problem.dues.tolist()]
        for task in reversed(problem.order):
            for other, from_finish, to_finish, lag in problem.successors[task]:
                own = finishes if from_finish else starts
                own[task] = min(own[task], (finishes if to_finish else starts)[other] - lag)
            starts[task] = min(starts[task], finishes[task] - int(problem.hours[task]))
        return max(compress(starts, self._counts))

    def completed(self, plan: Plan) -> Plan:
        """A schedule of the whole problem that is no more late. The rest get the cheapest teams."""
        whole = self._whole
        assignment = np.where(
            self._counts[whole.task_of_seat], plan.assignment, whole.cheapest_assignment
        )
        starts, finishes = plan.starts.tolist(), self.problem.finishes(*plan).tolist()
        teams, end = whole.teams(assignment), max(finishes)
        for task in whole.order:
            if not self._counts[task]:
                start, finish = earliest_of(whole, task, starts, finishes)
                starts[task], end = whole.axis.span_ending(
                    whole.working(teams[task]),
                    max(start, end),
                    whole.length(task, teams[task]),
                    finish,
                )
                finishes[task] = end
        return Plan(assignment, left_shifted(whole, assignment, np.array(starts)))
