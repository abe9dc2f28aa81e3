"""Dates as people type them. Where day and month could be either, nothing is guessed."""

import math
import re
from collections.abc import Iterable
from datetime import date, timedelta

from gpu_aco.formats.words import position_of
from gpu_aco.model.calendar import WEEKDAYS, as_date, as_weekdays
from gpu_aco.model.errors import InputError, quoted

_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_WEEKDAY = re.compile(
    r"(?i)^(mon|tue|wed|thu|fri|sat|sun)(?:day|s|sday|nesday|r|rs|rsday|urday)?\b\.?,?\s*"
)
_TIME = re.compile(
    r"(?i)[ ,T]+(?:at )?\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]\.?m\.?)?\s*(Z|[+-]\d\d:?\d\d)?$"
)
_NUMERIC = re.compile(r"(\d{1,4})\s*([-/.])\s*(\d{1,2})\s*\2\s*(\d{1,4})\.?")
_RANGE = re.compile(r"(?i)\s+(?:to|until|till|through|thru|-)\s+|\s*(?:–|—|\.\.+)\s*")
_COMMA_BEFORE_YEAR = (
    r"(?i)(?<=[a-z]{3})(\.? \d{1,2}(?:\s*[-–]\s*\d{1,2})?(?:st|nd|rd|th)?),"
    r"\s*(?=\d{4}\b(?!-))"
)
_ORDERS = ("dmy", "mdy", "ymd")
_FOREIGN_WEEKDAY = re.compile(r"([^\W\d]{2,})\.?,?\s+(?=\d{1,4}[-/.]\d)")
_MARKED = re.compile(r"(?<=\d)( A|\*)$")  # Primavera's marks of an actual date, and of a constraint
_LEAST_YEARS_TO_DOUBT = 3
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_DAYS = range(36_526, 73_051)  # the years 2000 to 2099


class DateReader:
    """Reads a project's dates. One that shows the order of day and month settles it for all."""

    def __init__(self, cells: Iterable[str], order: str | None) -> None:
        if order is not None and order.lower() not in _ORDERS:
            raise InputError(f"the date order must be dmy, mdy or ymd, not {quoted(order)}")
        distinct = set(cells)
        shown = {each for cell in distinct for each in _orders_shown(cell)}
        self._order = order.lower() if order else shown.pop() if len(shown) == 1 else None
        if not order and _begin_with_the_year(distinct):
            self._order = "ymd"

    def day(self, cell: str, what: str) -> date:
        text = _without_time(cell)
        if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(text[:5]) in _EXCEL_DAYS:
            return _EXCEL_EPOCH + timedelta(int(text[:5]))
        readings = _readings(text, year_first=self._order == "ymd")
        if len(set(readings.values())) > 1 and self._order not in readings:
            first, second, *_ = (f"{day:%Y-%m-%d}" for day in dict.fromkeys(readings.values()))
            raise InputError(
                f"{what} {quoted(cell)} could be {first} or {second}: write it so, or give "
                "--date-order dmy or mdy"
            )
        if found := readings.get(self._order or "") or (
            None if self._order and "" not in readings else next(iter(readings.values()), None)
        ):
            return as_date(what, found)
        raise InputError(
            f"{what} must be a date such as 2027-03-01 or 1 Mar 2027, not {quoted(cell)}"
        )

    def day_or_none(self, cell: str) -> date | None:
        try:
            return self.day(cell, "") if cell else None
        except InputError:
            return None

    def spans(self, cell: str, what: str) -> list[tuple[date, date]]:
        """Dates and ranges of them, in a list: "2027-03-02; 8-12 Mar 2027; 1/4/27 to 3/4/27"."""
        text = re.sub(_COMMA_BEFORE_YEAR, r"\1 ", cell)
        parts = [part.strip() for part in re.split(r"[;,\n&]|\band\b", text) if part.strip()]
        return [
            self._span(part, what)
            for part in parts
            if not _WEEKDAY.fullmatch(part) or len(parts) == 1
        ]

    def _span(self, text: str, what: str) -> tuple[date, date]:
        ends = _RANGE.split(text)
        if len(ends) == 1 and not _readings(_TIME.sub("", text)):
            ends = _halves(text)
        if len(ends) != 2:
            return (day := self.day(text, what)), day
        first, last = ends
        # What one end leaves out, it shares with the other: "8-12 Mar 2027", "Mar 8-12 2027".
        if (month := re.match(r"(?i)[a-z]+\.?", _WEEKDAY.sub("", first))) and not re.search(
            "(?i)[a-z]{3}", last
        ):
            last = f"{month[0]} {last}"
        end = self.day(last, what)
        if re.fullmatch(r"(?i)\d{1,2}(st|nd|rd|th|\.)?", first):
            first = f"{first} {_MONTHS[end.month - 1]}"
        if not _readings(_TIME.sub("", first)) and (dated := _readings(f"{first} {end.year}")):
            begin = dated[""]
            return begin if begin <= end else begin.replace(year=end.year - 1), end
        return self.day(first, what), end


