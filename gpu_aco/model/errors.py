"""Defines the errors and notes that users see, and how values are worded in them."""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Error(Exception):
    """Base of gpu-aco's errors. The message is meant for the user."""


class InputError(Error, ValueError):
    """A file, project or parameter cannot be used."""


class BackendError(Error):
    """The backend or cluster that was asked for cannot be used."""


class NoCardError(BackendError):
    """The machine has no GPU, so there is nothing to install for one."""


class UnmetError(Error):
    """No schedule meets the deadline or the budget."""


class Notice(UserWarning):
    """Something that the user should know, though the work goes on."""


def notify(message: str) -> None:
    if (notes := _collected.get()) is not None:
        notes.append(message)
    else:
        warnings.warn(message, Notice, stacklevel=2)


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    """Keeps this thread's notes, for someone else to show."""
    notes: list[str] = []
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)


def refusal(origin: str, cause: str) -> InputError:
    """An error that starts with the place of the fault, where that is known."""
    return InputError(f"{origin}: {cause}" if origin else cause)


class Faults:
    """Gathers the faults of one input, so that the user learns of all at once."""

    _MOST_LISTED = 50

    def __init__(self) -> None:
        self._lines: list[str] = []

    def add(self, origin: str, cause: str) -> None:
        self._lines.append(str(refusal(origin, cause)))

    def add_error(self, origin: str, error: InputError) -> None:
        """As a fault of that place, unless its message already begins with it."""
        self.add("" if str(error).startswith(origin) else origin, str(error))

    @contextmanager
    def caught(self) -> Iterator[None]:
        """Takes in an `InputError`, and goes on after the block."""
        try:
            yield
        except InputError as error:
            self._lines += str(error).split("\n")

    def __bool__(self) -> bool:
        return bool(self._lines)

    def raise_any(self) -> None:
        if lines := list(dict.fromkeys(self._lines)):
            rest = len(lines) - self._MOST_LISTED
            raise InputError(
                "\n".join(lines[: self._MOST_LISTED] + [f"and {rest:,} more"] * (rest > 0))
            )


def listing(names: Sequence[str], most: int = 12) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def quoted(value: object) -> str:
    """A value of the user's, cut to a length that suits a message."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:40] + "...")


def printable(text: str) -> str:
    """The text without the characters that steer a terminal or that XML cannot hold."""
    return text if text.isprintable() else _NOT_TEXT.sub("?", text)


def money(cost: float) -> str:
    """A cost with all its decimals, and at least one."""
    text = f"{cost:.6f}" if cost < 1e9 else repr(float(cost))
    return re.sub(r"(\.\d+?)0+$", r"\1", text)


def percent(gap: float | None) -> str:
    if gap is None:
        return "-"
    return f"{gap:.1%}" if gap >= 0.001 else f"{gap:.2%}" if gap >= 0.00005 else "<0.01%"
