"""A schedule for people's calendars (RFC 5545): an all-day event for each task."""

import uuid
from datetime import UTC, datetime, timedelta
from pathlib import Path

from icalendar import Calendar, Event

from gpu_aco.formats.output import replacing
from gpu_aco.model.hours import hours_of, hours_text
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.bars import bars_of, names_of_people
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.version import __version__

_REVISION_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def write_schedule(schedule: Schedule, path: Path) -> None:
    """The project must have a start date. A task keeps its UID from plan to plan, and a later file
    has a higher revision, so importing it moves the events.
    """
    project, now = schedule.project, datetime.now(UTC).replace(microsecond=0)
    dates, names = expansion_of(project).dates, names_of_people(project)
    calendar = Calendar()
    calendar.add("prodid", f"-//gpu-aco//{__version__}//EN")
    calendar.add("version", "2.0")
    for bar in bars_of(schedule):
        if not bar.is_planned:
            continue
        (first, last), people = dates.span(bar.start, bar.finish), [names[p] for p in bar.team]
        late = f", {hours_text(hours_of(bar.late))} hours late" * bool(bar.late)
        event = Event()
        fields = {
            "uid": str(uuid.uuid5(uuid.NAMESPACE_URL, f"gpu-aco:{project.name}/{bar.task.id}")),
            "dtstamp": now,
            "sequence": int((now - _REVISION_EPOCH).total_seconds()),
            "dtstart": first,
            "dtend": last + timedelta(1),
            "summary": bar.name + f" ({', '.join(bar.people(names))})" * bool(people),
            "description": (
                f"{project.name}, task {bar.task.id}: "
                f"{hours_text(hours_of(bar.minutes))} hours{late}"
            ),
            "categories": people,
            "transp": "TRANSPARENT",
        }
        for name, value in fields.items():
            if value:
                event.add(name, value)
        calendar.add_component(event)
    with replacing(path) as draft:
        draft.write_bytes(calendar.to_ical())
