"""Converts between users' hours, exact minutes, and the ticks that methods count in."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, SupportsFloat, SupportsInt

import numpy as np

from gpu_aco.model import limits
from gpu_aco.model.arrays import Ints, Numbers
from gpu_aco.model.errors import InputError, quoted

MINUTES = 60  # in an hour
WHOLE = 100  # percent: all of someone's time
_ROUNDING = 0.03  # in minutes, so that 0.333 hours is 20 of them


def minutes_of(hours: float) -> int:
    return round(hours * MINUTES)


def hours_of(minutes: int) -> float:
    """An int where the hours are whole."""
    return minutes / MINUTES if minutes % MINUTES else minutes // MINUTES


def all_hours_of(minutes: Ints) -> Numbers:
    """Ints where all the hours are whole."""
    return minutes / MINUTES if (minutes % MINUTES).any() else minutes // MINUTES


def is_exact(hours: SupportsFloat) -> bool:
    """Whether the hours are a whole number of minutes."""
    minutes = float(hours) * MINUTES
    return abs(minutes - round(minutes)) <= _ROUNDING and (round(minutes) != 0 or not hours)


def exact_hours(name: str, value: SupportsFloat, low: float, high: float) -> float:
    """The value as an int, or as the float nearest to its minutes. Refuses finer fractions."""
    limits.require(name, value, low, high)
    if type(value) is int:
        return value
    if not is_exact(value):
        raise InputError(f"{name} must be a whole number of minutes, not {quoted(value)} hours")
    return hours_of(minutes_of(float(value)))


def hours_text(hours: float) -> str:
    """Hours for a sentence or a table, with at most two decimals."""
    return str(int(hours)) if hours == int(hours) else f"{hours:.2f}".rstrip("0")


@dataclass(frozen=True)
class Units:
    """The methods count time in ticks, and money in whole units of salary × ticks."""

    tick: int = MINUTES  # in minutes; it divides an hour
    scale: int = 1  # salaries are whole after multiplying by this

    @property
    def ticks_an_hour(self) -> int:
        return MINUTES // self.tick

    @cached_property
    def _per_money(self) -> int:
        return self.scale * self.ticks_an_hour

    def hours(self, ticks: SupportsInt) -> float:
        return hours_of(int(ticks) * self.tick)

    def all_hours(self, ticks: Ints) -> Numbers:
        return ticks if self.tick == MINUTES else ticks.astype(np.int64) * self.tick / MINUTES

    def ticks_within(self, hours: float) -> int:
        return minutes_of(hours) // self.tick

    def money(self, cost: Any) -> Any:
        """Of one scaled cost, or of an array of them."""
        return (cost if isinstance(cost, np.ndarray) else int(cost)) / self._per_money

    def cost_within(self, money: float) -> int:
        """The highest scaled cost that is reported as no more than this."""
        cost = math.floor(Fraction(Decimal(str(money))) * self._per_money)
        return cost + (self.money(cost + 1) <= money)
