"""The SQLite file of a study.

Every change is one transaction, and a run's result depends on nothing but its case and repeat. So
a killed process leaves whole batches, and two writers at worst do the same run twice.

A reader with an open cursor keeps every writer out. Runs then go to a file beside the store, and
move in when they can. SQLite's write-ahead log would let both work, but it fails on the network
disks of clusters, and in folders that can only be read.
"""

import hashlib
import json
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, count, repeat
from pathlib import Path
from typing import Any

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Outcome
from gpu_aco.bounds.loads import Bounds
from gpu_aco.formats import json_file
from gpu_aco.methods.case import Case
from gpu_aco.methods.settings import changes
from gpu_aco.model.arrays import Numbers
from gpu_aco.model.errors import InputError, notify
from gpu_aco.model.hours import all_hours_of
from gpu_aco.model.problem import Problem
from gpu_aco.model.project import Project, any_problem_of, parts_of
from gpu_aco.study import schema
from gpu_aco.study.database import BusyError, Database
from gpu_aco.version import __version__

FILE_NAME = "study.sqlite"
_WAITING_SUFFIX = ".waiting"
_INSERTED = 75  # rows in a statement: old versions of SQLite take 999 values
_RETRY_SECONDS = 30
_BY_NAME = "SELECT id FROM instances WHERE name = ? COLLATE NOCASE"


class Store(Database):
    """Read it through the views `all_instances` and `all_runs`, which hide the file's format and
    take in the runs that wait beside it.
    """

    def __init__(self, path: Path | None, *, create: bool = False) -> None:
        if path and not create and not path.is_file():
            raise InputError(f"{path.parent}: no study there ({FILE_NAME} is missing)")
        super().__init__(path)
        self._waiting_path = path and path.with_name(path.name + _WAITING_SUFFIX)
        self._has_waiting, self._retry_at = False, 0.0
        self._format = schema.format_of(self, may_be_empty=create)
        if create and self._format < schema.FORMAT:
            schema.bring_up_to_date(self)
            self._format = schema.FORMAT
        self._make_views()
        if self._waiting_path and self._waiting_path.exists() and self._format == schema.FORMAT:
            self._attach_waiting()

    def _make_views(self) -> None:
        old = self._format < schema.FORMAT
        views = {
            "all_instances": f"SELECT *{', 0 AS lateness_bound' * old} FROM main.instances",
            "all_runs": f"SELECT *{', 0 AS lateness' * old} FROM main.runs",
        }
        if self._has_waiting:
            views["all_runs"] += (
                " UNION ALL SELECT * FROM waiting.runs AS w WHERE NOT EXISTS"
                " (SELECT 1 FROM main.runs WHERE case_id = w.case_id AND repeat = w.repeat)"
            )
        for name, query in views.items():
            self.query(f"DROP VIEW IF EXISTS temp.{name}")
            self.query(f"CREATE TEMP VIEW {name} AS {query}")

    def add_instances(self, projects: Sequence[Project], bounds: Sequence[Bounds]) -> list[int]:
        """The row of each project. One whose name is taken by other content gets a suffix."""
        rows: list[int] = []
        for project, own in zip(projects, bounds, strict=True):
            problem = any_problem_of(project)
            content = (
                json_file.render(project) if self._waiting_path else ""
            )  # else the caller has it
            digest = hashlib.sha256(content.encode()).hexdigest()
            twins = self.query("SELECT id, digest FROM instances WHERE stem = ?", project.name)
            if same := [row for row, known in twins if known == digest and row not in rows]:
                rows.append(same[0])
                continue
            names = (project.name + f"~{n}" * (n > 1) for n in count(1))
            name = next(n for n in names if not self.query(_BY_NAME, n))
            if any(row not in rows for row, _ in twins):
                notify(f"{project.name} differs from the study's: its runs are kept as {name}")
            edges = (problem if isinstance(problem, Problem) else problem.eligibility).edges[0]
            units = problem.units
            figures = len(edges), units.hours(own.duration), units.money(problem.least_cost)
            values = (
                name,
                project.name,
                digest,
                problem.fingerprint,
                *figures,
                content,
                units.hours(own.lateness),
            )
            self.query(f"INSERT INTO instances VALUES (NULL{', ?' * len(values)})", *values)
            rows.append(self.query(_BY_NAME, name)[0][0])
        return rows

    def add_case(self, instance: int, case: Case, objective_bound: float) -> int:
        key = instance, json.dumps(changes(case.settings), sort_keys=True)
        self.query("INSERT OR IGNORE INTO cases VALUES (NULL, ?, ?, ?)", *key, objective_bound)
        return self.query("SELECT id FROM cases WHERE instance = ? AND settings = ?", *key)[0][0]

    def repeats(self, case_id: int) -> list[int]:
        return [
            row[0] for row in self.query("SELECT repeat FROM all_runs WHERE case_id = ?", case_id)
        ]

    def runs(self) -> int:
        return self.query("SELECT count(*) FROM all_runs")[0][0]

    def save(self, case_id: int, case: Case, outcome: Outcome) -> None:
        rows = list(_rows(case_id, case, outcome))
        if self._has_waiting and time.monotonic() > self._retry_at:
            self.take_in_waiting()
        if not self._has_waiting:
            try:
                with self.transaction(patient=False):
                    return self._insert("main", rows)
            except BusyError as error:
                notify(f"{error}: the study goes on, and keeps its runs in {self._waiting_path}")
                self._attach_waiting()
                self._retry_at = time.monotonic() + _RETRY_SECONDS
        with self.transaction(lock="DEFERRED"):  # which locks only the file that it writes
            self._insert("waiting", rows)

    def _insert(self, file: str, rows: list[tuple[Any, ...]]) -> None:
        for first in range(0, len(rows), _INSERTED):
            some = rows[first : first + _INSERTED]
            marks = ", ".join([f"({', '.join('?' * len(some[0]))})"] * len(some))
            self.query(f"INSERT OR IGNORE INTO {file}.runs VALUES {marks}", *chain(*some))

    def _attach_waiting(self) -> None:
        if not schema.format_of(waiting := Database(self._waiting_path), may_be_empty=True):
            schema.bring_up_to_date(waiting)
        self.query("ATTACH ? AS waiting", str(self._waiting_path))
        self._has_waiting = True
        self._make_views()

    def take_in_waiting(self) -> bool:
        """Whether all runs are now in the store itself."""
        if self._has_waiting and self._waiting_path:
            with suppress(BusyError):
                with self.transaction(patient=False):
                    self.query("INSERT OR IGNORE INTO main.runs SELECT * FROM waiting.runs")
                self._has_waiting = False
                self._make_views()
                self.query("DETACH waiting")
                with suppress(OSError):  # what is left over repeats the store, and does no harm
                    self._waiting_path.unlink()
            self._retry_at = time.monotonic() + _RETRY_SECONDS
        return not self._has_waiting


