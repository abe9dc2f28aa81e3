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
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

import numpy as np

from gpu_aco.bounds.paper import Bounds
from gpu_aco.methods.case import Case
from gpu_aco.methods.settings import changes
from gpu_aco.model.arrays import Ints, Numbers, Records
from gpu_aco.model.errors import InputError, notify
from gpu_aco.project.project import Project, problem_of
from gpu_aco.study.series import RUN_COLUMNS
from gpu_aco.study.storage import schema
from gpu_aco.study.storage.database import BusyError, Database
from gpu_aco.study.storage.stored_runs import StoredRuns, StoredSchedule, by_repeat

FILE_NAME = "study.sqlite"
_WAITING_SUFFIX = ".waiting"
_INSERTED = 90  # rows in a statement: old versions of SQLite take 999 values
_RETRY_SECONDS = 30
_OF_ONE_RUN = "FROM all_runs WHERE case_id = ? AND repeat = ?"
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
        self._has_waiting, self._retry_at, self._waiting_format = False, 0.0, schema.FORMAT
        self._saved: dict[int, list[Records]] = {}  # the figures of each case's batches
        self._format = schema.format_of(self, may_be_empty=create)
        if self._format == 0:
            self._set_aside_waiting()
        if create and self._format < schema.FORMAT:
            schema.bring_up_to_date(self)
            self._format = schema.FORMAT
        self._make_views()
        if self._waiting_path and self._waiting_path.exists():
            self._attach_waiting(for_writing=create)

    def _set_aside_waiting(self) -> None:
        """Runs that wait beside a new store are those of an earlier one, and of other cases."""
        if self._waiting_path and self._waiting_path.exists():
            names = (f"{self._waiting_path}.old{number}" for number in count(1))
            kept = self._waiting_path.rename(next(n for n in names if not Path(n).exists()))
            notify(f"{self._waiting_path} is of a deleted study, and is set aside as {kept.name}")

    def _make_views(self) -> None:
        bound = ", 0 AS lateness_bound" * (self._format < 2)
        views = {
            "all_instances": f"SELECT *{bound} FROM main.instances",
            "all_runs": f"SELECT *{schema.later_run_columns(self._format)} FROM main.runs",
        }
        if self._has_waiting:
            views["all_runs"] += (
                f" UNION ALL SELECT *{schema.later_run_columns(self._waiting_format)}"
                " FROM waiting.runs AS w WHERE NOT EXISTS"
                " (SELECT 1 FROM main.runs WHERE case_id = w.case_id AND repeat = w.repeat)"
            )
        for name, query in views.items():
            self.query(f"DROP VIEW IF EXISTS temp.{name}")
            self.query(f"CREATE TEMP VIEW {name} AS {query}")

    def add_instances(self, projects: Sequence[Project], bounds: Sequence[Bounds]) -> list[int]:
        """The row of each project. One whose name is taken by other content gets a suffix."""
        rows: list[int] = []
        for project, own in zip(projects, bounds, strict=True):
            problem = problem_of(project)
            content = self.content_of(project)
            digest = hashlib.sha256(content.encode()).hexdigest()
            twins = self.query("SELECT id, digest FROM instances WHERE stem = ?", project.name)
            if same := [row for row, known in twins if known == digest and row not in rows]:
                rows.append(same[0])
                continue
            names = (project.name + f"~{n}" * (n > 1) for n in count(1))
            name = next(n for n in names if not self.query(_BY_NAME, n))
            if any(row not in rows for row, _ in twins):
                notify(f"{project.name} differs from the study's: its runs are kept as {name}")
            units = problem.units
            figures = (
                int(problem.eligible.sum()),
                units.hours(own.duration),
                units.money(problem.least_cost),
            )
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

    def content_of(self, project: Project) -> str:
        from gpu_aco.formats import json_file

        return json_file.render(project)

    def add_case(self, instance: int, case: Case, objective_bound: float) -> int:
        key = instance, json.dumps(changes(case.settings), sort_keys=True)
        self.query("INSERT OR IGNORE INTO cases VALUES (NULL, ?, ?, ?)", *key, objective_bound)
        return self.query("SELECT id FROM cases WHERE instance = ? AND settings = ?", *key)[0][0]

    def repeats(self, case_id: int) -> list[int]:
        return [
            row[0] for row in self.query("SELECT repeat FROM all_runs WHERE case_id = ?", case_id)
        ]

    def counts(self) -> dict[int, int]:
        """How many runs each case has, in the order of the exported tables."""
        counts = dict(self.query("SELECT case_id, count(*) FROM all_runs GROUP BY case_id"))
        cases = self.query("SELECT id FROM cases ORDER BY instance, id")
        return {case: counts[case] for (case,) in cases if case in counts}

    def first_version(self) -> str:
        """Of gpu-aco, which made the first run."""
        return self.query("SELECT version FROM all_runs LIMIT 1")[0][0]

    def figures(self, case_id: int, repeats: int) -> Records:
        """Of a case's runs below that repeat. What this process has saved is not read back."""
        saved = self._saved.get(case_id, [])
        if sum(map(len, saved)) == repeats:
            return by_repeat(saved)
        columns = ", ".join(RUN_COLUMNS.names or ())
        query = f"SELECT {columns} FROM all_runs WHERE case_id = ? AND repeat < ? ORDER BY repeat"
        rows = self.query(query, case_id, repeats)
        with self.decoding():
            return np.array(rows, RUN_COLUMNS)

    def schedule(self, case_id: int, repeat: int) -> StoredSchedule:
        query = f"SELECT assignment, starts, duration, cost {_OF_ONE_RUN}"
        return StoredSchedule(*self.query(query, case_id, repeat)[0])

    def trace(self, case_id: int, repeat: int) -> bytes:
        return self.query(f"SELECT trace {_OF_ONE_RUN}", case_id, repeat)[0][0]

    def save(self, case_id: int, runs: StoredRuns) -> None:
        if self._save(case_id, runs) == len(runs.figures):  # else another writer came first
            self._saved.setdefault(case_id, []).append(runs.figures)

    def _save(self, case_id: int, runs: StoredRuns) -> int:
        """Returns how many of the runs were new."""
        if self._has_waiting and time.monotonic() > self._retry_at:
            self.take_in_waiting()
        if not self._has_waiting:
            try:
                with self.transaction(patient=False):
                    return self._insert("main", case_id, runs)
            except BusyError as error:
                notify(f"{error}: the study goes on, and keeps its runs in {self._waiting_path}")
                self._attach_waiting()
                self._retry_at = time.monotonic() + _RETRY_SECONDS
        with self.transaction(lock="DEFERRED"):  # which locks only the file that it writes
            return self._insert("waiting", case_id, runs)

    def _insert(self, file: str, case_id: int, runs: StoredRuns) -> int:
        if not len(runs.figures):
            return 0
        first = runs.figures[0]
        alike = f"'{first['backend']}', '{first['version']}'"
        marks = f"({case_id}, ?, ?, ?, ?, ?, ?, {alike}, ?, ?, ?, ?, ?)"
        values, each, before = _values(runs), marks.count("?"), self.changes
        for at in range(0, len(values), each * _INSERTED):
            some = values[at : at + each * _INSERTED]
            rows = ", ".join([marks] * (len(some) // each))
            self.query(f"INSERT OR IGNORE INTO {file}.runs VALUES {rows}", *some)
        return self.changes - before

    def _attach_waiting(self, *, for_writing: bool = True) -> None:
        self._waiting_format = schema.format_of(
            waiting := Database(self._waiting_path), may_be_empty=True
        )
        if not self._waiting_format or (for_writing and self._waiting_format < schema.FORMAT):
            schema.bring_up_to_date(waiting)
            self._waiting_format = schema.FORMAT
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


def _values(runs: StoredRuns) -> list[object]:
    """Row after row, the columns of the table `runs` that differ within a batch."""
    names = "repeat", "duration", "cost", "objective", "iterations", "evaluations"
    columns = [
        *(runs.figures[name].tolist() for name in names),
        _blobs(runs.assignments, runs.assignments.shape[1]),
        _blobs(runs.starts, runs.starts.shape[1]),
        _blobs(runs.traces, runs.trace_lengths),
        runs.figures["lateness"].tolist(),
        runs.figures["seconds"].tolist(),
    ]
    values: list[object] = [None] * (len(columns) * len(runs.figures))
    for place, column in enumerate(columns):
        values[place :: len(columns)] = column
    return values


def _blobs(table: Numbers, lengths: Ints | int) -> list[bytearray]:
    """The first so many items of each row. SQLite takes a bytearray sooner than it does bytes."""
    data = bytearray(table.reshape(-1).data)
    begins = np.arange(len(table)) * table.shape[1] * table.itemsize
    ends = begins + lengths * table.itemsize
    return [data[begin:end] for begin, end in zip(begins.tolist(), ends.tolist(), strict=True)]
