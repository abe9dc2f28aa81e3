"""The command line: its commands, and how notes and errors reach the user."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Annotated, NoReturn

from typer import Exit, Option, Typer

import gpu_aco
from gpu_aco.model.errors import BackendError, Error, InputError, Notice
from gpu_aco.report.console import say

# Each is the function of that name in the module of that name in commands/.
COMMANDS = (
    "run",
    "solve",
    "front",
    "validate",
    "compare",
    "report",
    "watch",
    "convert",
    "generate",
    "info",
)


def _version(asked: bool) -> None:
    if asked:
        say(f"gpu-aco {gpu_aco.__version__}")
        raise Exit


def _root(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def application(commands: Sequence[str] = COMMANDS) -> Typer:
    app = Typer(
        help=gpu_aco.__doc__,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name in commands:
        app.command()(getattr(import_module(f"gpu_aco.commands.{name}"), name))
    return app


def __getattr__(name: str) -> Typer:
    """`app` has all commands, and is built only when it is asked for."""
    if name == "app":
        return application()
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # unused here, and slow to start
    gc.set_threshold(1_000_000)  # reading makes many small objects, and no cycles
    warnings.simplefilter("always", Notice)
    warnings.showwarning = lambda message, *_, **__: say(f"note: {message}", aside=True)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        named = [name for name in COMMANDS if [name] == sys.argv[1:2]]  # the others would take time
        application(named or COMMANDS)(prog_name="gpu-aco", windows_expand_args=False)
    except (Error, MemoryError, OSError) as error:
        cause = "out of memory" if isinstance(error, MemoryError) else str(error)
        say("\n".join(f"error: {line}" for line in cause.split("\n")), aside=True)
        _leave(2 if isinstance(error, InputError | BackendError) else 1)
    except SystemExit as ending:
        _leave(int(ending.code or 0))


def _leave(code: int) -> NoReturn:
    """Exits without waiting for a GPU that is still compiling, since its work is done by now."""
    workers = sys.modules.get("gpu_aco.backends.workers")
    if workers and workers.optional_worker_is_busy():
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        os._exit(code)
    gc.freeze()  # or Python would look through every object once more
    sys.exit(code)
