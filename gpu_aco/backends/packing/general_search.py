"""Jobs of the search for teams as the structs that the native and CUDA kernels share."""

from dataclasses import replace

import numpy as np

from gpu_aco.backends.packing.colony import deal_runs
from gpu_aco.backends.packing.general_problem import Tables, as_words, tables_of
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.packing.pools import Pools
from gpu_aco.backends.protocol import GeneralSearch, Job, Outcome
from gpu_aco.kernels.layout import structs
from gpu_aco.kernels.power import log_two
from gpu_aco.model.arrays import Assignments, Flags, Floats, Numbers
from gpu_aco.problem.general import GeneralProblem

_NUMBERS_A_TASK = 15  # as in kernels/general_search/annealer.hpp
_SOFTENING = 0.05  # of the mean, added before a logarithm so that zeros are allowed
_EXCESS_COST_ENERGY = 3


def pools_of(search: GeneralSearch) -> Pools | None:
    """Who did what before matters only if people are named."""
    return None if search.usual is not None else tables_of(search.problem).pools


def words_of(problem: GeneralProblem) -> int:
    return as_words(problem.limited[None]).shape[1]


def ant_arrays(job: Job, search: GeneralSearch) -> dict[str, tuple[type, int]]:
    """The type and the length of each array that an ant works in."""
    problem, words = search.problem, words_of(search.problem)
    periods, cells = 2 * problem.tasks + 2, _cells(problem) if pools_of(search) else 0
    return {
        "ants": (np.uint8, structs()["TeamAnt"].itemsize),
        "numbers": (np.int32, _NUMBERS_A_TASK * problem.tasks + 1 + problem.resources),
        "masks": (np.uint64, 4 * problem.tasks * words + max(periods * words, cells)),
        "preferences": (np.int16, len(job.initial) + problem.resources),
        "keys": (np.float32, problem.resources),
        "periods": (np.uint8, periods * structs()["Period"].itemsize),
    }


def pack_general_searches(
    job: Job, search: GeneralSearch, memory: Memory, *, dense: bool
) -> Structs:
    """A `GeneralSearch` for each run."""
    problem, ants = search.problem, job.rules.ants
    runs = Structs("GeneralSearch", len(job.repeats), memory)
    seats = int(problem.first_seat[-1])
    deal_runs(runs, job, lanes=1, ant_rows=ants, assignment_shape=(1, seats))
    runs.share("pack.initial", job.initial, np.float32)
    runs.share("pack.bias", job.bias, np.float32)
    cells = (problem.tasks, problem.resources) if dense else (len(job.initial),)
    runs.reserve("pack.pheromone", np.float32, *cells)
    runs.reserve("pack.scores", np.float64, ants)
    runs.reserve("pack.amounts", np.float32, ants)
    runs.reserve("results.start", np.int32, 1, problem.tasks)
    _describe(runs, search, tables_of(problem))
    _set_goal(runs, job, search)
    runs.share("first_order", problem.by_priority(search.starts.tolist()), np.int32)
    runs.share("first_start", np.minimum(search.starts, problem.horizon), np.int32)
    runs.share("first_team", as_words(_members(problem, search.assignment)), np.uint64)
    for name, (dtype, length) in ant_arrays(job, search).items():
        runs.reserve(name, dtype, ants, length)
    runs.reserve("paths", np.uint64, 2, problem.tasks, words_of(problem))
    return runs


def with_people_named(search: GeneralSearch, found: Outcome) -> Outcome:
    """Fills in the teams, where the kernels only counted the people."""
    if pools := pools_of(search):
        named = [pools.named(search.problem, starts) for starts in found.starts]
        return replace(found, assignments=np.array(named).reshape(found.assignments.shape))
    return found


def _cells(problem: GeneralProblem) -> int:
    return problem.horizon + 2 * int(problem.hours.max()) + 2


def _members(problem: GeneralProblem, assignment: Assignments) -> Flags:
    members = np.zeros((problem.tasks, problem.resources), bool)
    members[problem.task_of_seat, assignment] = True
    return members


def _describe(runs: Structs, search: GeneralSearch, tables: Tables) -> None:
    problem, sets = search.problem, list(tables.sets)
    runs.assign(
        "problem.",
        tasks=problem.tasks,
        people=problem.resources,
        words=words_of(problem),
        horizon=problem.horizon,
        reversible=tables.reversible,
        crossing_links=tables.crossing_links,
        day=problem.axis.day,
        listed_days=len(problem.axis.weekdays),
        week_days=problem.axis.week_days,
        lookback=tables.lookback,
    )
    for name, values in tables.arrays.items():
        runs.share(f"problem.{name}", values, np.int32)
    if search.usual is not None:
        known = search.usual.any(axis=1)
        runs.share("problem.usual", np.where(known, len(sets) + np.cumsum(known) - 1, -1), np.int32)
        sets += list(search.usual[known])
    runs.share("problem.sets", as_words(np.array(sets)), np.uint64)
    runs.share("problem.owner", problem.eligibility.edges[1], np.int16)
    runs.share("problem.salary", problem.salaries, np.float64)
    runs.share("problem.scarcity", _soft_log(search.scarcity), np.float32)
    runs.share("problem.dearness", _soft_log(problem.salaries), np.float32)
    runs.share("problem.limited", as_words(problem.limited[None]), np.uint64)
    runs.share("problem.weekday", problem.axis.weekdays, np.uint8)
    if pools := pools_of(search):
        runs.assign(
            "pools.",
            capacity=pools.capacity,
            guards=pools.guards,
            cost=problem.least_cost,
            longest=problem.horizon,
            cells=_cells(problem),
        )
        runs.share("pools.usage", pools.usage, np.uint64)


def _soft_log(values: Numbers) -> Floats:
    return log_two(
        (values + (_SOFTENING * values.sum() / max(len(values), 1) or 1)).astype(np.float32)
    )


def _set_goal(runs: Structs, job: Job, search: GeneralSearch) -> None:
    """Energy is scaled so that a usual change of people counts about as much as a usual task."""
    problem, objective = search.problem, job.objective
    working = problem.hours[problem.hours > 0]
    unit = working.mean() if len(working) else 1
    spread = float(np.std(problem.salaries)) if problem.resources else 0
    largest = max(objective.per_hour, objective.per_cost * spread) or 1
    budgeted = search.budget < float("inf")
    thrifty = bool(spread) and (objective.per_cost > 0 or budgeted)
    dearest = float(problem.paid_hours) * problem.salaries.max(initial=0)
    runs.assign(
        round_steps=search.round_steps,
        deadline=min(search.deadline, 2 * problem.horizon + 1),
        budget=search.budget,
        goal=search.goal,
        least_lateness=search.least_lateness,
        priced=problem.salaries.any(),
        may_wait=thrifty or problem.may_pause.any() or search.usual is not None,
        temperature_unit=unit,
        mean_work=problem.paid_hours / problem.tasks or 1,
        thrift=thrifty * (objective.per_cost * spread / largest or 0.5),
        per_late_tick=objective(problem.horizon, dearest) or 1,
        per_change=(objective.per_hour or objective.per_cost) / (problem.first_seat[-1] + 1),
        energy_per_tick=objective.per_hour / largest,
        energy_per_cost=objective.per_cost / largest,
        energy_per_excess_cost=_EXCESS_COST_ENERGY / (spread or 1),
    )
