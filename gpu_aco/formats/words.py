"""Looks up the words of other languages, which stand in words.toml."""

import re
import tomllib
import unicodedata
from pathlib import Path

_LANGUAGES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).values()


def folded(text: str) -> str:
    """Without case or accents."""
    if text.isascii():
        return text.lower()
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text).casefold())


def key_of(text: str) -> str:
    """Also without spaces or punctuation, unless that leaves nothing."""
    text = folded(text).replace("%", "percent")
    return re.sub(r"[\W_]", "", text) or text.strip()


def listed_under(name: str) -> set[str]:
    """The keys of all languages' words in that list."""
    return {key_of(word) for language in _LANGUAGES for word in language[name]}


def translations(table: str, ours: str) -> list[str]:
    """The keys of all languages' words for one of our names."""
    return [
        key_of(word) for language in _LANGUAGES for word in language.get(table, {}).get(ours, ())
    ]


def position_of(word: str, name: str) -> int | None:
    """Of a weekday or a month that begins so, if all languages that have one agree."""
    key = key_of(word)
    found = {
        position
        for language in _LANGUAGES
        for position, whole in enumerate(language[name])
        if key_of(whole).startswith(key)
    }
    return found.pop() if len(found) == 1 else None
