"""Jobs with local search as the structs that the native and CUDA kernels share."""

import math

import numpy as np

from gpu_aco.backends.packing.colony import Shape, fill_pack
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.protocol import Job, Policy
from gpu_aco.kernels.layout import structs
from gpu_aco.model.problem import Array, Problem

_MENU = 16  # as in kernels/chain.hpp

# The kernels' temperatures suit tasks of about this length, and this usual gain in salary from
# moving one. Other projects are scaled to match.
_USUAL_HOURS = 24
_USUAL_SAVING = 35


def pack_searches(job: Job, dense: bool, memory: Memory) -> Structs:
    """A `Search` for each run."""
    problem, quest, ants = job.problem, job.quest, job.rules.ants
    assert quest is not None
    tasks, slots = problem.tasks, len(quest.deadlines)
    searches = Structs("Search", len(job.repeats), memory)
    fill_pack(searches, job, Shape(len(job.repeats), 1, ants, dense), np.dtype(np.int16))
    working = problem.hours[problem.hours > 0] if problem.total_hours else np.ones(1, int)
    heat = working.mean() / _USUAL_HOURS
    rates = _rates(problem) * (quest.policy != Policy.SHORTEN)
    searches.assign(
        policy=int(quest.policy),
        slots=slots,
        aims=len(quest.aims),
        round_steps=quest.round_steps,
        shortest=quest.shortest,
        heat=heat,
        fine=max(math.frexp(heat / np.gcd.reduce(working))[1] - 1, 0),
        top_price=(rates.max() + 1) * working.max(),
        budget=quest.budget,
        goal=quest.goal,
    )
    labels = np.zeros(slots, structs()["Label"])
    labels["cost"] = problem.cost(quest.assignments)
    labels["duration"] = problem.duration(quest.starts)
    for name, values, dtype in [
        ("first_link", problem.flat_links[0], np.int32),
        ("link", problem.flat_links[1], np.int32),
        ("able", np.packbits(problem.capable, bitorder="little"), np.uint8),
        ("rate", rates, np.float32),
        ("deadline", quest.deadlines, np.int32),
        ("aim", quest.aims, np.int32),
        ("promise", quest.promises, np.float64),
        ("first_doer", quest.assignments, np.int16),
        ("first_order", problem.order_by(quest.starts), np.int32),
        ("first_label", labels, labels.dtype),
    ]:
        searches.share(name, values, dtype)
    for name, kind, count in [
        ("ants", "Ant", 1),
        ("nodes", "Node", tasks + 1),
        ("lines", "Line", problem.resources),
        ("shelf_label", "Label", slots),
    ]:
        searches.reserve(name, np.uint8, ants, count, structs()[kind].itemsize)
    searches.reserve("scratch", np.int32, ants, 3, tasks + 1)
    searches.reserve("menu", np.int16, ants, tasks, _MENU)
    searches.reserve("shelf_doer", np.int16, ants, slots, tasks)
    searches.reserve("shelf_order", np.int32, ants, slots, tasks)
    return searches


def _rates(problem: Problem) -> Array:
    tasks, resources = problem.edges
    savings = problem.salaries[resources] - problem.least_salaries[tasks]
    savings = savings[savings > 0]
    usual = np.partition(savings, len(savings) // 2)[len(savings) // 2] if len(savings) else 1
    return (problem.salaries - problem.salaries.min()) * (_USUAL_SAVING / usual)
