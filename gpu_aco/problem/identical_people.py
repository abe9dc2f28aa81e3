"""Groups people who are interchangeable, so that they can be counted and named later."""

import numpy as np

from gpu_aco.model.arrays import Assignments, Flags, Starts
from gpu_aco.problem.general import GeneralProblem


class IdenticalPeople:
    """Those of one group have the same roles, salary and speeds. They always work, and are
    assigned nowhere and shared nowhere.

    So long as no more of them are busy at once than there are, they can be named afterwards.
    """

    def __init__(self, problem: GeneralProblem) -> None:
        roles = np.concatenate(
            [np.zeros((0, problem.resources), bool), *(n.able for n in problem.kinds)]
        )
        required = {person for needs in problem.kinds for person in needs.required}
        keys: dict[object, list[int]] = {}
        for person, salary in enumerate(problem.salaries.tolist()):
            alone = person in required or problem.limited[person] or problem.shared[person]
            speeds = b"" if problem.own_hours is None else problem.own_hours[:, person].tobytes()
            key = person if alone else (roles[:, person].tobytes(), salary, speeds)
            keys.setdefault(key, []).append(person)
        self.members = list(keys.values())
        self.of = {person: group for group, own in enumerate(self.members) for person in own}

    def among(self, people: Flags) -> list[int]:
        return list(dict.fromkeys(self.of[person] for person in np.flatnonzero(people).tolist()))


def name_people(
    problem: GeneralProblem, members: list[list[int]], heads: list[dict[int, int]], starts: Starts
) -> Assignments:
    """Given how many of each group join each task: in order of start, those free the longest."""
    idle = [0] * problem.resources
    teams: list[list[int]] = [[] for _ in heads]
    for task in starts.argsort(kind="stable").tolist():
        for group, count in heads[task].items():
            teams[task] += sorted(members[group], key=idle.__getitem__)[:count]
        if length := problem.length(task, teams[task]):
            finish = problem.axis.span(problem.working(teams[task]), int(starts[task]), length)[1]
            for person in teams[task]:
                idle[person] = finish
    return np.array([person for team in teams for person in sorted(team)], np.int16)
