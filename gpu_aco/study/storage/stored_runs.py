"""A batch of finished runs in the form in which a study stores them."""

from typing import NamedTuple

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Outcome
from gpu_aco.methods.case import Case
from gpu_aco.model.arrays import Floats, Ints, Numbers, Records
from gpu_aco.model.hours import all_hours_of
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.study.series import RUN_COLUMNS
from gpu_aco.version import __version__

_DECIMALS = 7  # of seconds
_CHECKPOINTS = np.array(CHECKPOINTS)


class StoredRuns(NamedTuple):
    """The arrays are little-endian and contiguous, with a row for each run."""

    figures: Records  # of RUN_COLUMNS
    assignments: Ints
    starts: Ints
    traces: Floats
    trace_lengths: Ints  # what lies beyond in a row of `traces` is undefined

    @classmethod
    def of(cls, case: Case, outcome: Outcome) -> "StoredRuns":
        problem, figures = case.problem, np.zeros(len(outcome.repeats), RUN_COLUMNS)
        units, starts = problem.units, np.ascontiguousarray(outcome.starts, "<i4")
        if expansion_of(case.project).features:
            starts = starts.astype("<i8") * units.tick
        durations, costs, lateness = problem.measure(outcome.assignments, outcome.starts)
        for name, column in {
            "repeat": outcome.repeats,
            "duration": units.all_hours(durations),
            "cost": units.money(costs),
            "objective": case.objective(durations, costs),
            "iterations": outcome.iterations,
            "evaluations": outcome.evaluations,
            "backend": outcome.backend,
            "version": __version__,
            "lateness": units.all_hours(lateness),
            "seconds": np.nan if outcome.seconds is None else outcome.seconds.round(_DECIMALS),
        }.items():
            figures[name] = column
        lengths = _CHECKPOINTS.searchsorted(outcome.iterations, side="right")
        with np.errstate(over="ignore", invalid="ignore"):
            traces = np.ascontiguousarray(outcome.traces[:, : lengths.max(initial=0)], "<f4")
        return cls(
            figures, np.ascontiguousarray(outcome.assignments, "<i2"), starts, traces, lengths
        )


class StoredSchedule(NamedTuple):
    """One run's schedule as it was stored, with the figures that it must give."""

    assignment: bytes
    starts: bytes
    duration: float
    cost: float

    def start_hours(self, project: Project) -> Numbers:
        """The paper's problem stores hours, and any other stores minutes."""
        if not expansion_of(project).features:
            return np.frombuffer(self.starts, "<i4")
        return all_hours_of(np.frombuffer(self.starts, "<i8"))


def by_repeat(batches: list[Records]) -> Records:
    """The figures of some batches of one case, in order."""
    figures = np.concatenate(batches, dtype=RUN_COLUMNS)
    in_order = (np.diff(figures["repeat"]) > 0).all()
    return figures if in_order else figures.take(figures["repeat"].argsort())
