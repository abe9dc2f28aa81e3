"""The command line's options, and the flags that it makes from `Settings`."""

import inspect
import re
from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from typer import Argument, Option

import gpu_aco
from gpu_aco.methods.settings import DEFAULTS, PARAMETERS
from gpu_aco.model.errors import InputError, quoted

if TYPE_CHECKING:
    from gpu_aco.project.project import Project

ProjectPath = Annotated[
    Path,
    Argument(
        metavar="PATH", help="A project: a spreadsheet, a folder of CSV files, or any other format."
    ),
]
Backend = Annotated[str, Option(metavar="NAME", help="auto, cuda, native or numpy.")]
Threads = Annotated[int | None, Option(metavar="N", help="CPU threads.  [default: all cores]")]
Device = Annotated[int, Option(metavar="N", help="The CUDA device.")]
Seed = Annotated[int, Option(metavar="N", help="The seed of the random choices.")]
Json = Annotated[bool, Option("--json", help="Print one JSON document.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The code page of files that are not Unicode.")
]
Baseline = Annotated[
    str | None,
    Option(
        metavar="WORDS",
        help='The method to count wins against, as "aco elite".  [default: the first]',
    ),
]
OtherRuns = Annotated[
    list[Path] | None,
    Argument(
        metavar="[CSV]...", help="Runs of other solvers on its instances.", show_default=False
    ),
]
Exact = Annotated[
    bool | None,
    Option(
        "--exact/--no-exact",
        help="Require CP-SAT for the proof, or do without.  [default: if installed]",
        show_default=False,
    ),
]

# The flags of every command that reads one project, by the argument of `read` that each gives.
_READING: dict[str, tuple[Any, Any]] = {
    "start_date": (str | None, Option(metavar="YYYY-MM-DD", help="The project's first day.")),
    "unit": (
        str | None,
        Option(metavar="NAME", help="Of durations that have none: minutes, hours, days or weeks."),
    ),
    "column": (
        list[str] | None,
        Option(metavar="KEY=HEADING", help='A heading of your own, as hours="Time required".'),
    ),
    "date_order": (str | None, Option(metavar="dmy|mdy|ymd", help="For dates such as 03/04/2027.")),
    "reassign": (
        bool,
        Option("--reassign", help="Free assigned people where others could do the work."),
    ),
    "free_dates": (
        bool,
        Option(
            "--free-dates", help="Let the tasks of a list with no links start before their dates."
        ),
    ),
}

_LONGEST_NUMBER = 20

Command = TypeVar("Command", bound=Callable[..., None])


def with_reading(command: Command) -> Command:
    """Give a command that takes keyword arguments the flags that `read_project` needs."""
    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=False if kind is bool else None,
            annotation=Annotated[kind, option],
        )
        for name, (kind, option) in _READING.items()
    ]
    return _extended(command, flags)


def read_project(path: Path, encoding: str | None, flags: Mapping[str, Any]) -> "Project":
    columns = {}
    for pair in flags["column"] or ():
        key, _, columns[key] = pair.partition("=")
        if not columns[key].strip():
            raise InputError(
                f'--column takes a key and a heading, as hours="Time required", not {quoted(pair)}'
            )
    same = {name: flags[name] for name in ("unit", "date_order", "reassign", "free_dates")}
    start = parse_date(flags["start_date"], "--start-date", flags["date_order"])
    return gpu_aco.read(path, encoding=encoding, start_date=start, columns=columns, **same)


def with_settings(command: Command) -> Command:
    """Give a command that takes keyword arguments a flag for each field of `Settings`."""
    flags = []
    for name, parameter in PARAMETERS.items():
        about = parameter.about + (
            f": {', '.join(parameter.allowed)}." if parameter.kind is str else "."
        )
        if DEFAULTS[name] is not None:
            about += f"  [default: {DEFAULTS[name]}]"
        metavar = {str: "NAME", int: "N", float: "X"}[parameter.kind]
        kind: Any = Annotated[list[str] | None, Option(metavar=metavar, help=about)]
        keyword = inspect.Parameter.KEYWORD_ONLY
        flags.append(inspect.Parameter(name, keyword, default=None, annotation=kind))
    return _extended(command, flags)


def _extended(command: Command, flags: list[inspect.Parameter]) -> Command:
    own = [p for p in inspect.signature(command).parameters.values() if p.kind != p.VAR_KEYWORD]
    command.__signature__ = inspect.Signature(own + flags)  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in own + flags}
    return command


def parse_flags(flags: Mapping[str, list[str] | None]) -> dict[str, list[Any]]:
    """The values of the flags that were given, each a comma-separated list."""
    values: dict[str, list[Any]] = {}
    for name, texts in flags.items():
        kind = PARAMETERS[name].kind
        for word in ",".join(texts).split(",") if texts else []:
            try:
                values.setdefault(name, []).append(kind(word.strip()))
            except ValueError:
                wanted = "whole numbers" if kind is int else "numbers"
                flag = "--" + name.replace("_", "-")
                raise InputError(f"{flag} takes {wanted}, not {quoted(word)}") from None
    return values


def parse_date(text: str | None, flag: str, date_order: str | None = None) -> date | None:
    from gpu_aco.formats.cells.dates import DateReader

    return None if text is None else DateReader([], date_order).day(text, flag)


def parse_when(text: str | None, flag: str, date_order: str | None) -> float | date | None:
    """An hour, or a date."""
    if text is None or not re.fullmatch(r"[+-]?\d+(\.\d+)?", text.strip()):
        return parse_date(text, f"{flag}, unless it is an hour,", date_order)
    return float(text) if "." in text or len(text) > _LONGEST_NUMBER else int(text)


def folder_of(path: Path) -> Path:
    """A study may be named by its folder or by its store."""
    return path.parent if path.is_file() else path
