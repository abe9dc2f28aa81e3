"""JSON whose objects know their lines, for messages."""

import json
import re
from bisect import bisect
from itertools import count, pairwise
from json.decoder import JSONObject  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from typing import Any

from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, quoted, refusal

_KINDS: dict[type, str] = {str: "text or a number", list: "a list", dict: "an object"}


class JsonObject(dict[str, Any]):
    """A JSON object that knows its line. Its numbers are still text."""

    origin = ""

    def fields(self) -> "JsonObject":
        """The same with keys in lower case and without nulls."""
        tidy = JsonObject({k.strip().lower(): v for k, v in self.items() if v is not None})
        tidy.origin = self.origin
        return tidy

    def take(self, key: str, kind: type, default: Any = None) -> Any:
        value = self.pop(key, default)
        if value is None:
            raise refusal(self.origin, f"the key {key!r} is missing")
        if not isinstance(value, kind):
            raise refusal(self.origin, f"{key!r} must be {_KINDS[kind]}, not {quoted(value)}")
        return value

    def rows(self, key: str) -> list["JsonObject"]:
        rows = self.take(key, list)
        if not all(isinstance(row, JsonObject) for row in rows):
            raise refusal(self.origin, f"{key!r} must be a list of objects")
        return [row.fields() for row in rows]

    def part(self, key: str) -> "JsonObject":
        """An object within this one, which is empty if it is left out."""
        return self.take(key, dict, JsonObject()).fields()

    def texts(self, key: str) -> list[str] | None:
        if key not in self:
            return None
        items = self.take(key, list)
        if not all(isinstance(item, str) for item in items):
            raise refusal(self.origin, f"{key!r} must be a list of names")
        return items


def parse_document(text: str, source: object) -> JsonObject:
    if sum(map(text.count, ",[")) > limits.JSON_VALUES:
        raise InputError(f"{source}: more than the limit of {limits.JSON_VALUES:,} values")
    breaks, objects = [found.start() for found in re.finditer("\n", text)], count()

    def parse_object(place: tuple[str, int], *rest: Any) -> tuple[JsonObject, int]:
        pairs, end = JSONObject(place, *rest)
        found = JsonObject(pairs)
        found.origin = f"{source}, line {bisect(breaks, place[1] - 1) + 1}"
        if next(objects) > limits.JSON_OBJECTS:
            raise refusal(found.origin, f"more than the limit of {limits.JSON_OBJECTS:,} objects")
        if len(found) < len(pairs):
            keys = sorted(key for key, _ in pairs)
            twice = next(key for key, other in pairwise(keys) if key == other)
            raise refusal(found.origin, f"the key {quoted(twice)} stands twice")
        return found, end

    decoder: Any = json.JSONDecoder(parse_int=str, parse_float=str, object_pairs_hook=list)
    decoder.parse_object = parse_object
    decoder.scan_once = py_make_scanner(decoder)  # the faster scanner does not tell positions
    try:
        document = decoder.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: not JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{source}: nested too deeply") from None
    if not isinstance(document, JsonObject):
        raise InputError(f"{source}, line 1: expected a JSON object")
    return document.fields()
