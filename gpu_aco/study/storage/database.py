"""Wraps an SQLite file that other programs may hold open, and words its errors."""

import sqlite3
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gpu_aco.model.errors import Error, InputError, notify

_TRY_SECONDS = 0.2  # SQLite waits no longer at a time, since Ctrl-C cannot break into that
_SILENT_SECONDS = 1.5  # enough for another writer's transaction
IN_THE_WAY = "another program is using it, perhaps with a query that it has left open"


class BusyError(Error):
    """Someone else holds the file."""


class Database:
    def __init__(self, path: Path | None) -> None:
        """With no path, a temporary one, which spills to disk only when it grows large."""
        self.place = str(path or "the temporary store")
        with self._faults():
            self._db = sqlite3.connect(
                path or "", timeout=_TRY_SECONDS, isolation_level=None, check_same_thread=False
            )
        weakref.finalize(self, self._db.close)

    def query(self, statement: str, *values: Any, patient: bool = True) -> list[Any]:
        """If the file stays held, it waits with a note or, unless patient, raises `BusyError`."""
        began, told = time.monotonic(), False
        while True:
            with self._faults():
                try:
                    return self._db.execute(statement, values).fetchall()
                except sqlite3.OperationalError as error:
                    if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                        raise
            if time.monotonic() - began > _SILENT_SECONDS and not told:
                if not patient:
                    raise BusyError(f"{self.place}: {IN_THE_WAY}")
                notify(f"{self.place}: {IN_THE_WAY}: waiting until that is closed")
                told = True

    @contextmanager
    def transaction(self, *, patient: bool = True, lock: str = "IMMEDIATE") -> Iterator[None]:
        self.query(f"BEGIN {lock}", patient=patient)
        before = self._state()
        try:
            yield
            if self._state() != before:  # even an empty commit would wait for every reader
                self.query("COMMIT", patient=patient)
        finally:
            with self._faults():
                self._db.rollback()

    @property
    def changes(self) -> int:
        """How many rows this connection has written."""
        return self._db.total_changes

    def _state(self) -> object:
        return self.changes, self.query("PRAGMA schema_version")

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
                raise Error(f"{self.place}: {error}. The runs saved so far are kept") from None
            raise self._unsound(str(error)) from None

    def _unsound(self, cause: str) -> InputError:
        return InputError(f"{self.place}: not a sound study: {cause}")
