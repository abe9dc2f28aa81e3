"""Calls CP-SAT so that it ends on time, and on Ctrl-C."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import count
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from gpu_aco.model.errors import Error
from gpu_aco.solver.clock import Alarm
from gpu_aco.solver.options import SearchOptions

_POLL_SECONDS = 0.02


class Strategy(NamedTuple):
    subsolvers: tuple[str, ...]  # CP-SAT's names for them, one for each of a few threads
    probing: bool = False
    own_cliques: bool = True  # whether it looks for more tasks that cannot overlap


# Where time is what is tight, clause learning alone is quickest.
SEQUENCING = Strategy(("no_lp", "quick_restart_no_lp", "default_lp", "max_lp"))
TIMETABLING = SEQUENCING._replace(own_cliques=False)
# The linear relaxation sees how loads fit, and probing which choices of people go together.
PRICING = Strategy(("no_lp", "default_lp", "quick_restart_no_lp", "max_lp"))
PACKING = PRICING._replace(probing=True)
STAFFING = Strategy(("max_lp", "no_lp", "default_lp", "quick_restart_no_lp"))
_LINEARIZATION = {"no_lp": 0, "max_lp": 2}


class Answer(NamedTuple):
    solution: cp_model.CpSolver | None  # holds the values of the best that it found
    bound: float  # no solution is lower; infinite if there is none


class Solver:
    """All its calls end by the alarm."""

    def __init__(self, options: SearchOptions, alarm: Alarm) -> None:
        self._threads, self._seeds = options.threads, count(options.seed)
        self._alarm = alarm

    def ask(
        self, model: cp_model.CpModel, strategy: Strategy, *, first_only: bool = False
    ) -> Answer:
        """With `first_only` it stops at any solution. Each call has another seed."""
        if self._alarm.is_set():
            return Answer(None, 0)
        solver = cp_model.CpSolver()
        configure(solver.parameters, strategy, self._threads)
        solver.parameters.random_seed = next(self._seeds) % 2**31
        solver.parameters.stop_after_first_solution = first_only
        status = _solve_until(solver, model, self._alarm)
        if status == cp_model.MODEL_INVALID:
            raise Error(
                f"CP-SAT refused the model, which is a bug in gpu-aco: {model.validate():.200}"
            )
        if status == cp_model.INFEASIBLE:
            return Answer(None, math.inf)
        found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        # Objectives are whole, but the bound comes as a float that can be a hair off either way.
        return Answer(solver if found else None, round(solver.best_objective_bound))


def configure(parameters: Any, strategy: Strategy, threads: int) -> None:
    parameters.num_workers = threads
    parameters.catch_sigint_signal = False  # the clock has it
    parameters.absolute_gap_limit = 0
    parameters.symmetry_level, parameters.use_sat_inprocessing = 0, False  # both lose time here
    if not strategy.probing:
        parameters.cp_model_probing_level = 0
    parameters.use_disjunctive_constraint_in_cumulative = strategy.own_cliques
    parameters.add_lp_constraints_lazily = strategy != STAFFING
    if threads == 1:
        parameters.linearization_level = _LINEARIZATION[strategy.subsolvers[0]]
    elif threads <= len(strategy.subsolvers):  # its own choice would only look for solutions
        parameters.num_full_subsolvers = threads
        parameters.subsolvers.extend(strategy.subsolvers[:threads])
        parameters.use_lns = parameters.use_feasibility_jump = False


def _solve_until(solver: Any, model: cp_model.CpModel, alarm: Alarm) -> Any:
    """In a thread of its own, since Python sees a signal only between its own statements."""
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(_solve, solver, model, alarm)
        try:
            while not wait([solving], _POLL_SECONDS).done:
                if alarm.is_set():
                    solver.stop_search()
        finally:
            solver.stop_search()
    return solving.result()


def _solve(solver: Any, model: cp_model.CpModel, alarm: Alarm) -> Any:
    solver.parameters.max_time_in_seconds = alarm.left
    try:
        return solver.solve(model)
    except IndexError:  # OR-Tools 9.15 throws this on a few small models, in its presolve
        solver.parameters.cp_model_presolve = False
        solver.parameters.max_time_in_seconds = alarm.left
        return solver.solve(model)
