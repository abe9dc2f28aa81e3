"""The tables of a study's store, in each of its formats. docs/studies.md describes them."""

from itertools import chain

from gpu_aco.model.errors import InputError
from gpu_aco.study.storage.database import Database
from gpu_aco.version import __version__

FORMAT = 3
_APPLICATION = int.from_bytes(b"gACO")
_FIRST_TABLES = [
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

_TO_FORMAT_2 = [
    "ALTER TABLE instances ADD COLUMN lateness_bound REAL NOT NULL DEFAULT 0",
    "ALTER TABLE runs ADD COLUMN lateness REAL NOT NULL DEFAULT 0",
]
_TO_FORMAT_3 = ["ALTER TABLE runs ADD COLUMN seconds REAL"]


def later_run_columns(version: int) -> str:
    """What a query adds to the runs of a store of that format, to give those of today's."""
    return ", 0 AS lateness" * (version < 2) + ", NULL AS seconds" * (version < 3)


def format_of(database: Database, *, may_be_empty: bool) -> int:
    """0 for an empty file. Refuses any other that is no study, or is too new."""
    [(application, version, tables)] = database.query(
        "SELECT application_id, user_version, (SELECT count(*) FROM main.sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    )
    if application != _APPLICATION and (tables or not may_be_empty):
        raise InputError(f"{database.place}: not a study of gpu-aco, or one with nothing in it")
    if version > FORMAT:
        raise InputError(
            f"{database.place}: has format {version}, and gpu-aco {__version__} reads up to "
            f"{FORMAT}: upgrade gpu-aco"
        )
    return version if tables else 0


def bring_up_to_date(database: Database) -> None:
    """A new store takes the same steps as an old one, so the two cannot differ."""
    with database.transaction():
        version = format_of(database, may_be_empty=True)
        for statement in chain(*[_FIRST_TABLES, _TO_FORMAT_2, _TO_FORMAT_3][version:]):
            database.query(statement)
        if version < FORMAT:
            database.query(f"PRAGMA application_id = {_APPLICATION}")
            database.query(f"PRAGMA user_version = {FORMAT}")
