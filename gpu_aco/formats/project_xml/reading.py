"""A project from Microsoft Project XML."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from gpu_aco.formats import review
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.project_xml import codes
from gpu_aco.formats.project_xml.context import Context
from gpu_aco.formats.project_xml.left_over import left_over
from gpu_aco.formats.project_xml.mpxj import ACTIVITY_ID, FURTHER_PROJECT, converted_root
from gpu_aco.formats.project_xml.nodes import Node, parse
from gpu_aco.formats.project_xml.people import read_people
from gpu_aco.formats.project_xml.times import limits_of, progress_of, stated_days
from gpu_aco.formats.reassign import freed
from gpu_aco.formats.shares import whole_percent
from gpu_aco.formats.text import read_bytes, read_text
from gpu_aco.model.errors import InputError, listing, notify, quoted, refusal
from gpu_aco.model.hours import MINUTES, WHOLE, hours_of
from gpu_aco.model.rows import Link, Task

_PRIMAVERA_ROOT = "APIBusinessObjects"
_DECLARED_ENCODING = re.compile(
    rb"""(?i)<\?xml[^>]*encoding=["']((?:gb|big5|euc|cp9|shift)[\w-]*)"""
)
_WEEK = 7 * 24 * MINUTES


def read_project(path: Path, options: Options) -> Draft:
    if path.suffix.lower() != ".xml":
        return _draft_of(converted_root(path, options.encoding), options)
    data = read_bytes(path)
    declared = _DECLARED_ENCODING.match(data)  # the parser itself knows no East Asian code pages
    encoding = options.encoding or (declared and declared[1].decode())
    root = parse(read_text(path, encoding, long_lines=True) if encoding else data, path)
    return _draft_of(
        converted_root(path, options.encoding) if root.tag == _PRIMAVERA_ROOT else root, options
    )


