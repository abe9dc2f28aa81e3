"""The table of file formats. A new one needs a module, and a line here.

A module has a function for each thing that its line says it does:

    read_project(path, options) -> Draft        write_project(project, path)
    read_schedule(path, options) -> entries     write_schedule(schedule, path)
"""

import os
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

FOLDER = ""  # in place of an extension
CSV_NAMES = ("tasks.csv", "resources.csv", "calendar.csv")  # of a project in a folder


@dataclass(frozen=True)
class Format:
    module: str
    extensions: tuple[str, ...]
    reads: tuple[str, ...] = ()  # "project", "schedule"
    writes: tuple[str, ...] = ()
    needs_dates: bool = False  # whether a schedule in it must have a start date
    in_folders: bool = False  # whether a folder of instances is searched for it


_PROJECT, _SCHEDULE, _BOTH = ("project",), ("schedule",), ("project", "schedule")
_BY_MPXJ = (".mpp", ".mpx", ".gan", ".xer", ".pmxml", ".planner", ".pod")
FORMATS = [
    Format("benchmarks.def_file", (".def",), reads=_PROJECT, writes=_PROJECT, in_folders=True),
    Format("benchmarks.sol_file", (".sol",), reads=_SCHEDULE, writes=_SCHEDULE),
    Format("spreadsheets.csv_file", (".csv",), reads=_BOTH, writes=_SCHEDULE),
    Format("json_file", (".json",), reads=_BOTH, writes=_BOTH, in_folders=True),
    Format("spreadsheets.xlsx_file", (".xlsx",), reads=_BOTH, writes=_BOTH, in_folders=True),
    Format("spreadsheets.xlsx_file", (".xlsm",), reads=_BOTH),
    Format("spreadsheets.csv_file", (FOLDER,), reads=_PROJECT, writes=_PROJECT),
    Format("benchmarks.dzn_file", (".dzn",), reads=_PROJECT, in_folders=True),
    Format("benchmarks.msrcp_file", (".msrcp",), reads=_PROJECT, in_folders=True),
    Format("benchmarks.psplib_file", (".sm", ".rcp"), reads=_PROJECT, in_folders=True),
    Format("benchmarks.fjs_file", (".fjs", ".fjsp"), reads=_PROJECT, in_folders=True),
    Format("project_xml.reading", (".xml",), reads=_PROJECT),
    Format("project_xml.writing", (".xml",), writes=_SCHEDULE, needs_dates=True),
    Format("project_xml.reading", _BY_MPXJ, reads=_PROJECT),
    Format("ics_file", (".ics",), writes=_SCHEDULE, needs_dates=True),
]


def extension_of(path: Path) -> str:
    return FOLDER if os.path.isdir(path) else path.suffix.lower()  # noqa: PTH112 (it never raises)


def readers(what: str) -> dict[str, "Function"]:
    return _by_extension(f"read_{what}", [each for each in FORMATS if what in each.reads])


def writers(what: str) -> dict[str, "Function"]:
    return _by_extension(f"write_{what}", [each for each in FORMATS if what in each.writes])


def _by_extension(name: str, formats: list[Format]) -> dict[str, "Function"]:
    return {e: Function(each.module, name) for each in formats for e in each.extensions}


@dataclass(frozen=True)
class Function:
    """Its module is imported when it is first called."""

    module: str
    name: str

    def __call__(self, *arguments: Any) -> Any:
        return getattr(import_module(f"{__package__}.{self.module}"), self.name)(*arguments)
