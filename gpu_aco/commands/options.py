"""The command line's options, and the flags that it makes from `Settings`."""

import inspect
from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Argument, Option

from gpu_aco.methods.settings import DEFAULTS, PARAMETERS
from gpu_aco.model.errors import InputError, quoted

ProjectPath = Annotated[
    Path, Argument(metavar="PATH", help="A .def, .json or .xlsx project, or a folder of CSV files.")
]
Backend = Annotated[str, Option(metavar="NAME", help="auto, cuda, native or numpy.")]
Threads = Annotated[int | None, Option(metavar="N", help="CPU threads.  [default: all cores]")]
Device = Annotated[int, Option(metavar="N", help="The CUDA device.")]
Seed = Annotated[int, Option(metavar="N", help="The seed of the random choices.")]
Json = Annotated[bool, Option("--json", help="Print one JSON document.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The code page of files that are not Unicode.")
]

Command = TypeVar("Command", bound=Callable[..., None])


def with_settings(command: Command) -> Command:
    """Give a command that takes keyword arguments a flag for each field of `Settings`."""
    own = [p for p in inspect.signature(command).parameters.values() if p.kind != p.VAR_KEYWORD]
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


def parse_date(text: str | None) -> date | None:
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        raise InputError(
            f"--start-date must be a date such as 2027-01-31, not {quoted(text)}"
        ) from None


def folder_of(path: Path) -> Path:
    """A study may be named by its folder or by its store."""
    return path.parent if path.is_file() else path
