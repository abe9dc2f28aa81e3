"""The store of a study that is given no folder."""

import weakref
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

import numpy as np

from gpu_aco.model.arrays import Ints, Records
from gpu_aco.model.errors import Error
from gpu_aco.project.project import Project
from gpu_aco.study.storage.store import Store
from gpu_aco.study.storage.stored_runs import StoredRuns, StoredSchedule, by_repeat

_MOST_BYTES_IN_MEMORY = 8 * 2**20


class _Table(NamedTuple):
    """Where the rows of one array lie in the file."""

    offset: int
    row_bytes: int


class _Batch(NamedTuple):
    figures: Records
    trace_lengths: Ints
    assignments: _Table
    starts: _Table
    traces: _Table


class TemporaryStore(Store):
    """It keeps each batch's arrays whole in a temporary file, which is quicker than a row a run."""

    def __init__(self) -> None:
        super().__init__(None, create=True)
        self._file = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115
        self._batches: dict[int, list[_Batch]] = {}
        weakref.finalize(self, self._file.close)

    def content_of(self, project: Project) -> str:
        """Nothing, since the caller keeps the project."""
        return ""

    def save(self, case_id: int, runs: StoredRuns) -> None:
        tables = []
        try:
            for array in (runs.assignments, runs.starts, runs.traces):
                tables.append(_Table(self._file.tell(), array.shape[1] * array.itemsize))
                self._file.write(array.reshape(-1).data)
        except OSError as error:
            raise Error(f"{self.place}: {error.strerror}: give --out, on a larger disk") from None
        batch = _Batch(runs.figures, runs.trace_lengths, *tables)
        self._batches.setdefault(case_id, []).append(batch)

    def figures(self, case_id: int, repeats: int) -> Records:
        return by_repeat([batch.figures for batch in self._batches[case_id]])

    def schedule(self, case_id: int, repeat: int) -> StoredSchedule:
        batch, row = self._find(case_id, repeat)
        arrays = self._read(batch.assignments, row), self._read(batch.starts, row)
        return StoredSchedule(*arrays, batch.figures["duration"][row], batch.figures["cost"][row])

    def trace(self, case_id: int, repeat: int) -> bytes:
        batch, row = self._find(case_id, repeat)
        return self._read(batch.traces, row)[: np.float32().nbytes * batch.trace_lengths[row]]

    def _find(self, case_id: int, repeat: int) -> tuple[_Batch, int]:
        return next(
            (batch, int(row))
            for batch in self._batches[case_id]
            for row in np.flatnonzero(batch.figures["repeat"] == repeat)
        )

    def _read(self, table: _Table, row: int) -> bytes:
        self._file.seek(table.offset + row * table.row_bytes)
        return self._file.read(table.row_bytes)