def _draft_of(root: Node, options: Options) -> Draft:
    if root.tag != "Project":
        raise refusal(root.origin, f"not Microsoft Project XML: its root is {quoted(root.tag)}")
    context = Context(root, options.start_date)
    reader = _Reader(root, context)
    tasks, resources = reader.tasks(), [person.resource for person in reader.people.values()]
    origin = root.origin
    tasks = review.in_order_of_dates(tasks, origin, options)
    review.note_unowned([t for t in tasks if t.id not in reader.external], origin, "take nobody")
    review.note_namesakes(resources, origin)
    if not resources:
        tasks = review.by_links_alone(tasks, origin, context.ignored)
    if options.reassign:
        tasks = freed(tasks, resources)
    for other in root.all(FURTHER_PROJECT):
        context.ignored.add(origin, f"the file's further project {quoted(other.content)}")
    for place, what in left_over([root, *reader.nodes()]):
        context.ignored.add(place, what)
    currency = root.text("CurrencySymbol") or root.text("CurrencyCode").replace(
        codes.NO_CURRENCY, ""
    )
    formats = Counter(node.whole("DurationFormat") for node in root.all("Tasks", "Task"))
    unit = codes.UNITS.get(max(formats, key=formats.__getitem__, default=0), "days")
    return Draft(
        tasks, resources, context.calendar, context.ignored, context.faults, currency, unit
    )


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
        self._by_uid = {node.whole("UID"): node for node in rows}
        self._rows = sorted((n for n in rows if n.whole("Active", 1)), key=lambda n: n.whole("ID"))
        self._inactive = {_id_of(n): self._links(n) for n in rows if not n.whole("Active", 1)}
        self.external = {_id_of(node) for node in rows if node.whole("ExternalTask")}
        if self._inactive:
            notify(
                f"{root.origin}: these tasks are not active, and are left out; links pass through "
                f"them: {listing(list(self._inactive))}"
            )
        self._assignments: dict[int, list[Node]] = {}
        for node in root.all("Assignments", "Assignment"):
            if node.whole("ResourceUID", -1) in self.people:
                self._assignments.setdefault(node.whole("TaskUID"), []).append(node)

    def nodes(self) -> Iterator[Node]:
        """Those that the project was made of."""
        yield from (person.node for person in self.people.values())
        for node in self._rows:
            yield node
            yield from node.all("PredecessorLink")
            yield from self._assignments.get(node.whole("UID"), ())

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
        fields: dict[str, Any] = {
            "name": node.text("Name"),
            "origin": node.origin,
            "parent": parent,
            "uid": node.text(ACTIVITY_ID) or node.text("UID"),
            "stated": stated_days(node),
            "predecessors": review.past_inactive(self._links(node), self._inactive),
            **limits_of(node, id_, minutes, summary, self._context),
        }
        self._note_the_rest(node, id_, summary)
        if summary:
            return Task(id_, 0, **fields)
        assigned, shares, pace = self._team(node, id_, minutes)
        fields |= {"people": len(assigned), "assigned": assigned, "shares": shares}
        fields |= progress_of(node, minutes, pace, self._context)
        self._note_a_split(node, id_, minutes)
        return Task(id_, hours_of(round(minutes * pace)), **fields)

    def _duration(self, node: Node) -> int:
        start, finish = node.moment("Start"), node.moment("Finish")
        elapsed = node.whole("DurationFormat") in codes.ELAPSED_FORMATS
        if elapsed:
            what = (
                f"that task {_id_of(node)} takes elapsed time: "
                "it takes the working time that it spans"
            )
            self._context.ignored.add(node.origin, what)
        if (elapsed or not node.text("Duration")) and start and finish:
            return self._context.minute(finish) - self._context.minute(start)
        return node.minutes("Duration")

    def _team(self, node: Node, id_: str, minutes: int) -> _Team:
        assigned, parts, pace = [], {}, Decimal(1)
        for assignment in self._assignments.get(node.whole("UID"), ()):
            resource, most, _ = self.people[assignment.whole("ResourceUID")]
            units = assignment.number("Units", 1)
            heads = min(max(int(units), 1), resource.count)
            if units <= 0 or units > heads:
                held = f"{heads * WHOLE}%"
                what = (
                    f"the units of {resource.id} on task {id_}, {units:.0%}: they count as {held}"
                )
                self._context.ignored.add(assignment.origin, what)
            if assignment.whole("Delay"):
                self._context.ignored.add(
                    assignment.origin, f"the delay of {resource.id} on task {id_}"
                )
            assigned += [resource.id] * heads
            pace = min(pace, most) if 0 < units <= most else pace
            part = units if 0 < units < 1 else Decimal(1)
            work, span = assignment.minutes("RemainingWork"), node.minutes("RemainingDuration")
            if not (work and span):
                work, span = assignment.minutes("Work"), minutes
            if part == 1 and 0 < work < span * heads:
                part = Decimal(work) / span / heads
            parts[resource.id] = part, assignment.origin
        shares = {
            name: whole_percent(part / pace, origin, name)
            for name, (part, origin) in parts.items()
            if part < pace
        }
        return _Team(assigned, shares, pace)

    def _links(self, node: Node) -> list[Link]:
        return [
            *filter(None, (self._link(link, _id_of(node)) for link in node.all("PredecessorLink")))
        ]

    def _link(self, node: Node, id_: str) -> Link | None:
        uid, kind = node.whole("PredecessorUID", -1), node.whole("Type", 1)
        if node.whole("CrossProject"):
            self._context.ignored.add(node.origin, f"the link of task {id_} to another project")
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
            self._context.ignored.add(node.origin, what)
            minutes = (
                minutes * self._context.dates.day_minutes * len(self._context.week.days) / _WEEK
            )
        return Link(_id_of(before), codes.LINK_TYPES[kind], hours_of(round(minutes)))

    def _note_a_split(self, node: Node, id_: str, minutes: int) -> None:
        """A split shows in dates that span more than the work, though its people are there."""
        context, resumes = self._context, node.moment("Resume") and node.minutes("ActualDuration")
        start, finish = node.moment("Resume" if resumes else "Start"), node.moment("Finish")
        if not (start and finish) or node.moment("ActualFinish") or self._may_pause(node):
            return
        pause = context.minute(finish) - context.minute(start) - minutes + (resumes or 0)
        if pause >= context.dates.day_minutes and node.whole("CalendarUID", -1) in (
            -1,
            context.calendar_uid,
        ):
            context.ignored.add(
                node.origin, f"the split of task {id_}, which is planned in one piece"
            )

    def _may_pause(self, node: Node) -> bool:
        own = self._assignments.get(node.whole("UID"), ())
        people = (self.people[each.whole("ResourceUID")].resource for each in own)
        return any(person.away or person.days or person.hours_a_day for person in people)

    def _note_the_rest(self, node: Node, id_: str, summary: bool) -> None:
        context, uid = self._context, node.whole("CalendarUID", -1)
        own = context.calendars.nodes.get(uid) if uid != context.calendar_uid else None
        if own and not own.text("Name").startswith(codes.TEAM_CALENDAR):
            context.ignored.add(node.origin, f"the calendar of task {id_}")
        if summary and node.whole("UID") in self._assignments:
            context.ignored.add(node.origin, f"the people assigned to the summary task {id_}")
        if node.whole("IsSubproject") and not summary:
            context.ignored.add(node.origin, f"the subproject that task {id_} stands for")
        if node.whole("IgnoreResourceCalendar") and self._may_pause(node):
            context.ignored.add(node.origin, f"that task {id_} disregards its people's calendars")
        if node.number("FixedCost"):
            context.ignored.add(node.origin, f"the fixed cost of task {id_}")
        if node.whole("LevelingDelay"):
            context.ignored.add(node.origin, "the delays of Project's own levelling")


def _id_of(node: Node) -> str:
    return str(node.whole("ID", node.whole("UID")))
