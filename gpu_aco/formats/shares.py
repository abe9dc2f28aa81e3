"""Turns the parts of people's time that files give into shares, which are whole percents."""

from decimal import Decimal

from gpu_aco.formats.notes import aside
from gpu_aco.model.hours import WHOLE

_ROUNDING = Decimal("0.01")  # in percent: what a file's own decimals may be off by


def whole_percent(part: Decimal, origin: str, name: str) -> float:
    """Rounds a part above 0 to the nearest share, with a note."""
    percent = max(round(part * WHOLE), 1)
    if abs(percent - part * WHOLE) > _ROUNDING:
        aside(f"{origin}: the share of {name} is rounded to {percent}%")
    return percent / WHOLE
