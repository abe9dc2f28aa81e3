"""Keeps the list of what a reader has ignored, and puts a file's notes in order."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from gpu_aco.model.errors import collected_notes, listing, notify

_MOST_ALIKE = 3
_PLACE = re.compile(r"(?s)(?:.*?(?P<row>(?:line|row) \d+)|[^:]*): (?P<text>.*)")
_VALUE = re.compile(r"'[^']*'|(?<=task )\S+|\S*\d\S*|(?<= of )[^,:]+?(?= on | is )")


class _Aside(str):
    """A note on something that does not change the plan."""


def aside(message: str) -> None:
    notify(_Aside(message))


class Ignored(list[str]):
    """What a file says in vain, each thing once."""

    def __init__(self) -> None:
        self._known: set[str] = set()

    def add(self, origin: str, what: str) -> None:
        if what not in self._known:
            self._known.add(what)
            self.append(what)
            notify(f"{origin}: ignored: {what}")


@contextmanager
def grouped_notes() -> Iterator[None]:
    """Holds back the block's notes, and then gives those first that change the plan.

    Of many that differ only in their task and their figures, one stands for all.
    """
    groups: dict[str, list[str]] = {}
    try:
        with collected_notes() as notes:
            yield
    finally:
        for note in sorted(dict.fromkeys(notes), key=lambda note: isinstance(note, _Aside)):
            placed = _PLACE.fullmatch(note)
            groups.setdefault(_VALUE.sub("", placed["text"]) if placed else note, []).append(note)
        for alike in groups.values():
            for note in alike if len(alike) <= _MOST_ALIKE else [_for_all(alike)]:
                notify(str(note))


def _for_all(notes: list[str]) -> str:
    places = [found["row"] for note in notes[1:] if (found := _PLACE.fullmatch(note))]
    where = f": {listing(places, 8)}" if all(places) else ""
    return f"{notes[0]} (and {len(notes) - 1:,} more like it{where})"
