"""Builds a project from numbered tasks and head counts, as the benchmark formats give them."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gpu_aco.formats.draft import Draft
from gpu_aco.formats.text import whole
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, refusal
from gpu_aco.model.rows import Resource, Role, Task


class Activity(NamedTuple):
    hours: int
    heads: Sequence[int]  # by skill
    successors: Sequence[int]  # numbered from 1
    origin: str


class Numbers:
    """The whole numbers of some lines, one after another, each with its place."""

    def __init__(self, path: Path, lines: Sequence[tuple[int, str]]) -> None:
        self._words = self._split(path, lines)
        self.origin = f"{path}, line {lines[0][0] if lines else 1}"

    def _split(self, path: Path, lines: Sequence[tuple[int, str]]) -> Iterator[str]:
        for number, line in lines:
            for word in line.replace(",", " ").replace(";", " ").split():
                self.origin = f"{path}, line {number}"
                yield word

    def take(self, what: str, most: int = 10**9) -> int:
        if (word := next(self._words, None)) is None:
            raise refusal(self.origin, f"{what} is missing after this line")
        if not 0 <= (value := whole(word, what, self.origin)) <= most:
            raise refusal(self.origin, f"{what} must be from 0 to {most:,}, not {value}")
        return value

    def several(self, count: int, what: str, most: int = 10**9) -> list[int]:
        return [self.take(what, most) for _ in range(count)]

    def end(self, after: str) -> None:
        if next(self._words, None) is not None:
            raise refusal(self.origin, f"more numbers follow {after}")


def pools(capacities: Sequence[int], origin: str) -> list[tuple[list[bool], str]]:
    """A resource of capacity c is c people with that one skill."""
    if sum(capacities) > limits.RESOURCES:
        raise refusal(origin, f"more than the limit of {limits.RESOURCES:,} people")
    skills = range(len(capacities))
    return [
        ([skill == pool for skill in skills], origin)
        for pool in skills
        for _ in range(capacities[pool])
    ]


def draft(activities: Sequence[Activity], people: Sequence[tuple[Sequence[bool], str]]) -> Draft:
    """Each person is the skills that they hold, and their place in the file."""
    before: list[list[str]] = [[] for _ in activities]
    for number, activity in enumerate(activities, 1):
        for later in activity.successors:
            if not 1 <= later <= len(activities):
                raise refusal(activity.origin, f"task {number} has an unknown successor {later}")
            before[later - 1].append(str(number))
    tasks = []
    for index, (hours, heads, _, origin) in enumerate(activities):
        try:
            team = [Role({_skill(skill): 0}, count) for skill, count in enumerate(heads)] or [
                Role({}, 0)
            ]
        except InputError as error:
            raise refusal(origin, f"task {index + 1}: {error}") from None
        tasks.append(Task(str(index + 1), hours, {}, before[index], team=team, origin=origin))
    resources = [
        Resource(
            str(number), None, {_skill(s): 0 for s, held in enumerate(row) if held}, origin=origin
        )
        for number, (row, origin) in enumerate(people, 1)
    ]
    return Draft(tasks, resources)


def _skill(index: int) -> str:
    return f"S{index + 1}"
