"""Sets further runs beside a study's own: another solver's from a CSV file, or a colony's."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from gpu_aco.formats.files import AnyPath, as_path
from gpu_aco.formats.sheets.headings import Layout
from gpu_aco.formats.sheets.sheet import Record as SheetRow
from gpu_aco.formats.sheets.sheet import Rows
from gpu_aco.formats.spreadsheets.csv_file import read_sheet
from gpu_aco.formats.text import number
from gpu_aco.methods.custom.stepping import Colony, case_of
from gpu_aco.methods.settings import MODES, Settings, labels, value_of
from gpu_aco.model.arrays import Ints, Records
from gpu_aco.model.errors import Faults, InputError, listing, notify, printable, quoted, refusal
from gpu_aco.model.hours import MINUTES
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import problem_of
from gpu_aco.study.results import StudyReader
from gpu_aco.study.series import RUN_COLUMNS, Record, Series

_RUNS = Layout(
    "runs",
    "runs",
    {
        "instance": "instance problem file project",
        "method": "method algorithm solver",
        "mode": "mode",
        "update": "update",
        "variant": "variant",
        "duration": "duration makespan hours",
        "cost": "cost",
        "lateness": "lateness",
        "iterations": "iterations",
        "evaluations": "evaluations",
    },
    [("instance",), ("duration", "cost")],
    inert="seed repeat run objective backend version dominantoperations seconds time",
)
_LARGEST = 10**18


@dataclass(frozen=True, eq=False)
class OutsideSeries(Series):
    """It has figures, and no schedules or traces. A measure that the file lacks is NaN."""

    method: str
    has_settings = False

    @cached_property
    def key(self) -> Record:
        return super().key | {"method": self.method, "update": None, "variant": ""}

    @property
    def operations(self) -> Ints:
        return self.runs["evaluations"]


def with_outside(reader: StudyReader, others: Sequence[AnyPath | Colony]) -> list[Series]:
    """The study's series, and then the others'."""
    series = list(reader.series)
    for other in others if isinstance(others, list | tuple) else [others]:
        if isinstance(other, Colony):
            series.append(_of_colony(other, reader, series))
        else:
            series += _File(path := as_path(other), reader, series).series()
            notify(f"{path}: its figures are taken as given, since it holds no schedules to verify")
    return series


def _of_colony(colony: Colony, reader: StudyReader, known: Sequence[Series]) -> Series:
    """The figures are those of its verified schedules."""
    case, schedules = case_of(colony), colony.best
    wanted = case.problem.fingerprint, labels(case.settings)[1]
    like = next((s for s in reader.series if (s.fingerprint, s.key["mode"]) == wanted), None)
    if like is None:
        raise InputError(f"the study has no runs of {case.project.name} in mode {wanted[1]}")
    if not colony.iterations.all():
        raise InputError(f"the colony {quoted(colony.name)} has made no step yet")
    runs = np.zeros(len(schedules), RUN_COLUMNS)
    for name, column in {
        "repeat": case.repeats,
        "duration": [each.duration for each in schedules],
        "cost": [each.cost for each in schedules],
        "iterations": colony.iterations,
        "evaluations": colony.iterations * value_of(case.settings, "ants"),
        "seconds": np.nan,
    }.items():
        runs[name] = column
    costs = case.problem.cost(np.array([each.assignment for each in schedules]))
    runs["objective"] = case.objective(runs["duration"], costs)
    found = _like(like, printable(colony.name), runs)
    if any((each.instance, each.label) == (found.instance, found.label) for each in known):
        raise InputError(f"two methods on {found.instance} are named {quoted(colony.name)}")
    return found


class _File:
    def __init__(self, path: Path, reader: StudyReader, known: Sequence[Series]) -> None:
        self._path, self._reader, self._faults = path, reader, Faults()
        self._own = {(each.instance, each.key["mode"]): each for each in reader.series}
        self._taken = {each.label for each in known} | {each.key["method"] for each in known}
        self._rows: Rows = read_sheet(path, None, _RUNS).read(_RUNS, self._faults)

    def series(self) -> list[Series]:
        groups: dict[tuple[Series, str], list[tuple[Any, ...]]] = {}
        strangers = {}
        for row in self._rows.records:
            with self._faults.caught():
                if like := self._counterpart(row):
                    runs = groups.setdefault((like, self._method(row)), [])
                    runs.append(self._run(row, like, len(runs)))
                else:
                    strangers[row["instance"]] = row.origin
        self._faults.raise_any()
        if not groups:
            names = listing(list(dict.fromkeys(f"{name} ({mode})" for name, mode in self._own)), 4)
            raise InputError(
                f"{self._path}: no run has an instance and a mode of the study, such as {names}"
            )
        if strangers:
            notify(
                f"{self._path}: left out, since the study lacks them in that mode: "
                f"{listing(list(strangers))}"
            )
        if self._rows.unknown:
            notify(
                f"{self._rows.origin}: unknown columns are ignored: "
                f"{listing(list(map(quoted, self._rows.unknown)))}"
            )
        return [_like(own, method, runs) for (own, method), runs in groups.items()]

    def _counterpart(self, row: SheetRow) -> Series | None:
        """One of the study's series on that instance, in that mode."""
        mode = row["mode"].lower() or ("duration" if "duration" in self._rows.headings else "cost")
        if mode not in MODES and not mode.startswith("w="):
            raise refusal(
                row.origin, f"mode must be {listing(list(MODES))}, or as w=0.3, not {quoted(mode)}"
            )
        file = Path(row["instance"].replace("\\", "/"))
        found = (self._own.get((name, mode)) for name in (row["instance"], file.name, file.stem))
        return next(filter(None, found), None)

    def _method(self, row: SheetRow) -> str:
        words = [row["method"].casefold() or self._path.stem, row["update"], row["variant"]]
        method = printable(" ".join(" ".join(words).split()))
        return method + f" ({self._path.stem})" * (
            words[0] in self._taken or method in self._taken | {"instance"}
        )

    def _run(self, row: SheetRow, like: Series, repeat: int) -> tuple[Any, ...]:
        settings: Settings = like.settings
        weight = value_of(settings, "weight")
        duration = self._figure(row, "duration", like.lower_bound, needed=weight > 0)
        cost = self._figure(row, "cost", like.least_cost, needed=weight < 1)
        problem = problem_of(self._reader.project(like.instance))
        ticks = np.nan_to_num(duration, nan=like.lower_bound) * MINUTES / problem.units.tick
        scaled = np.round(np.nan_to_num(cost) / problem.units.money(1))
        iterations, evaluations, lateness = (
            np.nan_to_num(self._figure(row, name, 0, needed=False))
            for name in ("iterations", "evaluations", "lateness")
        )
        objective = Objective.of(problem, weight)(ticks, scaled)
        return (
            repeat,
            duration,
            cost,
            objective,
            iterations,
            evaluations,
            "outside",
            "",
            lateness,
            np.nan,
        )

    def _figure(self, row: SheetRow, name: str, bound: float, *, needed: bool) -> float:
        if not row[name] and not needed:
            return float("nan")
        value = float(number(row[name], name, row.origin, self._rows.marks))
        if not bound * (1 - 1e-6) <= value < _LARGEST:
            raise refusal(
                row.origin,
                f"{name} {row[name]} is out of range: none on {row['instance']} can be under "
                f"{bound}. Is it the same instance, and in hours?",
            )
        return value


def _like(own: Series, method: str, runs: list[tuple[Any, ...]] | Records) -> Series:
    facts = {each.name: getattr(own, each.name) for each in fields(Series)}
    facts["runs"] = np.array(runs, RUN_COLUMNS)
    return OutsideSeries(**facts, method=method)
