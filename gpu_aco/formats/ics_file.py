"""A schedule for people's calendars (RFC 5545): an all-day event for each task."""

import re
import uuid
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from icalendar import Calendar, Event

from gpu_aco.formats.output import replacing
from gpu_aco.model.hours import hours_of, hours_text, minutes_of
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.bars import bars_of, names_of_people
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry
from gpu_aco.version import __version__

_REVISION_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)
_IDENTITY = "X-GPU-ACO-TASK"


def write_schedule(schedule: Schedule, path: Path, dropped: Sequence[Entry] = ()) -> None:
    """The project must have a start date. A task keeps its UID from plan to plan, and a later file
    has a higher revision, so importing it moves the events. Tasks that are gone are cancelled: the
    `dropped` ones, and those of the file that is replaced.
    """
    project, now = schedule.project, datetime.now(UTC).replace(microsecond=0)
    dates, names = expansion_of(project).dates, names_of_people(project)
    before, events = _events_in(path, project), {}
    for bar in bars_of(schedule):
        identity = bar.task.uid or bar.task.id
        old = before.pop(identity, None)
        if not bar.is_planned:
            continue
        (first, last), people = bar.days(dates), [names[p] for p in bar.team]
        late = f", {hours_text(hours_of(bar.late))} hours late" * bool(bar.late)
        hours = hours_text(hours_of(bar.minutes))
        events[str(old["uid"]) if old else _uid(identity, bar.task.name)] = {
            "dtstart": first,
            "dtend": last + timedelta(1),
            "summary": bar.name + f" ({', '.join(bar.people(names))})" * bool(people),
            "description": f"{project.name}, task {bar.task.id}: {hours} hours{late}",
            "categories": people,
            _IDENTITY: identity,
        }
    for identity, old in before.items():
        gone = {
            "dtstart": old["dtstart"].dt,
            "summary": str(old.get("summary", "")),
            _IDENTITY: identity,
        }
        events.setdefault(str(old["uid"]), gone | {"status": "CANCELLED"})
    for entry in dropped:
        if (identity := entry.uid or entry.task) not in before:
            day = entry.starts_on or dates.date_of(minutes_of(entry.start))
            gone = {"dtstart": day, "summary": entry.name or entry.task, _IDENTITY: identity}
            events.setdefault(_uid(identity, entry.name), gone | {"status": "CANCELLED"})
    with replacing(path) as draft:
        draft.write_bytes(_calendar(events, now).to_ical())


def _uid(identity: str, name: str) -> str:
    """The name keeps apart the tasks of different projects that have the same ID."""
    return str(uuid.uuid5(uuid.NAMESPACE_URL, f"gpu-aco:{identity}/{name}"))


def _calendar(events: dict[str, dict[str, Any]], now: datetime) -> Calendar:
    calendar = Calendar()
    calendar.add("prodid", f"-//gpu-aco//{__version__}//EN")
    calendar.add("version", "2.0")
    common = {"dtstamp": now, "sequence": int((now - _REVISION_EPOCH).total_seconds())}
    for uid, fields in events.items():
        calendar.add_component(event := Event())
        for name, value in {"uid": uid, **common, **fields, "transp": "TRANSPARENT"}.items():
            if value:
                event.add(name, value)
    return calendar


def _events_in(path: Path, project: Project) -> dict[str, Any]:
    """By their task's identity: those of an earlier plan of this project at that path."""
    found, by_id = {}, {task.id: task.uid or task.id for task in project.tasks}
    with suppress(OSError, ValueError):
        calendar = Calendar.from_ical(path.read_text("utf-8"))
        for event in calendar.walk("VEVENT") if "gpu-aco" in calendar.get("prodid", "") else ():
            described = re.search(r", task (.+): [\d.]+ hours", event.get("description", ""))
            identity = event.get(_IDENTITY) or (described and by_id.get(described[1], described[1]))
            if identity and "uid" in event and "dtstart" in event:
                found[str(identity)] = event
    names = {task.uid or task.id: task.name or task.id for task in project.tasks}
    alike = [found[key].get("summary", "").startswith(names[key]) for key in found.keys() & names]
    return found if any(alike) and 2 * sum(alike) >= len(alike) else {}
