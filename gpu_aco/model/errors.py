"""What can go wrong, as the user sees it."""

import re
import warnings
from collections.abc import Sequence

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
    warnings.warn(message, Notice, stacklevel=2)


def refusal(origin: str, cause: str) -> InputError:
    """An error that starts with the place of the fault, where that is known."""
    return InputError(f"{origin}: {cause}" if origin else cause)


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
