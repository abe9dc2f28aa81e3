"""A project from Microsoft Project XML."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.project_xml import codes
from gpu_aco.formats.project_xml.codes import Constraint
from gpu_aco.formats.project_xml.context import Context
from gpu_aco.formats.project_xml.mpxj import converted_root
from gpu_aco.formats.project_xml.nodes import Node, parse
from gpu_aco.formats.project_xml.people import read_people
from gpu_aco.formats.reassign import freed
from gpu_aco.formats.shares import whole_percent
from gpu_aco.formats.text import read_bytes, read_text
from gpu_aco.model.calendar import When
from gpu_aco.model.errors import InputError, listing, notify, quoted, refusal
from gpu_aco.model.hours import MINUTES, WHOLE, hours_of
from gpu_aco.model.rows import Link, Task

_PRIMAVERA_ROOT = "APIBusinessObjects"
_DECLARED_ENCODING = re.compile(
    rb"""(?i)<\?xml[^>]*encoding=["']((?:gb|big5|euc|cp9|shift)[\w-]*)"""
)
_WEEK = 7 * 24 * MINUTES

# Which constraints limit a task from below, which from above, and which name its finish.
_FROM_BELOW = {Constraint.START_NO_EARLIER_THAN, Constraint.FINISH_NO_EARLIER_THAN}
_FROM_ABOVE = {Constraint.START_NO_LATER_THAN, Constraint.FINISH_NO_LATER_THAN}
_PINNED = {Constraint.MUST_START_ON, Constraint.MUST_FINISH_ON}
_ON_FINISH = {
    Constraint.MUST_FINISH_ON,
    Constraint.FINISH_NO_EARLIER_THAN,
    Constraint.FINISH_NO_LATER_THAN,
}


def read_project(path: Path, options: Options) -> Draft:
    if path.suffix.lower() != ".xml":
        return _draft_of(converted_root(path), options)
    data = read_bytes(path)
    declared = _DECLARED_ENCODING.match(data)  # the parser itself knows no East Asian code pages
    encoding = options.encoding or (declared and declared[1].decode())
    root = parse(read_text(path, encoding, long_lines=True) if encoding else data, path)
    return _draft_of(converted_root(path) if root.tag == _PRIMAVERA_ROOT else root, options)


def _draft_of(root: Node, options: Options) -> Draft:
    if root.tag != "Project":
        raise refusal(root.origin, f"not Microsoft Project XML: its root is {quoted(root.tag)}")
    context = Context(root, options.start_date)
    reader = _Reader(root, context)
    tasks, resources = reader.tasks(), [person.resource for person in reader.people.values()]
    if options.reassign:
        tasks = freed(tasks, resources)
    return Draft(tasks, resources, context.calendar, context.ignored, context.faults)


class _Team(NamedTuple):
    assigned: list[str]
    shares: dict[str, float]  # of the hours in which the team works
    pace: Decimal  # the part of the duration that those are: a part-timer's task is stretched


