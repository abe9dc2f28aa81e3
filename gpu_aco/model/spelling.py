"""Matches names that people have typed in more than one way."""

import re
import unicodedata
from collections.abc import Iterable

TOTAL = re.compile(r"(?i)((grand |sub-?)?totals?|sum(a|me)?|gesamt|razem|итого|合[计計]):?")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a]")


def tidy(text: str) -> str:
    """With plain line feeds, composed accents, and no marks that cannot be seen."""
    if text.isascii() and text.isprintable():
        return text
    text = _INVISIBLE.sub("", text).replace("\r\r\n", "\n").replace("\r\n", "\n")
    return unicodedata.normalize("NFC", text.replace("\r", "\n"))


def _key(name: str) -> str:
    """Without case, spacing, or the zeros that spreadsheets add to and strip from numbers."""
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return re.sub(r"^0*(\d+?)(\.0+)?$", r"\1", folded)


class Spellings:
    """Gives the ID that a name stands for: itself, or else the only one that it resembles."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._ids = set(ids)
        self._alike: dict[str, list[str]] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._ids

    def __call__(self, name: str) -> str:
        if name in self._ids:
            return name
        for known in () if self._alike else self._ids:
            self._alike.setdefault(_key(known), []).append(known)
        matches = self._alike.get(_key(name), [])
        return matches[0] if len(matches) == 1 else name
