"""One call of CP-SAT, which ends on time and on Ctrl-C."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from gpu_aco.methods.rules import Plan
from gpu_aco.model.errors import Error
from gpu_aco.solver.clock import Alarm
from gpu_aco.solver.exact.model import Model

_POLL_SECONDS = 0.02
_FEW_THREADS = 4


class Answer(NamedTuple):
    plan: Plan | None
    bound: float  # no solution is lower; infinite if there is none


def minimise(
    model: Model, objective: Any, alarm: Alarm, threads: int, seed: int, linear: bool
) -> Answer:
    """`linear` is whether the linear relaxation helps: it does for cost, and slows all else."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = alarm.left
    parameters.num_workers, parameters.random_seed = threads, seed % 2**31
    parameters.catch_sigint_signal = False  # the clock has it
    parameters.absolute_gap_limit = 0
    if threads == 1:
        parameters.linearization_level = int(linear)
    elif threads <= _FEW_THREADS:  # its own choice would spend them on looking for solutions
        parameters.num_full_subsolvers = threads
        parameters.subsolvers.extend(
            ["default_lp", "no_lp", "quick_restart_no_lp", "max_lp"][:threads]
        )
        parameters.use_lns = parameters.use_feasibility_jump = False
    model.model.minimize(objective)
    # It runs in a thread of its own, since Python sees a signal only between its own statements.
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(_solve, solver, model.model, alarm)
        try:
            while not wait([solving], _POLL_SECONDS).done:
                if alarm.is_set():
                    solver.stop_search()
        finally:
            solver.stop_search()
    status = solving.result()
    if status == cp_model.MODEL_INVALID:
        raise Error(
            f"CP-SAT refused the model, which is a bug in gpu-aco: {model.model.validate():.200}"
        )
    if status == cp_model.INFEASIBLE:
        return Answer(None, math.inf)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Answer(model.plan(solver) if found else None, solver.best_objective_bound)


def _solve(solver: Any, model: Any, alarm: Alarm) -> Any:
    try:
        return solver.solve(model)
    except IndexError:  # OR-Tools 9.15 throws this on a few small models, in its presolve
        solver.parameters.cp_model_presolve, solver.parameters.symmetry_level = False, 0
        solver.parameters.max_time_in_seconds = alarm.left
        return solver.solve(model)
