"""Projects and schedules in JSON."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict, fields
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.json_objects import JsonObject, parse_document
from gpu_aco.formats.notes import Ignored
from gpu_aco.formats.output import note_other_columns, write_text
from gpu_aco.formats.review import by_links_alone
from gpu_aco.formats.text import hours_in, number, read_text, whole
from gpu_aco.model.calendar import Calendar, as_date
from gpu_aco.model.errors import Faults, InputError, listing, notify, quoted, refusal
from gpu_aco.model.rows import Link, Resource, Role, Task, has_default
from gpu_aco.model.spelling import Spellings
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.dated import dated_rows
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry

_TIMES = ("not_before", "due", "started", "finished")
_Part = TypeVar("_Part")


def read_project(path: Path, options: Options) -> Draft:
    return parse(read_text(path, options.encoding, long_lines=True), path)


def parse(text: str, source: object) -> Draft:
    document, reader = parse_document(text, source), _Reader()
    tasks = reader.each(reader.task, document.rows("tasks"))
    resources = reader.each(
        reader.resource, document.rows("resources") if "resources" in document else []
    )
    calendars = reader.each(reader.calendar, [document.part("calendar")])
    summaries = Spellings(task.parent for task in tasks if task.parent)
    for name, origin in reader.hourless:
        if summaries(name) not in summaries:
            reader.faults.add(origin, "the key 'hours' is missing")
    reader.faults.raise_any()
    document.pop("name", None)
    unknown = {key: row.origin for row in [document, *reader.seen] for key in row}
    if unknown:
        keys = listing(list(map(quoted, unknown)))
        notify(f"{next(iter(unknown.values()))}: unknown keys are ignored: {keys}")
    ignored = Ignored()
    ignored += [f"the key {quoted(key)}" for key in unknown]
    if not resources and any(task.people and task.id not in summaries for task in tasks):
        tasks = (
            tasks
            if any(task.assigned for task in tasks)
            else by_links_alone(tasks, document.origin, ignored)
        )
    return Draft(tasks, resources, calendars[0], ignored)


class _Reader:
    """It takes the keys that it knows out of each object, so those left are unknown."""

    def __init__(self) -> None:
        self.faults, self.seen = Faults(), list[JsonObject]()
        self.hourless: list[tuple[str, str]] = []  # IDs and origins: only summaries may be

    def each(self, build: Callable[[JsonObject], _Part], rows: Sequence[JsonObject]) -> list[_Part]:
        built = []
        for row in rows:
            self.seen.append(row)
            try:
                built.append(build(row))
            except InputError as error:
                self.faults.add_error(row.origin, error)
        return built

    def task(self, row: JsonObject) -> Task:
        given = {
            "people": _whole(row, "people"),
            "team": self.each(self._role, row.rows("team")) or [Role({}, 0)]
            if "team" in row
            else None,
            "assigned": row.texts("assigned"),
            **{key: _when(row.pop(key, None), key, row) for key in _TIMES},
            "remaining": _number(row, "remaining"),
            "uid": row.take("uid", str, ""),
            "done": _number(row, "done"),
            "parent": row.take("parent", str, "") or None,
            "hours_by": _by_person(row, "hours_by"),
            "shares": _by_person(row, "shares"),
        }
        before = row.take("predecessors", list, [])
        if not all(isinstance(link, str | JsonObject) for link in before):
            raise refusal(row.origin, "'predecessors' must be a list of IDs, or of links")
        links = [link if isinstance(link, str) else self._link(link.fields()) for link in before]
        name, hours = row.take("id", str), _number(row, "hours")
        if hours is None:
            self.hourless.append((name, row.origin))
        return Task(
            name,
            hours or 0,
            _skills(row),
            links,
            name=row.take("name", str, ""),
            origin=row.origin,
            **_given(given),
        )

    def _role(self, row: JsonObject) -> Role:
        return Role(_skills(row), **_given({"people": _whole(row, "people")}))

    def _link(self, row: JsonObject) -> Link:
        self.seen.append(row)
        return Link(row.take("task", str), row.take("type", str, "FS"), _number(row, "lag") or 0)

    def resource(self, row: JsonObject) -> Resource:
        given = {
            "count": _whole(row, "count"),
            "away": [_when(item, "away", row) for item in row.take("away", list, [])],
            "days": row.texts("days"),
            "hours_a_day": _number(row, "hours_a_day"),
            "efficiency": _number(row, "efficiency"),
        }
        name, salary = row.take("id", str), row.take("salary", str, "")
        exact = number(salary, "salary", row.origin) if salary else None
        return Resource(
            name,
            exact,
            _skills(row),
            name=row.take("name", str, ""),
            origin=row.origin,
            **_given(given),
        )

    def calendar(self, row: JsonObject) -> Calendar:
        given = {
            "start": row.take("start", str, "") or None,
            "days": row.texts("days"),
            "hours_a_day": _number(row, "hours_a_day"),
            "holidays": row.take("holidays", list, []),
            "status": _when(row.pop("status", None), "status", row),
        }
        return Calendar(**_given(given))


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _number(row: JsonObject, key: str) -> Any:
    """A `Decimal`, which the model checks before it rounds; None if there is none."""
    return number(row.take(key, str), key, row.origin) if key in row else None


def _whole(row: JsonObject, key: str) -> int | None:
    return whole(row.take(key, str), key, row.origin) if key in row else None


def _skills(row: JsonObject) -> dict[str, int]:
    skills = row.take("skills", dict, {})
    return {name: whole(str(level), "level", row.origin) for name, level in skills.items()}


def _by_person(row: JsonObject, key: str) -> dict[str, Any]:
    values = row.take(key, dict, {}).items()
    return {name: number(str(value), f"{key!r} of {name}", row.origin) for name, value in values}


def _when(value: Any, key: str, row: JsonObject) -> Any:
    """Hours become numbers. Dates stay text, which the model reads."""
    if isinstance(value, list):
        return [_when(item, key, row) for item in value]
    if isinstance(value, str) and not any(mark in value[1:] for mark in "-/"):
        return number(value, key, row.origin)
    return value


def render(project: Project) -> str:
    """Writes a task or a resource a line, and leaves out the keys that have their defaults."""

    def line(row: Task | Resource, **always: Any) -> str:
        named = {"name": row.name} if row.name else {}
        skipped = {"id", "name", "origin", "other", "stated", "salary", *always}
        more = {f.name: getattr(row, f.name) for f in fields(row) if f.name not in skipped}
        used = {key: value for key, value in more.items() if not has_default(row, key)}
        return "    " + _dumps({"id": row.id, **named, **_given(always), **used})

    resources = ",\n".join(
        line(r, salary=None if r.salary is None else float(r.salary), skills=r.skills)
        for r in project.resources
    )
    tasks = ",\n".join(
        line(t, hours=t.hours, skills=t.skills, predecessors=t.predecessors) for t in project.tasks
    )
    calendar = f'  "calendar": {_dumps(_given(asdict(project.calendar)))},\n' * (
        project.calendar != Calendar()
    )
    return f'{{\n{calendar}  "resources": [\n{resources}\n  ],\n  "tasks": [\n{tasks}\n  ]\n}}\n'


def _dumps(value: object) -> str:
    def plain(part: Any) -> Any:
        return part.isoformat() if isinstance(part, date) else asdict(part)

    return json.dumps(value, ensure_ascii=False, default=plain)


def write_project(project: Project, path: Path) -> None:
    note_other_columns(project, path)
    write_text(path, render(project))


def schedule_record(schedule: Schedule) -> dict[str, object]:
    return {
        "duration": schedule.duration,
        "cost": schedule.cost,
        "lateness": schedule.lateness,
        "late": schedule.late,
        "schedule": dated_rows(schedule),
        "tasks": [_task_record(task, schedule) for task in expansion_of(schedule.project).work],
        "load": [
            week._asdict() | {"starts_on": week.starts_on and week.starts_on.isoformat()}
            for week in schedule.load
        ],
    }


def _task_record(task: Task, schedule: Schedule) -> dict[str, object]:
    cause, identity = schedule.waits_for[task.id], {"uid": task.uid} if task.uid else {}
    explained = {"slack": schedule.slack[task.id], "waits_for": cause and cause.record()}
    return {"task": task.id, "name": task.name, **identity, **explained}


def write_schedule(schedule: Schedule, path: Path) -> None:
    write_text(path, json.dumps(schedule_record(schedule), indent=1, ensure_ascii=False) + "\n")


def read_schedule(path: Path, options: Options) -> list[Entry]:
    entries = []
    text = read_text(path, options.encoding, long_lines=True)
    document = parse_document(text, path)
    known = {
        row.take("task", str, ""): (row.take("name", str, ""), row.take("uid", str, ""))
        for row in (document.rows("tasks") if "tasks" in document else ())
    }
    for row in document.rows("schedule"):
        start = hours_in(row.take("start", str), "start", row.origin)
        finish = (
            hours_in(row.take("finish", str), "finish", row.origin) if "finish" in row else None
        )
        task, resource = row.take("task", str), row.take("resource", str, "")
        share = float(_number(row, "share")) if "share" in row else None
        days, identity = (_day(row, "starts_on"), _day(row, "ends_on")), known.get(task, ("", ""))
        entries.append(Entry(task, resource, start, finish, row.origin, share, *days, *identity))
    return entries


def _day(row: JsonObject, key: str) -> date | None:
    try:
        return as_date(key, row[key]) if key in row else None
    except InputError as error:
        raise refusal(row.origin, str(error)) from None
