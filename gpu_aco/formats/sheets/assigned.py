"""Reads who is assigned to a task, and with what share of their time."""

import re
from decimal import Decimal
from typing import NamedTuple

from gpu_aco.formats.cells import values as cells
from gpu_aco.formats.shares import whole_percent
from gpu_aco.formats.sheets.context import Context
from gpu_aco.formats.sheets.sheet import Record
from gpu_aco.model.errors import InputError

_UNITS = re.compile(r"(.*?)\s*\[([^\]]*)\]")  # "Ada[50%]"
_NOBODY = ("unassigned", "tbd", "anyone")


class Assigned(NamedTuple):
    names: list[str]  # a pool stands once for each of its people
    shares: dict[str, float]


def read_assigned(row: Record, people: set[str], marks: str, context: Context) -> Assigned:
    """`people` are the folded IDs and names of the resources."""
    cell, found = row["assigned"], Assigned([], {})
    if cell.casefold() not in people:
        cell = cells.unbracketed(cell)
        if cells.is_nothing(cell) or cell.casefold() in _NOBODY:
            return found
    for item in [cell] if cell.casefold() in people else cells.items(cell):
        whole = _split_units(item, people)[0].casefold() in people or item.startswith('"')
        for part in [item] if whole else re.split(r"\s+(?:and|&|\+)\s+|\s*/\s*", item):
            name, units = _split_units(part, people)
            amount = Decimal(1) if units is None else _amount(row, name, units, marks, context)
            found.names.extend([name] * max(int(amount), 1))
            if amount < 1:
                found.shares[name] = whole_percent(amount, row.origin, name)
    return found


def _split_units(item: str, people: set[str]) -> tuple[str, str | None]:
    parts = None if item.casefold() in people else _UNITS.fullmatch(item)
    return (cells.unquoted(parts[1]), parts[2]) if parts else (cells.unquoted(item), None)


def _amount(row: Record, name: str, units: str, marks: str, context: Context) -> Decimal:
    """A share, or a whole number of a pool's people."""
    if not re.fullmatch(r"\s*-?[\d.,]+\s*%?\s*", units):
        context.ignored.add(row.origin, f"the units of {name}[{units}], which are no share")
        return Decimal(1)
    amount = cells.share("".join(units.split()), f"the share of {name}", marks, percent=False)
    if not amount or (amount > 1 and amount % 1):
        raise InputError(
            f"the share of {name} must be from 1% to 100%, or whole people of a pool such as "
            f"300%, not {units}"
        )
    return amount
