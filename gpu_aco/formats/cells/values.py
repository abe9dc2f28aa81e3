"""Lists, amounts and shares, as people type them in a cell."""

import re
import unicodedata
from decimal import Decimal

from gpu_aco.formats import words
from gpu_aco.formats.text import number
from gpu_aco.model.errors import InputError, quoted

NOTHING = {"-", "–", "—", "none", "n/a"}
_NO_DATE = {"na", "tbd", "tbc"} | words.listed_under("nothing")
QUOTED = r'"(?:[^"]|"")*"'
_ITEM = re.compile(
    rf"(?:\s*{QUOTED})?(?:\[[^\]\n]*\]|(?<=[+\-\s]\d),(?=\d+ ?[a-z]+\s*(?:;|$))|[^;,\n])*"
)
_CURRENCY = re.compile(
    r"(?i)(?<![a-z])(usd|eur|gbp|chf|pln|sek|nok|dkk|czk|cad|aud|nzd|jpy|cny|inr|brl|zar|mxn|zł|kr\.?|kč|[a-z]{1,2}(?=\$))(?![a-z])"
)
_PER = re.compile(r"(?i)\s*(?:/|\bper\b|\ban?\b|\bp(?=h\b))\s*([a-z]+)\.?\s*$")
_YES = {"yes", "y", "true", "x", "✓", "✔", "done", "complete", "completed", "closed", "resolved"}
_YES |= {"finished", "tkcomplete"} | words.listed_under("yes")
_NO = {"no", "n", "false", "notstarted", "open", "todo"} | words.listed_under("no")
_GOING = {"inprogress", "started", "ongoing", "doing", "underway"} | words.listed_under("going")
_BRACKETED_LIST = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\}")


def is_yes(cell: str) -> bool:
    return words.key_of(cell) in _YES


def is_no(cell: str) -> bool:
    return words.key_of(cell) in _NO


def is_going(cell: str) -> bool:
    return words.key_of(cell) in _GOING


def is_no_date(cell: str) -> bool:
    return is_nothing(cell) or cell.casefold() in _NO_DATE


def is_nothing(cell: str) -> bool:
    return not cell or cell.casefold() in NOTHING


def items(cell: str) -> list[str]:
    """Parted by commas, semicolons or lines, but not within quotes or square brackets."""
    return [item.strip() for item in _ITEM.findall(cell) if item.strip()]


def unbracketed(cell: str) -> str:
    """A list as a program prints it, such as ['A', 'B'], in the form that `items` reads."""
    if not (found := _BRACKETED_LIST.fullmatch(cell)):
        return cell

    def requoted(item: re.Match[str]) -> str:
        return item[1] + (f'"{item[2]}"' if re.search("[,;]", item[2]) else item[2])

    return re.sub(r"(^|,)\s*'([^'\"]*)'\s*(?=,|$)", requoted, "".join(found.groups("")))


def unquoted(item: str) -> str:
    return item[1:-1].replace('""', '"') if re.fullmatch(QUOTED, item) else item


def listed(name: str) -> str:
    """In quotes where a list would take it apart."""
    special = re.search('[;,:"&\\[\uff1a]| \\+ ', name) or name.casefold() in NOTHING
    return '"{}"'.format(name.replace('"', '""')) if special else name


def rate(cell: str, marks: str) -> tuple[Decimal, str]:
    """An amount of money in any currency, and the unit of time that it is for, if it says."""
    per = _PER.search(cell)
    amount = _CURRENCY.sub("", cell[: per.start()] if per else cell)
    bare = "".join(c for c in amount if unicodedata.category(c) != "Sc").removesuffix(",-")
    return number(bare, "salary", "", marks), per[1] if per else ""


def currency_in(text: str) -> str:
    """The first sign or code of a currency, as in "45 EUR", "Rate (€)" or a number format."""
    text = re.sub(r"\[\$([^\]-]*)[^\]]*\]", r" \1 ", text)  # a format's [$€-407]
    signs = (character for character in text if unicodedata.category(character) == "Sc")
    letters, sign = _CURRENCY.search(text), next(signs, "")
    return (letters[0] + sign * (sign == "$" and len(letters[0]) < 3)) if letters else sign


def share(cell: str, what: str, marks: str, *, percent: bool) -> Decimal:
    """50% is a half. So is 0.5, or with `percent` 50."""
    value = number(cell.removesuffix("%"), what, "", marks)
    if value < 0:
        raise InputError(f"{what} cannot be negative, as {quoted(cell)} is")
    return value / 100 if percent or cell.endswith("%") else value


def in_percent(cells: list[str], most: int = 1) -> bool:
    """Whether a column's bare numbers are percentages: whether any is over `most`."""
    bare = (cell.replace(",", ".") for cell in cells if re.fullmatch(r"\d+([.,]\d+)?", cell))
    return any(float(cell) > most for cell in bare)