class _Reader:
    def __init__(self, root: Node, context: Context) -> None:
        self._context, self.people = context, read_people(root, context)
        rows = [node for node in root.all("Tasks", "Task") if not node.whole("IsNull")]
        self._known = {node.whole("UID") for node in rows}
        rows = [node for node in rows if node.whole("OutlineLevel", 1)]  # 0 is the project itself
        if idle := [_id_of(node) for node in rows if not node.whole("Active", 1)]:
            notify(f"{root.origin}: these tasks are not active, and are left out: {listing(idle)}")
        self._rows = sorted((n for n in rows if n.whole("Active", 1)), key=lambda n: n.whole("ID"))
        self._by_uid = {node.whole("UID"): node for node in self._rows}
        self._assignments: dict[int, list[Node]] = {}
        for node in root.all("Assignments", "Assignment"):
            if node.whole("ResourceUID", -1) in self.people:
                self._assignments.setdefault(node.whole("TaskUID"), []).append(node)

    def tasks(self) -> list[Task]:
        levels = [node.whole("OutlineLevel", 1) for node in self._rows]
        tasks, above = [], list[int]()
        for index, node in enumerate(self._rows):
            while above and levels[above[-1]] >= levels[index]:
                above.pop()
            parent = _id_of(self._rows[above[-1]]) if above else None
            summary = levels[index + 1 : index + 2] > [levels[index]]
            above.append(index)
            try:
                tasks.append(self._task(node, parent, summary))
            except InputError as error:
                placed = str(error).startswith(node.origin.rpartition(",")[0])
                self._context.faults.add("" if placed else node.origin, str(error))
                tasks.append(Task(_id_of(node), 0, people=0, origin=node.origin))  # for its links
        return tasks

    def _task(self, node: Node, parent: str | None, summary: bool) -> Task:
        id_, minutes = _id_of(node), self._duration(node)
        links = filter(None, (self._link(link, id_) for link in node.all("PredecessorLink")))
        fields: dict[str, Any] = {
            "name": node.text("Name"),
            "origin": node.origin,
            "parent": parent,
        }
        fields |= {"predecessors": list(links), **self._limits(node, minutes, summary)}
        self._note_the_rest(node, id_)
        if summary:
            if node.whole("UID") in self._assignments:
                self._context.ignore(node.origin, f"the people assigned to the summary task {id_}")
            return Task(id_, 0, **fields)
        assigned, shares, pace = self._team(node, id_, minutes)
        spent = node.minutes("ActualDuration")
        done = (
            spent / minutes if 0 < spent < minutes else float(node.number("PercentComplete") / 100)
        )
        hours = hours_of(round(minutes * pace))
        fields |= {"people": len(assigned), "assigned": assigned, "shares": shares}
        return Task(id_, hours, done=done, **fields)

    def _duration(self, node: Node) -> int:
        start, finish = node.moment("Start"), node.moment("Finish")
        elapsed = node.whole("DurationFormat") in codes.ELAPSED_FORMATS
        if elapsed:
            what = (
                f"that task {_id_of(node)} takes elapsed time: "
                "it takes the working time that it spans"
            )
            self._context.ignore(node.origin, what)
        if (elapsed or not node.text("Duration")) and start and finish:
            return self._context.minute(finish) - self._context.minute(start)
        return node.minutes("Duration")

    def _team(self, node: Node, id_: str, minutes: int) -> _Team:
        assigned, parts, pace = [], {}, Decimal(1)
        for assignment in self._assignments.get(node.whole("UID"), ()):
            resource, most = self.people[assignment.whole("ResourceUID")]
            units = assignment.number("Units", 1)
            heads = min(max(int(units), 1), resource.count)
            if units <= 0 or units > heads:
                held = f"{heads * WHOLE}%"
                what = (
                    f"the units of {resource.id} on task {id_}, {units:.0%}: they count as {held}"
                )
                self._context.ignore(assignment.origin, what)
            if assignment.whole("Delay"):
                self._context.ignore(assignment.origin, f"the delay of {resource.id} on task {id_}")
            assigned += [resource.id] * heads
            pace = min(pace, most) if 0 < units <= most else pace
            part = units if 0 < units < 1 else Decimal(1)
            if part == 1 and 0 < (work := assignment.minutes("Work")) < minutes * heads:
                part = Decimal(work) / minutes / heads
            parts[resource.id] = part, assignment.origin
        shares = {
            name: whole_percent(part / pace, origin, name)
            for name, (part, origin) in parts.items()
            if part < pace
        }
        return _Team(assigned, shares, pace)

    def _link(self, node: Node, id_: str) -> Link | None:
        uid, kind = node.whole("PredecessorUID", -1), node.whole("Type", 1)
        if node.whole("CrossProject"):
            self._context.ignore(node.origin, f"the link of task {id_} to another project")
            return None
        if uid not in self._known:
            raise refusal(node.origin, f"task {id_} has an unknown predecessor, of UID {uid}")
        if not 0 <= kind < len(codes.LINK_TYPES):
            raise refusal(node.origin, f"a link's Type must be from 0 to 3, not {kind}")
        if not (before := self._by_uid.get(uid)):
            return None
        lag, form = node.number("LinkLag"), node.whole("LagFormat")
        minutes = lag / codes.LAG_UNITS_A_MINUTE
        if form in codes.PERCENT_FORMATS:
            minutes = lag * before.minutes("Duration") / 100
        elif form in codes.ELAPSED_FORMATS and lag:
            what = f"that a lag of task {id_} is elapsed time: it is the working share of that"
            self._context.ignore(node.origin, what)
            minutes = (
                minutes * self._context.dates.day_minutes * len(self._context.week.days) / _WEEK
            )
        return Link(_id_of(before), codes.LINK_TYPES[kind], hours_of(round(minutes)))

    def _limits(self, node: Node, minutes: int, summary: bool) -> dict[str, When]:
        """Limits from above become due dates, which may be missed."""
        context, kind = self._context, node.whole("ConstraintType")
        starts, finishes = [], []
        if kind == Constraint.AS_LATE_AS_POSSIBLE:
            context.ignore(node.origin, f"that task {_id_of(node)} is to be as late as possible")
        elif moment := node.moment("ConstraintDate"):
            start = context.minute(moment) - minutes * (kind in _ON_FINISH)
            starts += [start] * (kind in _FROM_BELOW | _PINNED)
            finishes += [start + minutes] * (kind in _FROM_ABOVE | _PINNED)
        if node.whole("Manual") and not summary and (moment := node.moment("Start")):
            starts.append(context.minute(moment))
        if moment := node.moment("Deadline"):
            finishes.append(context.minute(moment))
        limits: dict[str, Any] = {}
        if max(starts, default=0) > 0:
            limits["not_before"] = context.when(max(starts))
        if finishes:
            limits["due"] = context.when(min(finishes), ending=True)
        return limits

    def _note_the_rest(self, node: Node, id_: str) -> None:
        context, uid = self._context, node.whole("CalendarUID", -1)
        own = context.calendars.nodes.get(uid) if uid != context.calendar_uid else None
        if own and not own.text("Name").startswith(codes.TEAM_CALENDAR):
            context.ignore(node.origin, f"the calendar of task {id_}")
        if node.number("FixedCost"):
            context.ignore(node.origin, f"the fixed cost of task {id_}")
        if node.whole("LevelingDelay"):
            context.ignore(node.origin, "the delays of Project's own levelling")


def _id_of(node: Node) -> str:
    return str(node.whole("ID", node.whole("UID")))
