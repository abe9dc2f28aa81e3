"""An XML document as nodes that know their line, and read their fields by type."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from xml.parsers import expat

from gpu_aco.formats.text import number, whole
from gpu_aco.model import limits
from gpu_aco.model.calendar import as_date
from gpu_aco.model.errors import InputError, quoted, refusal

_AMOUNT = r"(-?\d{1,12}(?:\.\d+)?)"
_DURATION = re.compile(rf"PT(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?")


@dataclass(slots=True)
class Node:
    tag: str
    origin: str
    content: str = ""
    children: dict[str, list["Node"]] = field(default_factory=dict)
    is_taken: bool = False  # whether a reader has looked at it

    def all(self, *path: str) -> Iterator["Node"]:
        for child in self.children.get(path[0], ()):
            child.is_taken = True
            yield from child.all(*path[1:]) if path[1:] else [child]

    def text(self, tag: str) -> str:
        return next((child.content.strip() for child in self.all(tag)), "")

    def whole(self, tag: str, default: int = 0) -> int:
        text = {"true": "1", "false": "0"}.get(self.text(tag), self.text(tag))
        return whole(text, tag, self._origin_of(tag)) if text else default

    def number(self, tag: str, default: int = 0) -> Decimal:
        return number(self.text(tag) or str(default), tag, self._origin_of(tag))

    def minutes(self, tag: str) -> int:
        """Of a duration such as PT8H30M0S."""
        if not (found := _DURATION.fullmatch(text := self.text(tag) or "PT")):
            raise refusal(
                self._origin_of(tag), f"{tag} must read like PT8H0M0S, not {quoted(text)}"
            )
        hours, minutes, seconds = map(Decimal, found.groups("0"))
        return round(60 * hours + minutes + seconds / 60)

    def moment(self, tag: str) -> datetime | None:
        if not (text := self.text(tag)):
            return None
        try:
            found = datetime.fromisoformat(text).replace(tzinfo=None)
            as_date(tag, found)
        except ValueError:
            cause = f"{tag} must read like 2027-01-31T08:00:00, not {quoted(text)}"
            raise refusal(self._origin_of(tag), cause) from None
        return found

    def _origin_of(self, tag: str) -> str:
        return next(self.all(tag), self).origin


def parse(data: bytes | str, source: object, *, with_lines: bool = True) -> Node:
    """The root. A document type is refused, since its entities could grow without end."""
    parser, path = expat.ParserCreate(), [Node("", str(source))]
    count = 0

    def begin(tag: str, _: object) -> None:
        nonlocal count
        origin = f"{source}, line {parser.CurrentLineNumber}" if with_lines else str(source)
        if (count := count + 1) > limits.JSON_VALUES or len(path) > limits.OUTLINE_DEPTH:
            raise refusal(origin, "too many elements, or nested too deeply")
        path.append(node := Node(tag.rpartition(":")[2], origin))
        path[-2].children.setdefault(node.tag, []).append(node)

    def add_text(text: str) -> None:
        if not path[-1].children:
            path[-1].content += text

    def refuse_document_type(*_: object) -> None:
        raise InputError(f"{source}, line {parser.CurrentLineNumber}: a DOCTYPE is not allowed")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = begin, lambda _: path.pop()
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = add_text, refuse_document_type
    try:
        parser.Parse(data, True)
    except InputError:
        raise
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{source}, line {error.lineno}: not sound XML: {cause}") from None
    except (ValueError, LookupError) as error:  # of the encoding that it names
        raise InputError(f"{source}, line 1: not sound XML: {error}") from None
    [[root]] = path[0].children.values()
    return root
