"""Finds which rows of a task list are summaries, and which rows lie under each."""

import re
from collections.abc import Callable, Sequence

from gpu_aco.formats.sheets.sheet import Record

_OUTLINE_NUMBER = re.compile(r"\d+(\.\d+)*\.?")


def parents(
    rows: Sequence[Record], is_heading: Sequence[bool], is_sum: Callable[[list[int | None]], bool]
) -> list[int | None]:
    """The position of each row's summary, by the first sign of an outline that the rows show."""
    if all(row["outline"].isdecimal() for row in rows):
        return _by_depth([int(row["outline"]) for row in rows])
    if any(p is not None for p in _by_number(rows, "wbs")):
        return _by_number(rows, "wbs")
    numbered, indented = _by_number(rows, "id"), _by_depth([row.indent for row in rows])
    # IDs such as 1 and 1.1, or stray spaces, can stand in a flat list too. So one sign alone counts
    # only where each would-be summary has no length of its own, or that of the rows under it.
    for found, other in ((numbered, indented), (indented, numbered)):
        if any(p is not None for p in found) and (found == other or is_sum(found)):
            return found
    return (
        _by_depth([int(not heading) for heading in is_heading])
        if any(is_heading)
        else [None] * len(rows)
    )


def _by_depth(depths: Sequence[int]) -> list[int | None]:
    found: list[int | None] = []
    path: list[int] = []
    for row, depth in enumerate(depths):
        while path and depths[path[-1]] >= depth:
            path.pop()
        found.append(path[-1] if path else None)
        path.append(row)
    return found


def _by_number(rows: Sequence[Record], column: str) -> list[int | None]:
    numbers = [
        row[column].rstrip(".") if _OUTLINE_NUMBER.fullmatch(row[column]) else "" for row in rows
    ]
    position = {number.removesuffix(".0"): row for row, number in enumerate(numbers) if number}
    return [position.get(number.removesuffix(".0").rpartition(".")[0]) for number in numbers]
