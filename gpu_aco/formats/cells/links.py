"""References to tasks in a cell: by ID, name, row number or range, with a type and a lag."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from gpu_aco.formats import words
from gpu_aco.formats.cells.values import is_nothing, items, listed, unbracketed, unquoted
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, quoted
from gpu_aco.model.rows import LINK_TYPES, Link
from gpu_aco.model.spelling import Spellings

_TYPES = {
    name: kind
    for kind in LINK_TYPES
    for name in (kind.lower(), *words.translations("link_types", kind))
}
# "3FS+2 days" as Microsoft Project and Smartsheet have it, and "3-FS=P2D" as GanttProject does.
_TYPED = re.compile(
    rf"(?i)(.+?)[\s:(\[-]*({'|'.join(_TYPES)})\s*(?:[=>]\s*(P.*?)|([+\-−].*?))?[)\]]?"
)
_LAGGED = re.compile(r"(.+?)\s*([+\-−]\s*[\d.,]+\s*[^\W\d]*\.?)")
_RANGE = re.compile(r"(\d+)\s*(?:[-–]|\.\.|to)\s*(\d+)")


class References:
    """Finds the task that a word stands for. An ID wins over a name, and that over a row number."""

    def __init__(
        self, ids: Sequence[str], aliases: Sequence[dict[str, str]], names: Sequence[str]
    ) -> None:
        """Each of `aliases` maps other identifiers, such as row numbers, to IDs."""
        counts = Counter(name.casefold() for name in names)
        self._ambiguous = {name for name, count in counts.items() if count > 1}
        by_name = {
            name: id_
            for id_, name in zip(ids, names, strict=True)
            if name and counts[name.casefold()] == 1
        }
        tables = [dict(zip(ids, ids, strict=True)), by_name, *aliases]
        self._tables = [(Spellings(table), table) for table in tables]

    def prefer(self, table: dict[str, str]) -> None:
        """Lets these identifiers win even over IDs."""
        self._tables.insert(0, (Spellings(table), table))

    def find(self, word: str) -> str | None:
        word = " ".join(unquoted(word.strip()).split())
        for spellings, table in self._tables:
            for form in (word, word.removeprefix("#"), word.removesuffix(".0")):
                if (known := spellings(form)) in table:
                    return table[known]
        if word.casefold() in self._ambiguous:
            raise InputError(
                f"several tasks are named {quoted(word)}: refer to the one meant by its ID"
            )
        return None

    def links(self, cell: str, lag_of: Callable[[str, str], float]) -> list[Link]:
        """Reads a cell of links. An unknown task is passed on, for the project to refuse."""
        parts = items(cell if (bare := unbracketed(cell)) == cell or self.find(cell) else bare)
        if len(parts) > 1 and not all(map(self.find, parts)) and (whole := self.find(cell)):
            return [Link(whole)]  # a name with a comma in it
        return [link for item in parts for link in self._links(item, lag_of)]

    def _links(self, item: str, lag_of: Callable[[str, str], float]) -> list[Link]:
        if task := self.find(item):
            return [Link(task)]
        if is_nothing(item):
            return []
        if (typed := _TYPED.fullmatch(item)) and (task := self.find(typed[1])):
            lag = typed[3] or typed[4]
            return [Link(task, _TYPES[typed[2].casefold()], lag_of(lag, task) if lag else 0)]
        if (span := _RANGE.fullmatch(item)) and 0 < int(span[2]) - int(span[1]) < limits.TASKS:
            numbers = map(str, range(int(span[1]), int(span[2]) + 1))
            if self.find(span[1]) and self.find(span[2]):
                return [Link(task) for number in numbers if (task := self.find(number))]
        lagged = _LAGGED.fullmatch(item)
        may_be_an_id = lagged and "-" in lagged[2] and not re.search(r"[^\W\d]", lagged[2])
        if lagged and not may_be_an_id and (task := self.find(lagged[1])):
            return [Link(task, "FS", lag_of(lagged[2], task))]
        parts = item.split()
        if len(parts) > 1 and all(map(self.find, parts)):
            return [Link(self.find(part) or part) for part in parts]
        return [Link(unquoted(item))]


def link_type(cell: str) -> str:
    """From "SS", "PR_SS" or "Start to Start"; "FS" for an empty cell."""
    key = words.key_of(cell).removeprefix("pr").replace("to", "")
    key = re.sub("finish|end", "f", key).replace("start", "s")
    return _TYPES.get(key or "fs", cell)


def links_cell(links: Sequence[str | Link]) -> str:
    def text(link: str | Link) -> str:
        if isinstance(link, str):
            return listed(link)
        task = link.task.replace('"', '""')
        plain = link.task.isdecimal()
        return (
            (link.task if plain else f'"{task}"')
            + link.type
            + f"{round(link.lag, 4):+}h" * bool(link.lag)
        )

    return "; ".join(map(text, links))
