"""OR-Tools CP-SAT alone, with a model that suits each kind of problem."""

from typing import Any, NamedTuple

from gpu_aco import Project
from gpu_aco.backends.choice import cores
from gpu_aco.bounds.general import GeneralBounds
from gpu_aco.methods.search.paper import greedy
from gpu_aco.methods.search.priority_rule import PriorityRule
from gpu_aco.project.project import expansion_of, paper_problem_of


class Answer(NamedTuple):
    value: float  # infinite if there is no schedule
    bound: float
    seconds: float


def for_one_person_tasks(project: Project, seconds: float, deadline: int | None = None) -> Answer:
    """Optional intervals with no overlap, and each resource's load within the duration.

    It is given our greedy start as a hint and as a horizon. Building the model is not timed. It
    looks for the shortest schedule or, with a deadline, for the cheapest.
    """
    from ortools.sat.python import cp_model

    problem, model = paper_problem_of(project), cp_model.CpModel()
    hours, first = problem.hours.tolist(), greedy(problem)
    horizon = deadline or first.measures(problem)[0]
    duration = model.new_int_var(0, horizon, "duration")
    starts = [model.new_int_var(0, horizon - length, "") for length in hours]
    model.add_hint(duration, horizon)
    intervals, loads = ([[] for _ in project.resources] for _ in range(2))
    for task, start in enumerate(starts):
        model.add_hint(start, min(int(first.starts[task]), horizon - hours[task]))
        model.add(start + hours[task] <= duration)
        for before in problem.predecessors[task]:
            model.add(starts[before] + hours[before] <= start)
        choices = {k: model.new_bool_var("") for k in problem.capable[task].nonzero()[0].tolist()}
        model.add_exactly_one(choices.values())
        for resource, chosen in choices.items():
            model.add_hint(chosen, bool(first.assignment[task] == resource))
            if hours[task]:
                interval = model.new_optional_fixed_size_interval_var(
                    start, hours[task], chosen, ""
                )
                intervals[resource].append(interval)
                loads[resource].append(hours[task] * chosen)
    for own, load in zip(intervals, loads, strict=True):
        model.add_no_overlap(own)
        model.add(sum(load) <= duration)
    if deadline is None:
        model.minimize(duration)
        return _solved(model, seconds, horizon)
    model.minimize(
        sum(int(pay) * sum(load) for pay, load in zip(problem.salaries, loads, strict=True))
    )
    cost, bound, took = _solved(model, seconds, float("inf"))
    return Answer(cost / problem.units.scale, bound / problem.units.scale, took)


def for_teams(project: Project, seconds: float) -> Answer:
    """The shortest schedule, in the exact solver's own whole model and with its settings: identical
    people are grouped, the bottlenecks are stated, and the linear relaxation is off, which is far
    better here than the default. Our priority rule gives its start and its horizon.
    """
    from gpu_aco.solver.exact.model import Model
    from gpu_aco.solver.exact.model_data import ModelData
    from gpu_aco.solver.exact.solving import SEQUENCING
    from gpu_aco.solver.exact.timetable import Window

    problem = expansion_of(project).general_problem
    bounds = GeneralBounds(problem)
    first = PriorityRule(problem, bounds.duration).plan()
    horizon = int(problem.measure(*first)[0])
    model = Model(ModelData(problem), Window(0, horizon))
    model.hint(first)
    model.model.minimize(model.duration)
    return _solved(model.model, seconds, horizon, SEQUENCING)


def _solved(model: Any, seconds: float, known: float, strategy: Any = None) -> Answer:
    from ortools.sat.python import cp_model

    from gpu_aco.solver.exact.solving import configure

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, cores()
    if strategy:
        configure(solver.parameters, strategy, cores())
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    best = round(solver.objective_value) if found else known
    return Answer(best, round(solver.best_objective_bound), solver.wall_time)
