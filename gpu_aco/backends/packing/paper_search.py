"""Packs a job of the local search for the paper's problem into the kernels' structs."""

import math
from typing import Any

import numpy as np

from gpu_aco.backends.packing.colony import Shape, fill_pack
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.protocol import Job, PaperSearch, Policy
from gpu_aco.kernels.layout import structs
from gpu_aco.model.arrays import Floats
from gpu_aco.problem.paper import PaperProblem

_CANDIDATES = 16  # as in kernels/paper_search/tuning.hpp

# The kernels' temperatures suit tasks of about this length, and this usual gain in salary from
# moving one. Other projects are scaled to match.
_USUAL_HOURS = 24
_USUAL_SAVING = 35


def pack_paper_searches(job: Job, memory: Memory, *, dense: bool, workers: int) -> Structs:
    """A `PaperSearch` for each run, whose work between rounds so many threads will share."""
    problem, search, ants = job.problem, job.search, job.rules.ants
    assert isinstance(search, PaperSearch)
    tasks, slots = problem.tasks, len(search.deadlines)
    searches = Structs("PaperSearch", len(job.repeats), memory)
    shape = Shape(lanes=1, ant_rows=ants, dense=dense)
    fill_pack(searches, job, shape, np.dtype(np.int16))
    searches.reserve("results.start", np.int32, 1, slots, tasks)
    searches.reserve("idle", np.int32, min(slots, workers), problem.resources)
    working = problem.hours[problem.hours > 0] if problem.total_hours else np.ones(1, int)
    unit = working.mean() / _USUAL_HOURS
    rates = _rates(problem) * (search.policy != Policy.SHORTEN)
    searches.assign(
        policy=int(search.policy),
        slots=slots,
        targets=len(search.targets),
        round_steps=search.round_steps,
        shortest=search.shortest,
        temperature_unit=unit,
        extra_halvings=max(math.frexp(unit / np.gcd.reduce(working))[1] - 1, 0),
        top_penalty=(rates.max() + 1) * working.max(),
        budget=search.budget,
        goal=search.goal,
    )
    measures = np.zeros(slots, structs()["Measures"])
    measures["cost"] = problem.cost(search.assignments)
    measures["duration"] = problem.duration(search.starts)
    searches.share_bits("able", problem.capable)
    dtype: Any
    for name, values, dtype in [
        ("first_link", problem.flat_links[0], np.int32),
        ("link", problem.flat_links[1], np.int32),
        ("rate", rates, np.float32),
        ("deadline", search.deadlines, np.int32),
        ("target", search.targets, np.int32),
        ("target_bound", search.target_bounds, np.float64),
        ("target_steps", search.target_steps, np.int32),
        ("first_assignment", search.assignments, np.int16),
        ("first_order", problem.order_by(search.starts), np.int32),
        ("first_measures", measures, measures.dtype),
    ]:
        searches.share(name, values, dtype)
    for name, kind, count in [
        ("ants", "Ant", 1),
        ("task_states", "TaskState", tasks + 1),
        ("resource_states", "ResourceState", problem.resources),
        ("archived_measures", "Measures", slots),
    ]:
        searches.reserve(name, np.uint8, ants, count, structs()[kind].itemsize)
    searches.reserve("scratch", np.int32, ants, 3, tasks + 1)
    searches.reserve("candidates", np.int16, ants, tasks, _CANDIDATES)
    searches.reserve("archived_assignment", np.int16, ants, slots, tasks)
    searches.reserve("archived_order", np.int32, ants, slots, tasks)
    return searches


def _rates(problem: PaperProblem) -> Floats:
    tasks, resources = problem.edges
    savings = problem.salaries[resources] - problem.least_salaries[tasks]
    savings = savings[savings > 0]
    usual = np.partition(savings, len(savings) // 2)[len(savings) // 2] if len(savings) else 1
    return (problem.salaries - problem.salaries.min()) * (_USUAL_SAVING / usual)
