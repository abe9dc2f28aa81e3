"""Groups people who are interchangeable, so that they can be counted and named later."""

import numpy as np

from gpu_aco.model.arrays import Assignments, Flags, Starts
from gpu_aco.problem.general import GeneralProblem


class IdenticalPeople:
    """Those of one group have the same roles and salary, always work, and are assigned nowhere.

    So long as no more of them are busy at once than there are, they can be named afterwards.
    """

    def __init__(self, problem: GeneralProblem) -> None:
        roles = np.concatenate(
            [np.zeros((0, problem.resources), bool), *(n.able for n in problem.kinds)]
        )
        required = {person for needs in problem.kinds for person in needs.required}
        keys: dict[object, list[int]] = {}
        for person, salary in enumerate(problem.salaries.tolist()):
            alone = person in required or problem.limited[person]
            keys.setdefault(person if alone else (roles[:, person].tobytes(), salary), []).append(
                person
            )
        self.members = list(keys.values())
        self.of = {person: group for group, own in enumerate(self.members) for person in own}

    def among(self, people: Flags) -> list[int]:
        return list(dict.fromkeys(self.of[person] for person in np.flatnonzero(people).tolist()))


def name_people(
    problem: GeneralProblem, members: list[list[int]], heads: list[dict[int, int]], starts: Starts
) -> Assignments:
    """Given how many of each group join each task: in order of start, those free the longest."""
    idle, hours = [0] * problem.resources, problem.hours.tolist()
    teams: list[list[int]] = [[] for _ in heads]
    for task in starts.argsort(kind="stable").tolist():
        for group, count in heads[task].items():
            teams[task] += sorted(members[group], key=idle.__getitem__)[:count]
        for person in teams[task] if hours[task] else ():
            idle[person] = int(starts[task]) + hours[task]
    return np.array([person for team in teams for person in sorted(team)], np.int16)