def is_date(cell: str) -> bool:
    return bool(_readings(_without_time(cell)))


def is_marked_actual(cell: str) -> bool:
    return cell.endswith(" A") and is_date(cell)


def _without_time(cell: str) -> str:
    return _TIME.sub("", _MARKED.sub("", cell.strip()))


def _begin_with_the_year(cells: Iterable[str]) -> bool:
    """Whether dates such as 27-03-01 lie within a year if so, and years apart in another order."""
    found = [_readings(_without_time(cell), year_first=True) for cell in cells]
    short = [readings for readings in found if readings.keys() - {""}]

    def years(order: str) -> float:
        days = [readings.get(order) for readings in short]
        known = [day for day in days if day]
        return (max(known) - min(known)).days / 365 if known == days else math.inf

    return (
        bool(short)
        and years("ymd") < 1
        and min(years("dmy"), years("mdy")) >= _LEAST_YEARS_TO_DOUBT
    )


def weekdays(cell: str) -> tuple[str, ...]:
    """From "Mon, Wed" or "Mon-Thu"."""
    days: list[str] = []
    for item in re.split(r"[\s;,/&]+", re.sub(r"\s*(?:[-–]|\bto\b)\s*", "-", cell.strip())):
        if item and item != "and":
            first, last = (
                WEEKDAYS.index(as_weekdays([end])[0])
                for end in (item.split("-")[0], item.split("-")[-1])
            )
            days += [WEEKDAYS[(first + step) % 7] for step in range((last - first) % 7 + 1)]
    return as_weekdays(days)


def _halves(text: str) -> list[str]:
    """Of a range whose mark is a bare hyphen or a slash, which dates hold too."""
    marks = [found.start() for found in re.finditer("[-/]", text)]
    middle = marks[len(marks) // 2] if len(marks) % 2 else None
    return [text] if middle is None else [text[:middle].strip(), text[middle + 1 :].strip()]


def _orders_shown(cell: str) -> Iterable[str]:
    for found in re.finditer(r"(?:[^\W\d]{2,}\.?,? )?(?<![\d-])" + _NUMERIC.pattern, cell):
        if len(readings := _readings(found[0])) == 1 and "" not in readings:
            yield from readings


def _weekday_and_rest(text: str) -> tuple[int | None, str]:
    if english := _WEEKDAY.match(text):
        return WEEKDAYS.index(english[1].title()), text[english.end() :]
    foreign = _FOREIGN_WEEKDAY.match(text)
    if foreign and (weekday := position_of(foreign[1], "weekdays")) is not None:
        return weekday, text[foreign.end() :]
    return None, text


def _month_named(word: str) -> int | None:
    if len(word) < 3:
        return None
    english = [i for i, month in enumerate(_MONTHS) if month.startswith(word.lower())]
    found = english[0] if english else position_of(word, "months")
    return None if found is None else found + 1


def _readings(text: str, *, year_first: bool = False) -> dict[str, date]:
    """The dates that it could be, by the order that each takes; by "" where that plays no part.

    A short year can stand first only where that is asked for, or where a weekday shows it.
    """
    weekday, text = _weekday_and_rest(text)
    options: dict[str, tuple[str, ...]] = {}
    if numeric := _NUMERIC.fullmatch(text):
        a, mark, b, c = numeric.groups()
        if len(a) == 4:
            options = {"": (a, b, c)}
        elif mark == ".":  # dots stand only in dates that begin with the day
            options = {"": (c, b, a)}
        else:
            options = {"dmy": (c, b, a), "mdy": (c, a, b)}
            if len(a) == len(b) == len(c) == 2 and (year_first or weekday is not None):
                options["ymd"] = a, b, c
    else:
        filler = r"(?i)(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b"
        words = re.findall(r"[^\W\d]+|\d+", re.sub(filler, "", text))
        named = [w for w in words if not w.isdecimal()]
        if len(words) == 3 and len(named) == 1 and (named_month := _month_named(named[0])):
            day, year = sorted((w for w in words if w.isdecimal()), key=lambda w: len(w) == 4)
            options = {"": (year, str(named_month), day)}
    found = {}
    for order, (year, month, day) in options.items():
        try:
            found[order] = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
        except ValueError:
            continue
    if weekday is None:
        return found
    usual = {order: day for order, day in found.items() if order != "ymd" or year_first}
    fitting = {order: day for order, day in found.items() if day.weekday() == weekday}
    return {order: day for order, day in fitting.items() if order in usual} or fitting or usual
