"""Reads the resources of a Project file."""

from collections import Counter
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from gpu_aco.formats.project_xml import codes
from gpu_aco.formats.project_xml.calendars import Week, length
from gpu_aco.formats.project_xml.context import Context
from gpu_aco.formats.project_xml.nodes import Node
from gpu_aco.model import limits
from gpu_aco.model.calendar import When
from gpu_aco.model.errors import quoted
from gpu_aco.model.hours import hours_of
from gpu_aco.model.rows import Resource

_OPEN_ENDED = date(1984, 1, 2), date(2049, 12, 30)  # Project's "NA" lies beyond these


class Person(NamedTuple):
    resource: Resource
    share: Decimal  # of each day, by their Max Units
    node: Node


def read_people(root: Node, context: Context) -> dict[int, Person]:
    """By UID. A name is the ID, unless it repeats."""
    nodes = [
        n
        for n in root.all("Resources", "Resource")
        if not n.whole("IsNull") and (n.whole("UID") > 0 or n.text("Name")) and n.whole("ID", 1)
    ]
    names = Counter(" ".join(node.text("Name").casefold().split()) for node in nodes)
    people: dict[int, Person] = {}
    for node in nodes:
        name = " ".join(node.text("Name").split())
        if node.whole("Type", codes.WORK_RESOURCE) != codes.WORK_RESOURCE or node.whole(
            "IsCostResource"
        ):
            context.ignored.add(node.origin, f"the material or cost resource {quoted(name)}")
            continue
        id_ = name if name and names[name.casefold()] == 1 else f"R{node.whole('UID')}"
        with context.faults.caught():
            people[node.whole("UID")] = _person(node, id_, context)
    if any(person.resource.salary for person in people.values()):
        return people
    return {uid: p._replace(resource=replace(p.resource, salary=None)) for uid, p in people.items()}


def _person(node: Node, id_: str, context: Context) -> Person:
    units = node.number("MaxUnits", 1) or Decimal(1)
    if units > 1 and units % 1:
        context.ignored.add(node.origin, f"the part of a person in the Max Units of {id_}")
    if node.number("CostPerUse") or len(list(node.all("Rates", "Rate"))) > 1:
        context.ignored.add(node.origin, f"the cost per use, or the further rates, of {id_}")
    uid = node.whole("CalendarUID", -1)
    week = context.calendars.week(uid) if uid in context.calendars.nodes else context.week
    share = min(units, Decimal(1))
    resource = Resource(
        id_,
        round(node.number("StandardRate"), limits.SALARY_DECIMALS),
        {group.strip(): 0 for group in node.text("Group").split(",") if group.strip()},
        name="" if node.text("Name").split() == id_.split() else node.text("Name"),
        origin=node.origin,
        count=max(int(units), 1),
        away=[*_absences(week, context), *_before_joining(node, id_, context)],
        **_part_time(node, id_, week, share, context),
    )
    return Person(resource, share, node)


def _part_time(
    node: Node, id_: str, week: Week, share: Decimal, context: Context
) -> dict[str, Any]:
    whole_day, project_days = context.dates.day_minutes, context.week.days
    days = [day for day in week.days if day in project_days]
    if days != week.days or length(week.usual) > whole_day:
        context.ignored.add(node.origin, f"the hours that {id_} works beyond the project's")
    if not week.is_even and week.shifts != context.week.shifts:
        context.ignored.add(node.origin, f"that the working days of {id_} differ in length")
    daily = max(round(min(length(week.usual), whole_day) * share), 1)
    return {
        "days": days if days and days != project_days else None,
        "hours_a_day": hours_of(daily) if days and daily < whole_day else None,
    }


def _absences(week: Week, context: Context) -> list[tuple[When, When]]:
    """Days off, and the hours that a shortened day lacks."""
    found: list[tuple[When, When]] = []
    for day, shifts in sorted(week.exceptions.items()):
        if context.week.exceptions.get(day) == shifts:
            continue
        if not shifts:
            follows = found and found[-1][1] == day - timedelta(1)
            found.append((found.pop()[0] if follows else day, day))
            continue
        midnight = datetime.combine(day, time())
        edges = [context.minute(midnight + timedelta(minutes=m)) for span in shifts for m in span]
        edges = [context.dates.beginning(day), *edges, context.dates.end(day)]
        gaps = zip(edges[::2], edges[1::2], strict=True)
        found += [(hours_of(begin), hours_of(end)) for begin, end in gaps if 0 <= begin < end]
    return found


def _before_joining(node: Node, id_: str, context: Context) -> list[tuple[When, When]]:
    periods = list(node.all("AvailabilityPeriods", "AvailabilityPeriod")) or [node]
    leaves = periods[-1].text("AvailableTo")[:10]
    if len(periods) > 1 or "" < leaves < _OPEN_ENDED[1].isoformat():
        context.ignored.add(
            node.origin, f"the dates on which the availability of {id_} changes or ends"
        )
    joins, start = periods[0].moment("AvailableFrom"), context.calendar.start
    if joins and start and joins.date() > max(start, _OPEN_ENDED[0]):
        return [(start, joins.date() - timedelta(1))]
    return []