def _rows(case_id: int, case: Case, outcome: Outcome) -> Iterator[tuple[Any, ...]]:
    units, starts = case.problem.units, outcome.starts.astype("<i4")
    if parts_of(case.project).features:
        starts = starts.astype("<i8") * units.tick
    durations, costs, lateness = case.problem.measure(outcome.assignments, outcome.starts)
    traced = np.searchsorted(CHECKPOINTS, outcome.iterations, side="right").tolist()
    with np.errstate(over="ignore", invalid="ignore"):  # past a run's end, traces are undefined
        traces = outcome.traces.astype("<f4")
    return zip(
        repeat(case_id),
        outcome.repeats.tolist(),
        units.all_hours(durations).tolist(),
        units.money(costs).tolist(),
        case.objective(durations, costs).tolist(),
        outcome.iterations.tolist(),
        outcome.evaluations.tolist(),
        repeat(outcome.backend),
        repeat(__version__),
        map(np.ndarray.tobytes, outcome.assignments.astype("<i2")),
        map(np.ndarray.tobytes, starts),
        (row[:n].tobytes() for row, n in zip(traces, traced, strict=True)),
        units.all_hours(lateness).tolist(),
    )


def stored_starts(project: Project, blob: bytes) -> Numbers:
    """In hours. The paper's problem stores those, and any other stores minutes."""
    if not parts_of(project).features:
        return np.frombuffer(blob, "<i4")
    minutes = np.frombuffer(blob, "<i8")
    return all_hours_of(minutes)
