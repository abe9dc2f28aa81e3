"""Defines the options that a reader is given, and the unchecked project that it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from gpu_aco.model.calendar import Calendar
from gpu_aco.model.errors import Faults
from gpu_aco.model.rows import Resource, Task


@dataclass(frozen=True, kw_only=True)
class Options:
    """What the user says of a file. `read` explains each."""

    encoding: str | None = None
    start_date: date | None = None
    unit: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: str | None = None
    reassign: bool = False
    free_dates: bool = False


@dataclass(frozen=True)
class Draft:
    """A project whose rows have not yet been checked against each other."""

    tasks: list[Task]
    resources: list[Resource]
    calendar: Calendar = field(default_factory=Calendar)
    ignored: list[str] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)  # of rows that it has only stand-ins for
    currency: str = ""
    unit: str = "hours"  # in which its file gives lengths
