"""Works out how long each person takes for each task, and what share of their time it takes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.model.errors import refusal
from gpu_aco.model.hours import MINUTES, WHOLE, minutes_of
from gpu_aco.model.progress import part_left
from gpu_aco.model.rows import Task
from gpu_aco.problem.staffing import Needs, Staff, teams_by_weekday


class Speeds:
    """A team takes as long as its slowest member. All times are the minutes that are left."""

    def __init__(self, work: Sequence[Task], staff: Staff) -> None:
        self._staff = staff
        self._kinds: dict[tuple[Needs, tuple[int, ...]], Needs] = {}
        self.needs = list(map(staff.needs, work))
        self.percents = _percents(work, staff)  # task × person; None where nobody is shared
        self.own_minutes: Ints | None = None  # likewise; None where all teams take equally long
        whole = np.array([minutes_of(task.hours) for task in work], np.int64)
        self.minutes = _left(whole, np.array(list(map(part_left, work))))  # of the quickest team
        speeds_differ = (staff.efficiencies != 1).any()
        for index, task in enumerate(work):
            if task.hours and task.people and (speeds_differ or task.hours_by or task.shares):
                self._add(index, task)

    def _add(self, index: int, task: Task) -> None:
        """Finds the task's quickest team and its cheapest."""
        needs, staff = self.needs[index], self._staff
        own = _left(minutes_by_person(task, staff), part_left(task))
        rates = staff.salaries * (WHOLE if self.percents is None else self.percents[index])
        teams = list(_cheapest_by_pace(needs, own, rates, staff.rosters))
        lengths = [int(own[team].max()) for team in teams]
        costs = [
            length * int(rates[team].sum()) for length, team in zip(lengths, teams, strict=True)
        ]
        cheapest = tuple(teams[costs.index(min(costs))])
        if cheapest != needs.cheapest:
            kind = replace(needs, cheapest=cheapest)
            self.needs[index] = self._kinds.setdefault((needs, cheapest), kind)
        self.minutes[index] = shortest = min(lengths)
        if (longest := own[needs.eligible].max()) > limits.TASK_HOURS * MINUTES:
            cause = f"task {task.id} could take more than {limits.TASK_HOURS:,} hours"
            raise refusal(task.origin, cause)
        if longest > shortest:
            if self.own_minutes is None:
                self.own_minutes = np.zeros((len(self.needs), len(own)), np.int32)
            self.own_minutes[index, needs.eligible] = own[needs.eligible]


def minutes_by_person(task: Task, staff: Staff) -> Ints:
    """Of the whole task, each rounded up to a minute."""
    minutes = np.ceil(np.round(minutes_of(task.hours) / staff.efficiencies, 6)).astype(np.int64)
    for person, hours in staff.by_person(task.hours_by).items():
        minutes[person] = minutes_of(hours)
    return minutes


def _left(minutes: Ints, part: float | np.ndarray) -> Ints:
    """That part of the minutes, rounded up."""
    return np.ceil(np.round(minutes * part, 6)).astype(np.int64)


def _percents(work: Sequence[Task], staff: Staff) -> Ints | None:
    if not any(task.shares for task in work):
        return None
    percents = np.full((len(work), len(staff.ids)), WHOLE, np.int8)
    for index, task in enumerate(work):
        for person, share in staff.by_person(task.shares).items():
            percents[index, person] = round(share * WHOLE)
    return percents


def _cheapest_by_pace(
    needs: Needs, own: Ints, rates: Ints, rosters: Sequence[Flags]
) -> Iterator[list[int]]:
    """For each length that a member may take, the teams of least pay for an hour."""
    people = needs.eligible[rates[needs.eligible].argsort(kind="stable")]
    if needs.seats == (1,) and not needs.required:
        yield from ([person] for person in people.tolist())
        return
    slowest_required = own[list(needs.required)].max(initial=0)
    for length in {length for length in own[people].tolist() if length >= slowest_required}:
        others = [p for p in people[own[people] <= length].tolist() if p not in needs.required]
        yield from teams_by_weekday(needs.able, needs.seats, needs.required, others, rosters)
