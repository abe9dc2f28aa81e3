"""Lengths of time, as people and planning tools write them."""

import re
from decimal import Decimal

from gpu_aco.formats.text import number
from gpu_aco.formats.words import folded, translations
from gpu_aco.model.calendar import Calendar
from gpu_aco.model.errors import InputError, listing, quoted
from gpu_aco.model.hours import MINUTES

_NAMES = {
    "seconds": "s sec secs second seconds",
    "minutes": "m min mins minute minutes",
    "hours": "h hr hrs hour hours std manhours personhours",
    "days": (
        "d dy dys day days wd workday workdays workingday workingdays businessday businessdays "
        "mandays persondays"
    ),
    "weeks": "w wk wks week weeks",
    "months": "mo mon mons mth mths month months",
}
_UNITS = {
    name: unit
    for unit, names in _NAMES.items()
    for name in (*names.split(), *translations("units", unit))
}
UNITS = tuple(_NAMES)
WEEKS_A_MONTH = 4  # as Microsoft Project has it
_PART = re.compile(r"\s*(\d[\d.,' ]*?(?:/\d+)?|[.,]\d+)\s*([a-z]+(?:[ -]days?)?)\.?\s*(?:,|and)?")
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_ISO = re.compile(r"p(?:(-?[\d.]+)d)?(?:t(?:(-?[\d.]+)h)?(?:(-?[\d.]+)m)?(?:(-?[\d.]+)s)?)?")


def unit_named(text: str) -> str | None:
    return _UNITS.get(re.sub(r"[ .-]", "", folded(text)))


def unit_in_heading(heading: str) -> str | None:
    """As in "Duration (days)", "duration_d" or "Days"."""
    words = re.findall(r"[a-z]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)))
    found = filter(None, (unit_named(word) for word in reversed(words) if word != "s"))
    return next(found, None) or next((u for u in UNITS if "".join(words).endswith(u)), None)


def checked_unit(unit: str) -> str:
    if not (found := unit_named(str(unit))):
        raise InputError(f"the unit must be {listing(UNITS)}, not {quoted(unit)}")
    return found


def hours_in_a(unit: str, calendar: Calendar) -> Decimal:
    day = Decimal(round(calendar.hours_a_day * MINUTES)) / MINUTES
    week = day * len(calendar.days)
    hour = Decimal(1)
    return dict(
        zip(UNITS, (hour / 3600, hour / 60, hour, day, week, WEEKS_A_MONTH * week), strict=True)
    )[unit]


def is_bare(cell: str) -> bool:
    """Whether it is a number with no unit. Zero needs none."""
    return cell not in ("", "0") and not re.search(r"(?i)[a-df-z:]|e(?![+\-\d])", cell)


def duration(cell: str, what: str, unit: str, calendar: Calendar, marks: str) -> Decimal:
    """In hours: "3d", "1 day?", "1h 30m", "1:30", "PT1H30M", or a bare number of that unit."""
    text = re.sub(r"(?<=\d)(?=[¼-¾])", " ", cell.casefold())
    text = folded(text).replace("\u2044", "/").strip(" ?~")
    if is_bare(text) or text == "0":
        return _amount(text, what, marks) * hours_in_a(unit, calendar)
    if clock := _CLOCK.fullmatch(text.removesuffix("h").strip()):
        return int(clock[1]) + Decimal(60 * int(clock[2]) + int(clock[3] or 0)) / 3600
    if (iso := _ISO.fullmatch(text)) and any(iso.groups()):
        pairs = zip(iso.groups("0"), ("days", "hours", "minutes", "seconds"), strict=True)
        return sum(
            (number(n, what, "") * hours_in_a(each, calendar) for n, each in pairs), Decimal()
        )
    text = re.sub(r"(?<=\dh)(\d\d)$", r"\1m", text)
    parts = _PART.findall(text)
    if parts and not _PART.sub("", text).strip():
        if all(unit_named(name) for _, name in parts):
            return sum(
                (
                    _amount(n, what, marks) * hours_in_a(unit_named(name) or "", calendar)
                    for n, name in parts
                ),
                Decimal(),
            )
        if any(name.startswith(("e", "calendar", "ftag")) for _, name in parts):
            raise InputError(
                f"{what} {quoted(cell)} is elapsed time: give it in working days or hours"
            )
    raise InputError(
        f"{what} must be a number, or a time such as '4h' or '2 days', not {quoted(cell)}"
    )


def _amount(text: str, what: str, marks: str) -> Decimal:
    if fraction := re.fullmatch(r"(?:(\d+) )?(\d+)/([1-9]\d*)", text.strip()):
        return int(fraction[1] or 0) + Decimal(fraction[2]) / int(fraction[3])
    return number(text, what, "", marks)
