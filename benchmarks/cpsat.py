"""The shortest schedule by OR-Tools CP-SAT."""

from typing import NamedTuple

from gpu_aco import Project
from gpu_aco.backends.choice import cores
from gpu_aco.methods.local_search import greedy
from gpu_aco.model.project import problem_of


class Answer(NamedTuple):
    duration: int
    bound: int
    seconds: float


def shortest(project: Project, seconds: float) -> Answer:
    """Optional intervals with no overlap, and each resource's load within the duration.

    It is given our greedy start as a hint and as a horizon. Building the model is not timed.
    """
    from ortools.sat.python import cp_model

    problem, model = problem_of(project), cp_model.CpModel()
    hours, first = problem.hours.tolist(), greedy(problem)
    horizon = first.measures(problem)[0]
    duration = model.new_int_var(0, horizon, "duration")
    starts = [model.new_int_var(0, horizon - length, "") for length in hours]
    model.add_hint(duration, horizon)
    intervals, loads = ([[] for _ in project.resources] for _ in range(2))
    for task, start in enumerate(starts):
        model.add_hint(start, int(first.starts[task]))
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
    model.minimize(duration)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, cores()
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    best = round(solver.objective_value) if found else horizon
    return Answer(best, round(solver.best_objective_bound), solver.wall_time)
