"""Dates as people type them. Where day and month could be either, nothing is guessed."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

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
_ORDERS = ("dmy", "mdy")
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_DAYS = range(36_526, 73_051)  # the years 2000 to 2099


class DateReader:
    """Reads a project's dates. One that shows the order of day and month settles it for all."""

    def __init__(self, cells: Iterable[str], order: str | None) -> None:
        if order is not None and order.lower() not in _ORDERS:
            raise InputError(f"the date order must be dmy or mdy, not {quoted(order)}")
        shown = {each for cell in cells for each in _orders_shown(cell)}
        self._order = order.lower() if order else shown.pop() if len(shown) == 1 else None

    def day(self, cell: str, what: str) -> date:
        text = _TIME.sub("", cell.strip())
        if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(text[:5]) in _EXCEL_DAYS:
            return _EXCEL_EPOCH + timedelta(int(text[:5]))
        readings = _readings(text)
        if len(set(readings.values())) > 1 and self._order not in readings:
            first, second = (f"{day:%Y-%m-%d}" for day in readings.values())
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

    def spans(self, cell: str, what: str) -> list[tuple[date, date]]:
        """Dates and ranges of them, in a list: "2027-03-02; 8-12 Mar 2027; 1/4/27 to 3/4/27"."""
        text = re.sub(
            _COMMA_BEFORE_YEAR,
            r"\1 ",
            cell,
        )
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
    return bool(_readings(_TIME.sub("", cell.strip())))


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
    for found in re.finditer(r"(?:[A-Za-z]{3,}\.?,? )?(?<![\d-])" + _NUMERIC.pattern, cell):
        if len(readings := _readings(found[0])) == 1 and "" not in readings:
            yield from readings


def _readings(text: str) -> dict[str, date]:
    """The dates that it could be, by the order that each takes; by "" where that plays no part."""
    weekday = _WEEKDAY.match(text)
    text = text[weekday.end() :] if weekday else text
    options: dict[str, tuple[str, ...]] = {}
    if numeric := _NUMERIC.fullmatch(text):
        a, mark, b, c = numeric.groups()
        if len(a) == 4:
            options = {"": (a, b, c)}
        else:  # dots stand only in dates that begin with the day
            options = {"": (c, b, a)} if mark == "." else {"dmy": (c, b, a), "mdy": (c, a, b)}
    else:
        words = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?i)(?<=\d)(st|nd|rd|th)\b|\bof\b", "", text))
        named = [w for w in words if not w.isdecimal()]
        months = [
            i
            for i, month in enumerate(_MONTHS, 1)
            for w in named
            if len(w) > 2 and month.startswith(w.lower())
        ]
        if len(words) == 3 and len(named) == len(months) == 1:
            day, year = sorted((w for w in words if w.isdecimal()), key=lambda w: len(w) == 4)
            options = {"": (year, str(months[0]), day)}
    found = {}
    for order, (year, month, day) in options.items():
        try:
            found[order] = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
        except ValueError:
            continue
    if weekday and len(found) > 1:
        return {
            o: d for o, d in found.items() if WEEKDAYS[d.weekday()] == weekday[1].title()
        } or found
    return found
