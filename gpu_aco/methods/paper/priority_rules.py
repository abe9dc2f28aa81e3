"""The priority rules of section 4: SLS (successors list size) and RS (resource salary)."""

from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Assignments, Flags, Starts
from gpu_aco.problem.base import topological_order
from gpu_aco.problem.objective import Objective
from gpu_aco.problem.paper import PaperProblem


class Measures(NamedTuple):
    duration: int
    cost: int  # scaled


class Plan(NamedTuple):
    """A schedule that has not been checked yet."""

    assignment: Assignments
    starts: Starts

    def measures(self, problem: PaperProblem) -> Measures:
        return Measures(int(problem.duration(self.starts)), int(problem.cost(self.assignment)))


def apply_rule(problem: PaperProblem, rule: str, objective: Objective) -> Plan:
    """The rule's assignment, with its conflicts fixed as an ant's are.

    `auto` is SLS for duration, RS for cost, and the better of the two between them.
    """
    if rule == "auto":
        rules = ["sls-desc"] * bool(objective.per_hour) + ["rs-asc"] * bool(objective.per_cost)
        plans = [apply_rule(problem, name, objective) for name in rules]
        return min(plans, key=lambda plan: objective(*plan.measures(problem)))
    sign = 1 if rule.endswith("asc") else -1
    tasks, resources = problem.edges
    if rule.startswith("sls"):
        order = topological_order(
            problem.successors, [sign * len(after) for after in problem.successors]
        )
        chosen = resources == place(problem, order).assignment[tasks]
    else:
        prices = sign * problem.salaries[resources]
        chosen = prices == np.minimum.reduceat(prices, problem.first_edge[:-1])[tasks]
    return place(problem, problem.order, chosen)


def place(problem: PaperProblem, order: list[int], allowed: Flags | None = None) -> Plan:
    """Give each task in turn to the resource that is free first, among the allowed edges."""
    tasks, resources = problem.edges if allowed is None else (e[allowed] for e in problem.edges)
    first = np.searchsorted(tasks, np.arange(problem.tasks + 1)).tolist()
    owners, hours, idle = resources.tolist(), problem.hours.tolist(), [0] * problem.resources
    assignment, finish = [0] * problem.tasks, [0] * problem.tasks
    for task in order:
        resource = owners[first[task]]
        for other in owners[first[task] + 1 : first[task + 1]]:
            if idle[other] < idle[resource]:
                resource = other
        assignment[task], ready = resource, 0
        for before in problem.predecessors[task]:
            ready = max(ready, finish[before])
        if hours[task]:
            ready = idle[resource] = max(ready, idle[resource]) + hours[task]
        finish[task] = ready
    return Plan(np.array(assignment, np.int16), (np.array(finish) - problem.hours).astype(np.int32))
