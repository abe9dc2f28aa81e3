"""Decodes a file's bytes to text, and text to numbers, as people save and type them."""

import codecs
import re
import unicodedata
from decimal import Decimal
from pathlib import Path

from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, notify, quoted, refusal
from gpu_aco.model.hours import exact_hours
from gpu_aco.model.spelling import tidy

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LONG_LINE = re.compile(rf"(?m)^.{{{limits.LINE_LENGTH + 1}}}")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of {limits.FILE_BYTES >> 20} MiB")
    return data


def read_text(path: Path, encoding: str | None = None, *, long_lines: bool = False) -> str:
    """The file's text, with plain line feeds. `encoding` is for files that are not Unicode."""
    text = _decode(read_bytes(path), path, encoding)
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    if not (text := tidy(text)).strip():
        raise InputError(f"{path}: the file is empty")
    if text.count("\n") > limits.LINES:
        raise InputError(f"{path}: more than the limit of {limits.LINES:,} lines")
    if len(text) > limits.LINE_LENGTH and not long_lines and (found := _LONG_LINE.search(text)):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{path}, line {line}: more than the limit of {limits.LINE_LENGTH:,} characters"
        )
    return text


def _decode(data: bytes, path: Path, encoding: str | None) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if not marked and max(even, odd) > 4 * min(even, odd) + 4:
        marked = "utf-16-le" if odd > even else "utf-16-be"
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    place = f"{path}, line {line}"
    if marked or b"\0" in data:
        raise refusal(place, "not a text file, or a damaged one")
    sound = data.decode("utf-8", "ignore")
    stray, wide = len(data) - len(sound.encode()), len(sound) - len(sound.encode("ascii", "ignore"))
    if stray < wide and not encoding:
        raise refusal(place, "UTF-8 but for a stray byte: retype that character, and save again")
    try:
        text = data.decode(encoding or "cp1252", "strict" if encoding else "replace")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}") from None
    except UnicodeError:
        raise refusal(place, f"neither UTF-8 nor {encoding}") from None
    if not encoding:
        # No file says which code page it is in, so the guess is never silent.
        remedy = "name another with --encoding (cp1250, cp1251, shift_jis, ...)"
        if "\ufffd" in text:
            raise refusal(place, f"neither UTF-8 nor Windows-1252: {remedy}")
        notify(f"{place}: not UTF-8, so read as Windows-1252; if names look wrong, {remedy}")
    return text


def number(text: str, what: str, origin: str, marks: str = ".") -> Decimal:
    """A number with a decimal point or comma, and perhaps groups of thousands.

    1,234 could be either, and is refused unless its mark is among `marks`, the ones that the
    file is known to use for decimals.
    """
    plain = " ".join(unicodedata.normalize("NFKC", text).split()).replace("\u2019", "'")
    if (grouped := _GROUPED.fullmatch(plain)) is not None:
        mark = grouped[1]
        if mark not in ".," or grouped[2] or plain.count(mark) > 1:
            plain = plain.replace(mark, "")
        elif mark not in marks:
            fixes = f"{plain.replace(mark, '')} or {plain.replace(mark, '.')}0"
            raise refusal(origin, f"{what} {quoted(text)} is ambiguous: write {fixes}")
    plain = plain.replace(",", ".")
    if len(plain) > 40 or not _NUMBER.fullmatch(plain):
        raise refusal(origin, f"{what} must be a number, not {quoted(text)}")
    return Decimal(plain)


def whole(text: str, what: str, origin: str, marks: str = ".") -> int:
    if text.isdecimal() and len(text) < 12:
        return int(text)
    value = number(text, what, origin, marks)
    if abs(value) >= 10**12:
        raise refusal(origin, f"{what} {quoted(text)} is out of range")
    if value != int(value):
        raise refusal(origin, f"{what} {quoted(text)} is not a whole number")
    return int(value)


def hours_in(text: str, what: str, origin: str, marks: str = ".") -> float:
    """Hours down to a minute; an int where they are whole."""
    if text.isdecimal() and len(text) < 12:
        return int(text)
    value = number(text, what, origin, marks)
    try:
        return exact_hours(what, value, -(10**12), 10**12)
    except InputError as error:
        raise refusal(origin, str(error)) from None
