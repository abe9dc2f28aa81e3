"""The priority rules of section 4: SLS (successors list size) and RS (resource salary)."""

import heapq
from typing import NamedTuple

import numpy as np

from gpu_aco.model.network import Array, Network
from gpu_aco.model.objective import Objective


class Plan(NamedTuple):
    """A schedule that has not been checked yet."""

    assignment: Array
    starts: Array

    def measures(self, network: Network) -> tuple[int, int]:
        """Duration and scaled cost."""
        return int(network.duration(self.starts)), int(network.cost(self.assignment))


def apply_rule(network: Network, rule: str, objective: Objective) -> Plan:
    """The rule's assignment, with its conflicts fixed as an ant's are.

    `auto` is SLS for duration, RS for cost, and the better of the two between them.
    """
    if rule == "auto":
        rules = ["sls-desc"] * bool(objective.per_hour) + ["rs-asc"] * bool(objective.per_cost)
        plans = [apply_rule(network, name, objective) for name in rules]
        return min(plans, key=lambda plan: objective(*plan.measures(network)))
    sign = 1 if rule.endswith("asc") else -1
    tasks, resources = network.edges
    if rule.startswith("sls"):
        order = by_priority(network, [sign * len(after) for after in network.successors])
        chosen = resources == place(network, order).assignment[tasks]
    else:
        prices = sign * network.salaries[resources]
        chosen = prices == np.minimum.reduceat(prices, network.first_edge[:-1])[tasks]
    return place(network, network.order, chosen)


def by_priority(network: Network, priorities: list[int]) -> list[int]:
    """The lowest priority first, among the tasks whose predecessors are placed."""
    waiting = [len(before) for before in network.predecessors]
    ready = [(priorities[task], task) for task, count in enumerate(waiting) if not count]
    heapq.heapify(ready)
    order = []
    while ready:
        order.append(task := heapq.heappop(ready)[1])
        for later in network.successors[task]:
            waiting[later] -= 1
            if not waiting[later]:
                heapq.heappush(ready, (priorities[later], later))
    return order


def place(network: Network, order: list[int], allowed: Array | None = None) -> Plan:
    """Give each task in turn to the resource that is free first, among the allowed edges."""
    tasks, resources = network.edges if allowed is None else (e[allowed] for e in network.edges)
    first = np.searchsorted(tasks, np.arange(network.tasks + 1)).tolist()
    hours, idle = network.hours.tolist(), [0] * network.resources
    doers, finish = [0] * network.tasks, [0] * network.tasks
    for task in order:
        options = resources[first[task] : first[task + 1]].tolist()
        doer = doers[task] = min(options, key=idle.__getitem__)
        before = network.predecessors[task]
        ready = max(map(finish.__getitem__, before)) if before else 0
        if hours[task]:
            ready = idle[doer] = max(ready, idle[doer]) + hours[task]
        finish[task] = ready
    return Plan(np.array(doers, np.int16), (np.array(finish) - network.hours).astype(np.int32))


def compact(network: Network, assignment: Array, starts: Array) -> Plan:
    """The same schedule with every task as early as its predecessors and its resource allow."""
    tasks, resources = network.edges
    return place(network, network.order_by(starts).tolist(), resources == assignment[tasks])
