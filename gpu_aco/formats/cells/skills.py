"""Skills and teams in a cell."""

import re
from collections.abc import Iterable, Mapping, Sequence

from gpu_aco.formats.cells.values import QUOTED, is_nothing, items, listed, unquoted
from gpu_aco.formats.text import whole
from gpu_aco.model.errors import InputError, quoted
from gpu_aco.model.rows import Role

_SKILL = re.compile(rf"\s*({QUOTED}|[^:]+?)\s*(?::\s*([^\s:]*)|$)")
_LOOSE_LEVEL = re.compile(r"(?i)(.+?)\s*(?:[ =(]|\blevel |\blvl |\bL)\s*(\d{1,2})\)?")
_LEADING_COUNT = re.compile(r"(?i)(\d+)\s*[x×*]\s+(.*)|(\d+)\s*[×*](.*)|(\d+)\s+(.*)", re.DOTALL)
_TRAILING_COUNT = re.compile(r"(?i)(.*?)\s+[x×*]\s*(\d+)")
ANYONE = "anyone"


def skills(cell: str, level: str = "") -> dict[str, int]:
    """From "Python: 2; SQL". `level` is a cell of its own for a single skill."""
    text = "" if is_nothing(cell) else cell if '"' in cell else cell.replace("\uff1a", ":")
    pairs = [pair for item in items(text) for pair in _pairs(item)]
    if level and pairs:
        if len(pairs) > 1 or pairs[0][1]:
            raise InputError("a level column suits one skill a row: write 'skill: level' instead")
        pairs = [(pairs[0][0], level)]
    found = {name: whole(number or "0", "level", "") for name, number in pairs}
    if len(found) < len(pairs):
        raise InputError(f"a skill is listed twice in {quoted(cell)}")
    return found


def _pairs(item: str) -> Iterable[tuple[str, str]]:
    at = 0
    while at < len(item):
        if not (found := _SKILL.match(item, at)) or found[2] == "":
            raise InputError(f"expected a skill such as 'Python: 2', not {quoted(item)}")
        at = found.end()
        yield unquoted(found[1]), found[2] or ""


def with_loose_levels(
    held: Mapping[str, int], names: set[str], counterparts: set[str]
) -> dict[str, int]:
    """ "Welding 2" is Welding at level 2, unless the other side has a skill of that very name.

    `counterparts` are the other side's skills, and `names` those without any such level, folded.
    """
    found = {}
    for name, level in held.items():
        loose = None if level or name.casefold() in counterparts else _LOOSE_LEVEL.fullmatch(name)
        if loose and loose[1].casefold() in names:
            name, level = loose[1], int(loose[2])
        found[name] = level
    return found


def stems(names: set[str]) -> set[str]:
    """The names, also without what could be a level."""
    return names | {found[1] for name in names if (found := _LOOSE_LEVEL.fullmatch(name))}


def team(cell: str) -> list[Role]:
    """From "2 x Fitter: 1; Gas & Electric"."""
    roles = []
    for item in _split(cell, r"[;,\n]|\s\+\s"):
        count = 1
        if leading := _LEADING_COUNT.fullmatch(item):
            number, item = (part for part in leading.groups() if part is not None)
            count = int(number)
        elif trailing := _TRAILING_COUNT.fullmatch(item):
            item, count = trailing[1], int(trailing[2])
        wanted = "" if item.strip().casefold() in (ANYONE, "people", "any") else item
        roles.append(Role(skills(";".join(_split(wanted, r"\s&\s|(?<=\w\w)&(?=\w\w)"))), count))
    return roles


def _split(text: str, separator: str) -> list[str]:
    """Not within quotes."""
    parts, begin = [], 0
    for found in re.finditer(f"{QUOTED}|({separator})", text):
        if found[1]:
            parts.append(text[begin : found.start()])
            begin = found.end()
    return [part.strip() for part in [*parts, text[begin:]] if part.strip()]


def skills_cell(held: Mapping[str, int], separator: str = "; ") -> str:
    return separator.join(f"{listed(name)}: {level}" for name, level in held.items())


def team_cell(roles: Sequence[Role]) -> str:
    return "; ".join(
        f"{role.people} x {skills_cell(role.skills, ' & ') or ANYONE}" for role in roles
    )
