"""The SQLite file of a study. docs/studies.md describes its tables.

Every change is one transaction, and a run's result depends on nothing but its case and repeat. So
a killed process leaves whole batches, and two writers at worst do the same run twice.
"""

import hashlib
import json
import sqlite3
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, count, islice, repeat
from pathlib import Path
from typing import Any

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Outcome
from gpu_aco.formats import json_file
from gpu_aco.methods.case import Case
from gpu_aco.methods.settings import changes
from gpu_aco.model.errors import Error, InputError, notify
from gpu_aco.model.project import Project, problem_of
from gpu_aco.version import __version__

FILE_NAME = "study.sqlite"
FORMAT = 1
_APPLICATION = int.from_bytes(b"gACO")
_INSERTED = 80  # rows in a statement: old versions of SQLite take 999 values
_TABLES = [
    """CREATE TABLE instances (
        id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, stem TEXT NOT NULL,
        digest TEXT NOT NULL, fingerprint TEXT NOT NULL, pairs INTEGER NOT NULL,
        lower_bound INTEGER NOT NULL, least_cost REAL NOT NULL, content TEXT NOT NULL)""",
    """CREATE TABLE cases (
        id INTEGER PRIMARY KEY, instance INTEGER NOT NULL REFERENCES instances,
        settings TEXT NOT NULL, objective_bound REAL NOT NULL, UNIQUE (instance, settings))""",
    """CREATE TABLE runs (
        case_id INTEGER NOT NULL REFERENCES cases, repeat INTEGER NOT NULL,
        duration INTEGER NOT NULL, cost REAL NOT NULL, objective REAL NOT NULL,
        iterations INTEGER NOT NULL, evaluations INTEGER NOT NULL, backend TEXT NOT NULL,
        version TEXT NOT NULL, assignment BLOB NOT NULL, starts BLOB NOT NULL, trace BLOB NOT NULL,
        PRIMARY KEY (case_id, repeat))""",
]


class Store:
    def __init__(self, path: Path | None, *, create: bool = False) -> None:
        """With no path, a temporary store, which spills to disk only when it grows large."""
        self._place, self._lasting = str(path or "the temporary store"), path is not None
        if path and not create and not path.is_file():
            raise InputError(f"{path.parent}: no study there ({FILE_NAME} is missing)")
        with self._faults():
            self._db = sqlite3.connect(
                path or "", timeout=60, isolation_level=None, check_same_thread=False
            )
        weakref.finalize(self, self._db.close)
        self._check_format(create)
        if create:
            with self.transaction():
                if not self.query("SELECT name FROM sqlite_master"):
                    for table in _TABLES:
                        self._db.execute(table)
                    self._db.execute(f"PRAGMA application_id = {_APPLICATION}")
                    self._db.execute(f"PRAGMA user_version = {FORMAT}")

    def query(self, statement: str, *values: Any) -> list[Any]:
        with self._faults():
            return self._db.execute(statement, values).fetchall()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._faults(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield

    def add_instances(self, projects: Sequence[Project], bounds: Sequence[int]) -> list[int]:
        """The row of each project. One whose name is taken by other content gets a suffix."""
        rows: list[int] = []
        for project, bound in zip(projects, bounds, strict=True):
            problem = problem_of(project)
            content = json_file.render(project) if self._lasting else ""  # else the caller has it
            digest = hashlib.sha256(content.encode()).hexdigest()
            twins = self.query("SELECT id, digest FROM instances WHERE stem = ?", project.name)
            if same := [row for row, known in twins if known == digest and row not in rows]:
                rows.append(same[0])
                continue
            names = (project.name + f"~{n}" * (n > 1) for n in count(1))
            name = next(n for n in names if not self.query(_BY_NAME, n))
            if any(row not in rows for row, _ in twins):
                notify(f"{project.name} differs from the study's: its runs are kept as {name}")
            figures = len(problem.edges[0]), bound, problem.least_cost / problem.scale
            values = name, project.name, digest, problem.fingerprint, *figures, content
            self.query("INSERT INTO instances VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", *values)
            rows.append(self.query(_BY_NAME, name)[0][0])
        return rows

    def add_case(self, instance: int, case: Case, objective_bound: float) -> int:
        key = instance, json.dumps(changes(case.settings), sort_keys=True)
        self.query("INSERT OR IGNORE INTO cases VALUES (NULL, ?, ?, ?)", *key, objective_bound)
        return self.query("SELECT id FROM cases WHERE instance = ? AND settings = ?", *key)[0][0]

    def repeats(self, case_id: int) -> list[int]:
        return [row[0] for row in self.query("SELECT repeat FROM runs WHERE case_id = ?", case_id)]

    def runs(self) -> int:
        return self.query("SELECT count(*) FROM runs")[0][0]

    def save(self, case_id: int, case: Case, outcome: Outcome) -> None:
        durations, costs = (
            case.problem.duration(outcome.starts),
            case.problem.cost(outcome.assignments),
        )
        traced = np.searchsorted(CHECKPOINTS, outcome.iterations, side="right").tolist()
        with np.errstate(over="ignore", invalid="ignore"):  # past a run's end, traces are undefined
            traces = outcome.traces.astype("<f4")
        rows = zip(
            repeat(case_id),
            outcome.repeats.tolist(),
            durations.tolist(),
            (costs / case.problem.scale).tolist(),
            case.objective(durations, costs).tolist(),
            outcome.iterations.tolist(),
            outcome.evaluations.tolist(),
            repeat(outcome.backend),
            repeat(__version__),
            map(np.ndarray.tobytes, outcome.assignments.astype("<i2")),
            map(np.ndarray.tobytes, outcome.starts.astype("<i4")),
            (row[:n].tobytes() for row, n in zip(traces, traced, strict=True)),
        )
        with self.transaction():
            while some := list(islice(rows, _INSERTED)):
                marks = ", ".join([f"(?{', ?' * 11})"] * len(some))
                self._db.execute(f"INSERT OR IGNORE INTO runs VALUES {marks}", [*chain(*some)])

    def _check_format(self, create: bool) -> None:
        [(application, version, tables)] = self.query(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        )
        if application != _APPLICATION and (tables or not create):
            raise InputError(f"{self._place}: not a study of gpu-aco, or one with nothing in it")
        if version > FORMAT:
            raise InputError(
                f"{self._place}: has format {version}, and gpu-aco {__version__} reads up to "
                f"{FORMAT}: upgrade gpu-aco"
            )

    @contextmanager
    def decoding(self) -> Iterator[None]:
        """For making sense of rows, which someone may have changed."""
        try:
            yield
        except (Error, ValueError, TypeError, LookupError, OverflowError):
            raise self._unsound("its rows are damaged, or were changed") from None

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            if isinstance(error, sqlite3.OperationalError) and "no such" not in str(error):
                raise Error(f"{self._place}: {error}. The runs saved so far are kept") from None
            raise self._unsound(str(error)) from None

    def _unsound(self, cause: str) -> InputError:
        return InputError(f"{self._place}: not a sound study: {cause}")


_BY_NAME = "SELECT id FROM instances WHERE name = ? COLLATE NOCASE"
