"""Relaxes a general problem to the paper's, to get good plans to start from.

Its search is far quicker at sharing out work, so where most tasks take one person, its schedules
are good guides for the search under all the rules to begin with.
"""

import numpy as np

from gpu_aco.methods.paper.priority_rules import Plan
from gpu_aco.model import limits
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.matching import seat_team
from gpu_aco.problem.paper import PaperProblem

_MOST_TEAMWORK = 0.25  # of the paid hours, in seats beyond a task's first
_MOST_STAND_INS = 16


class Relaxation:
    """Each task takes one person for its first role. Stand-ins do the waits, and the only links are
    those from a finish to a start, with no lags. Dates and calendars are left out.
    """

    def __init__(self, general: GeneralProblem) -> None:
        self._general = general
        waits = [task for task, needs in enumerate(general.needs) if not needs.seats]
        stand_ins = min(len(waits), _MOST_STAND_INS)
        capable = np.zeros((general.tasks, general.resources + stand_ins), bool)
        capable[waits, general.resources :] = True
        for task, needs in enumerate(general.needs):
            if needs.seats:
                capable[task, : general.resources] = needs.able[0]
        before = [
            sorted(arc.other for arc in arcs if arc.from_finish and not arc.to_finish)
            for arcs in general.predecessors
        ]
        salaries = np.pad(general.salaries, (0, stand_ins))
        self.problem = PaperProblem(general.hours, salaries, general.units, capable, before)

    @classmethod
    def of(cls, general: GeneralProblem) -> "Relaxation | None":
        """None where it would be too unlike the problem."""
        if general.has_speeds_or_shares:
            return None
        paid = general.paid_hours
        first_seats = general.hours[np.diff(general.first_seat) > 0].sum()
        fits = general.resources + _MOST_STAND_INS <= limits.RESOURCES
        return (
            cls(general) if fits and paid and paid - first_seats <= _MOST_TEAMWORK * paid else None
        )

    def guide(self, plan: Plan) -> Plan:
        """Its plan with whole teams: each chosen person, and the cheapest who complete them."""
        seats: list[int] = []
        for needs, person in zip(self._general.needs, plan.assignment.tolist(), strict=True):
            if needs.seats == (1,):
                seats.append(person)
            elif needs.seats:
                people = dict.fromkeys([*needs.required, person, *needs.cheapest])
                seats += seat_team(needs.able, needs.seats, people) or needs.cheapest
        return Plan(np.array(seats, np.int16), plan.starts)
