"""Packs a job of the generational search into the kernels' structs."""

from dataclasses import replace

import numpy as np

from gpu_aco.backends.packing.colony import deal_runs
from gpu_aco.backends.packing.general_problem import (
    ROLE_SUPERSETS,
    as_words,
    describe_problem,
    role_counters,
    tables_of,
)
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.packing.population import PopulationLayout
from gpu_aco.backends.protocol import GeneralSearch, Job, Outcome
from gpu_aco.kernels.layout import structs
from gpu_aco.kernels.power import log_two
from gpu_aco.model.arrays import Assignments, Floats, Numbers, Starts
from gpu_aco.problem.general import NO_DUE, GeneralProblem

_SOFTENING = 0.05  # of the mean, added before a logarithm so that zeros are allowed
_EXCESS_COST_ENERGY = 3
_PRESSURE_ENERGY = 0.018  # in usual tasks, of a usual task whose tail ends at the very end


def pack_general_searches(
    job: Job,
    search: GeneralSearch,
    layout: PopulationLayout,
    memory: Memory,
    *,
    dense: bool,
    workers: int,
) -> Structs:
    """A `GeneralSearch` for each run, which so many threads will share.

    The backend adds the decoders' scratch memory.
    """
    problem, ants = search.problem, job.rules.ants
    runs = Structs("GeneralSearch", len(job.repeats), memory)
    deal_runs(runs, job, lanes=1, ant_rows=ants, assignment_shape=(1, int(problem.first_seat[-1])))
    runs.reserve("results.start", np.int32, 1, problem.tasks)
    runs.reserve("pack.scores", np.float64, ants)
    runs.reserve("pack.amounts", np.float32, ants)
    runs.reserve("breeder_scratch", np.int32, workers, layout.breeder_numbers)
    runs.assign(
        most_evaluations=search.most_evaluations,
        round_evaluations=search.round_evaluations,
        planned=layout.planned,
        size_factor=layout.breeding.size_factor,
        least_children=search.least_children,
        evaluations_an_ant=layout.evaluations_an_ant,
        dense=dense,
        decoder_bytes=layout.decoder_bytes,
        breeder_numbers=layout.breeder_numbers,
    )
    describe_problem(runs, problem)
    _fit_loads(runs, problem, layout)
    if layout.pools:
        _describe_pools(runs, problem, layout)
    else:
        _describe_people(runs, job, search, layout, dense)
    _set_goal(runs, job, search, layout)
    _reserve_ants(runs, layout)
    give_plan(runs, problem, search.assignment, search.starts)
    return runs


def give_plan(
    runs: Structs, problem: GeneralProblem, assignment: Assignments, starts: Starts
) -> None:
    """Has the runs take a plan into their next forward generation."""
    members = np.zeros((problem.tasks, problem.resources), bool)
    members[problem.task_of_seat, assignment] = True
    runs.share("given.order", problem.by_priority(starts.tolist()), np.int32)
    runs.share("given.start", np.minimum(starts, problem.horizon), np.int32)
    runs.share("given.team", as_words(members), np.uint64)
    runs.assign("given.", waiting=True)


def with_people_named(search: GeneralSearch, layout: PopulationLayout, found: Outcome) -> Outcome:
    """Fills in the teams, where the kernels only counted the people."""
    if layout.pools:
        named = [layout.pools.named(search.problem, starts) for starts in found.starts]
        return replace(found, assignments=np.array(named).reshape(found.assignments.shape))
    return found


def _fit_loads(runs: Structs, problem: GeneralProblem, layout: PopulationLayout) -> None:
    tables = tables_of(problem)
    # An ant sums the loads over its bins of time, in 32 bits.
    most_work = tables.arrays["load"] @ (
        np.minimum(problem.hours >> layout.bin_shift, layout.bins) + 1
    )
    if shift := (int(most_work) >> 29).bit_length():
        runs.share("problem.load", tables.arrays["load"] >> shift, np.int32)


def _describe_pools(runs: Structs, problem: GeneralProblem, layout: PopulationLayout) -> None:
    assert layout.pools
    tasks, further_links = layout.pools.records(problem, tables_of(problem).arrays, layout.longest)
    runs.share("pools.task", tasks, tasks.dtype)
    runs.share("pools.further_link", further_links, np.int32)
    runs.assign(
        "pools.",
        empty=layout.pools.empty,
        guards=layout.pools.guards,
        cost=problem.least_cost,
        longest=layout.longest,
        cells=layout.cells,
        wide=layout.wide,
    )


