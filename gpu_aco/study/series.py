"""Holds all runs of one method on one instance, and summarises them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gpu_aco.methods.catalogue import methods_of
from gpu_aco.methods.settings import Settings, labels
from gpu_aco.model.arrays import Floats, Ints, Numbers, Records

Record = dict[str, Any]  # a row of one of a study's tables, by the columns that its CSV file has
_IN_HOURS = ("duration", "lateness")
RUN_COLUMNS = np.dtype(
    [
        ("repeat", "i8"),
        ("duration", "f8"),
        ("cost", "f8"),
        ("objective", "f8"),
        ("iterations", "i8"),
        ("evaluations", "i8"),
        ("backend", "O"),
        ("version", "O"),
        ("lateness", "f8"),
        ("seconds", "f8"),  # NaN where they are not known
    ]
)


@dataclass(frozen=True, eq=False)
class Series:
    case_id: int
    instance: str
    fingerprint: str
    pairs: int  # of a task and a capable resource
    lower_bound: float
    least_cost: float
    objective_bound: float
    lateness_bound: float
    settings: Settings
    runs: Records  # of RUN_COLUMNS, by repeat

    has_settings = True  # whether `settings` describe its method

    @cached_property
    def key(self) -> Record:
        names = ("instance", "method", "mode", "update", "variant")
        return dict(zip(names, (self.instance, *labels(self.settings)), strict=True))

    @property
    def label(self) -> str:
        return " ".join(filter(None, list(self.key.values())[1:]))

    @cached_property
    def best(self) -> np.void:
        """The best run: by lateness, then by the objective, then by duration and by cost."""
        rows = np.arange(len(self.runs))
        for name in ("lateness", "objective", "duration", "cost"):
            values = self.runs[name][rows]
            rows = rows[~(values > np.fmin.reduce(values))]  # another solver's may be NaN
        return self.runs[rows[0]]

    @property
    def values(self) -> Numbers:
        """What the mode minimises, in its own unit: hours, cost, or the weighted objective."""
        mode = self.key["mode"]
        return self.runs[mode if mode in ("duration", "cost") else "objective"]

    @property
    def operations(self) -> Ints:
        """Table 7's dominant operations: iterations × capable pairs. Tabu and EA, which have no
        pheromone, count their evaluations.
        """
        if self.settings.method in methods_of("baseline"):
            return self.runs["evaluations"]
        return self.runs["iterations"] * self.pairs

    def gaps(self, objectives: Floats) -> Floats:
        """How far above its bound each objective is, as a share; NaN above a bound of zero."""
        if self.objective_bound:
            return np.maximum(objectives / self.objective_bound - 1, 0)
        return np.where(objectives > 0, np.nan, 0)

    @property
    def common(self) -> Record:
        """The first columns of a run's record, which all its runs share."""
        return self.key | {"seed": self.settings.seed}

    @property
    def columns(self) -> dict[str, Numbers]:
        """The other columns. New ones come last, so that each keeps its place in the CSV file."""
        *names, lateness, seconds = RUN_COLUMNS.names or ()
        first = {name: self.runs[name] for name in names} | {"dominant_operations": self.operations}
        return first | {name: self.runs[name] for name in (lateness, seconds)}

    def records(self) -> Iterator[Record]:
        common, columns = self.common, self.columns
        for row in zip(*map(cells_of, columns, columns.values()), strict=True):
            yield common | dict(zip(columns, row, strict=True))

    @cached_property
    def summary(self) -> Record:
        best, runs = self.best, self.runs
        gap = float(self.gaps(best["objective"]))
        return self.key | {
            "runs": len(runs),
            "best_duration": _hours(best["duration"]),
            "mean_duration": mean(runs["duration"]),
            "sd_duration": deviation(runs["duration"]),
            "best_cost": float(best["cost"]),
            "mean_cost": mean(runs["cost"]),
            "sd_cost": deviation(runs["cost"]),
            "best_objective": float(best["objective"]),
            "lower_bound": self.lower_bound,
            "least_cost": self.least_cost,
            "objective_bound": self.objective_bound,
            "gap": None if np.isnan(gap) else gap,
            "optimal": bool(
                best["objective"] <= self.objective_bound
                and best["lateness"] <= self.lateness_bound
            ),
            "mean_iterations": mean(runs["iterations"]),
            "mean_evaluations": mean(runs["evaluations"]),
            "mean_dominant_operations": mean(self.operations),
            "best_lateness": _hours(best["lateness"]),
        }


def cells_of(name: str, column: Numbers) -> list[Any]:
    """A column of the runs as Python's values. Hours are ints where they are whole."""
    if name == "seconds":
        return [None if seconds != seconds else seconds for seconds in column.tolist()]
    return list(map(_hours, column.tolist())) if name in _IN_HOURS else column.tolist()


def _hours(hours: float) -> float:
    return int(hours) if float(hours).is_integer() else float(hours)


def mean(values: Numbers) -> float:
    """It does not depend on their order, and is exact for a constant sample. So is `deviation`."""
    ordered = np.sort(values)
    return float(ordered[0] + (ordered - ordered[0]).mean())


def deviation(values: Numbers) -> float:
    """The sample standard deviation; 0 for one value."""
    ordered = np.sort(values)
    return float((ordered - ordered[0]).std(ddof=1)) if len(values) > 1 else 0.0


def grouped(series: Iterable[Series], by: Callable[[Series], str]) -> dict[str, list[Series]]:
    groups: dict[str, list[Series]] = {}
    for each in series:
        groups.setdefault(by(each), []).append(each)
    return groups