def _describe_people(
    runs: Structs, job: Job, search: GeneralSearch, layout: PopulationLayout, dense: bool
) -> None:
    """A task prefers its usual people, and then those whom others need least, or the cheapest."""
    problem, tables = search.problem, tables_of(search.problem)
    sets, (tasks, people) = list(tables.sets), problem.eligibility.edges
    thrift = _thrift(job, problem) if layout.thrifty else 0
    appeal = -(thrift * _soft_log(problem.salaries) + (1 - thrift) * _soft_log(search.scarcity))[
        people
    ]
    if problem.own_hours is not None:  # the slower are both longer and dearer
        slowness = _slowness(problem).astype(np.float32)
        appeal -= log_two(slowness)
    keys = [-appeal, tasks]
    if search.usual is not None:
        keys.insert(1, ~search.usual[tasks, people])
        known = search.usual.any(axis=1)
        runs.share("problem.usual", np.where(known, len(sets) + np.cumsum(known) - 1, -1), np.int32)
        sets += list(search.usual[known])
    edges = np.lexsort(keys)
    runs.share("problem.sets", as_words(np.array(sets)), np.uint64)
    runs.share("problem.owner", people[edges], np.int16)
    runs.share("problem.appeal", appeal[edges], np.float32)
    runs.share("problem.salary", problem.salaries, np.int64)
    if tables.plain:
        role_bits, role_room = role_counters(problem)
        runs.share("problem.role_bits", role_bits[edges], np.uint8)
        runs.share("problem.role_room", role_room, np.uint64)
        runs.share("problem.role_supersets", ROLE_SUPERSETS, np.uint64)
    runs.share("pack.initial", job.initial[edges], np.float32)
    runs.share("pack.bias", job.bias[edges], np.float32)
    runs.reserve("pack.pheromone", np.float32, problem.eligible.size if dense else len(edges))
    runs.reserve("paths", np.uint64, 2, layout.team_words)


def _reserve_ants(runs: Structs, layout: PopulationLayout) -> None:
    slots = 3 * layout.capacity
    names = "capacity", "bins", "bin_shift", "marks", "numbers_each"
    runs.assign("ants.", **{name: getattr(layout, name) for name in names})
    runs.reserve("ants.sizes", np.int32, 2)
    for name in ("slots", "fates", "merged"):
        runs.reserve(f"ants.{name}", np.int32, slots)
    runs.reserve("ants.numbers", np.uint8, slots, layout.numbers_each)
    runs.reserve("ants.signatures", np.uint8, slots, layout.marks)
    runs.reserve("ants.measures", np.uint8, slots, structs()["PlanMeasures"].itemsize)
    if layout.team_words:
        runs.reserve("ants.teams", np.uint64, slots, layout.team_words)
        runs.reserve("ants.waits", np.uint8, slots, layout.team_words // layout.words)


def _soft_log(values: Numbers) -> Floats:
    softening = _SOFTENING * values.sum() / max(len(values), 1) or 1
    return log_two((values + softening).astype(np.float32))


def _slowness(problem: GeneralProblem) -> Floats:
    """By edge: how many times as long as its quickest team the task takes with that person."""
    assert problem.own_hours is not None
    tasks, people = problem.eligibility.edges
    return np.maximum(problem.own_hours[tasks, people], 1) / np.maximum(problem.hours[tasks], 1)


def _salary_spread(problem: GeneralProblem) -> float:
    """Of the pay for a tick of work at the quickest pace."""
    if problem.own_hours is not None:
        return float(np.std(problem.salaries[problem.eligibility.edges[1]] * _slowness(problem)))
    return float(np.std(problem.salaries)) if problem.resources else 0


def _thrift(job: Job, problem: GeneralProblem) -> float:
    """How much salary, against scarcity, decides who is preferred: from 0 to 1."""
    by_cost = job.objective.per_cost * _salary_spread(problem)
    return by_cost / max(job.objective.per_hour, by_cost) if by_cost else 0.5


def _set_goal(runs: Structs, job: Job, search: GeneralSearch, layout: PopulationLayout) -> None:
    """Energy is scaled so that a usual change of people counts about as much as a usual task."""
    problem, objective, spread = search.problem, job.objective, _salary_spread(search.problem)
    working = problem.hours[problem.hours > 0]
    usual_ticks = working.mean() if len(working) else 1
    usual_work = tables_of(problem).arrays["load"] @ problem.hours / problem.tasks or 1
    largest = max(objective.per_hour, objective.per_cost * spread) or 1
    runs.assign(
        "goal.",
        deadline=min(search.deadline, 2 * problem.horizon + 1),
        may_wait=layout.may_wait,
        thrifty=layout.thrifty,
        justifies=objective.per_hour > 0 or search.deadline < NO_DUE,
        usual_ticks=usual_ticks,
        waiting_share=layout.breeding.waiting_share,
        distance_share=layout.breeding.distance_share,
        pressure=layout.may_wait
        * objective.per_hour
        / largest
        * _PRESSURE_ENERGY
        * usual_ticks
        / usual_work,
        budget=search.budget,
        value=search.goal,
        least_lateness=search.least_lateness,
        per_late_tick=objective(problem.horizon, float(problem.highest_cost)) or 1,
        per_change=(objective.per_hour or objective.per_cost) / (problem.first_seat[-1] + 1),
        energy_per_tick=objective.per_hour / largest,
        energy_per_cost=objective.per_cost / largest,
        energy_per_excess_cost=_EXCESS_COST_ENERGY / (spread or 1),
    )
