"""Projects and schedules in JSON."""

import json
import re
from bisect import bisect
from itertools import count, pairwise
from json.decoder import JSONObject  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from pathlib import Path
from typing import Any

from gpu_aco.formats.text import number, read_text, whole
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, listing, notify, quoted, refusal
from gpu_aco.model.project import Project
from gpu_aco.model.rows import Resource, Task
from gpu_aco.model.schedule import Entry, Schedule

_KINDS: dict[type, str] = {str: "text or a number", list: "a list", dict: "an object"}


class _Object(dict[str, Any]):
    """A JSON object that knows its line. Its numbers are still text."""

    origin = ""

    def fields(self) -> "_Object":
        """The same with keys in lower case and without nulls."""
        tidy = _Object({k.strip().lower(): v for k, v in self.items() if v is not None})
        tidy.origin = self.origin
        return tidy

    def take(self, key: str, kind: type, default: Any = None) -> Any:
        value = self.pop(key, default)
        if value is None:
            raise refusal(self.origin, f"the key {key!r} is missing")
        if not isinstance(value, kind):
            raise refusal(self.origin, f"{key!r} must be {_KINDS[kind]}, not {quoted(value)}")
        return value

    def rows(self, key: str) -> list["_Object"]:
        rows = self.take(key, list)
        if not all(isinstance(row, _Object) for row in rows):
            raise refusal(self.origin, f"{key!r} must be a list of objects")
        return [row.fields() for row in rows]

    def skills(self) -> dict[str, int]:
        skills = self.take("skills", dict, {})
        return {name: whole(str(level), "level", self.origin) for name, level in skills.items()}


def _parse(text: str, source: object) -> _Object:
    if sum(map(text.count, ",[")) > limits.JSON_VALUES:
        raise InputError(f"{source}: more than the limit of {limits.JSON_VALUES:,} values")
    breaks, objects = [found.start() for found in re.finditer("\n", text)], count()

    def parse_object(place: tuple[str, int], *rest: Any) -> tuple[_Object, int]:
        pairs, end = JSONObject(place, *rest)
        found = _Object(pairs)
        found.origin = f"{source}, line {bisect(breaks, place[1] - 1) + 1}"
        if next(objects) > 2 * (limits.ROWS + limits.RESOURCES):  # each row has its skills
            raise refusal(found.origin, f"more than the limit of {limits.TASKS:,} tasks")
        if len(found) < len(pairs):
            keys = sorted(key for key, _ in pairs)
            twice = next(key for key, other in pairwise(keys) if key == other)
            raise refusal(found.origin, f"the key {quoted(twice)} stands twice")
        return found, end

    decoder: Any = json.JSONDecoder(parse_int=str, parse_float=str, object_pairs_hook=list)
    decoder.parse_object = parse_object
    decoder.scan_once = py_make_scanner(decoder)  # the faster scanner does not tell positions
    try:
        document = decoder.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: not JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{source}: nested too deeply") from None
    if not isinstance(document, _Object):
        raise InputError(f"{source}, line 1: expected a JSON object")
    return document.fields()


def read(path: Path, encoding: str | None) -> tuple[list[Task], list[Resource]]:
    return parse(read_text(path, encoding, long_lines=True), path)


def parse(text: str, source: object) -> tuple[list[Task], list[Resource]]:
    document = _parse(text, source)
    task_rows, resource_rows = document.rows("tasks"), document.rows("resources")
    tasks, resources = list(map(_task, task_rows)), list(map(_resource, resource_rows))
    document.pop("name", None)
    unknown = {key: row.origin for row in [document, *task_rows, *resource_rows] for key in row}
    if unknown:
        keys = listing(list(map(quoted, unknown)))
        notify(f"{next(iter(unknown.values()))}: unknown keys are ignored: {keys}")
    return tasks, resources


def _task(row: _Object) -> Task:
    before = row.take("predecessors", list, [])
    if not all(isinstance(name, str) for name in before):
        raise refusal(row.origin, "'predecessors' must be a list of IDs")
    name, hours = row.take("id", str), whole(row.take("hours", str), "hours", row.origin)
    return Task(
        name, hours, row.skills(), before, name=row.take("name", str, ""), origin=row.origin
    )


def _resource(row: _Object) -> Resource:
    name, salary = row.take("id", str), number(row.take("salary", str), "salary", row.origin)
    return Resource(name, salary, row.skills(), name=row.take("name", str, ""), origin=row.origin)


def render(project: Project) -> str:
    """One task or resource on a line."""

    def line(row: Task | Resource, **fields: Any) -> str:
        named = {"name": row.name} if row.name else {}
        return "    " + json.dumps({"id": row.id, **named, **fields}, ensure_ascii=False)

    resources = ",\n".join(
        line(r, salary=float(r.salary), skills=r.skills) for r in project.resources
    )
    tasks = ",\n".join(
        line(t, hours=t.hours, skills=t.skills, predecessors=t.predecessors) for t in project.tasks
    )
    return f'{{\n  "resources": [\n{resources}\n  ],\n  "tasks": [\n{tasks}\n  ]\n}}\n'


def schedule_record(schedule: Schedule) -> dict[str, Any]:
    rows = [row._asdict() for row in schedule]
    return {"duration": schedule.duration, "cost": schedule.cost, "schedule": rows}


def read_schedule(path: Path, encoding: str | None) -> list[Entry]:
    entries = []
    for row in _parse(read_text(path, encoding, long_lines=True), path).rows("schedule"):
        start = whole(row.take("start", str), "start", row.origin)
        finish = whole(row.take("finish", str), "finish", row.origin) if "finish" in row else None
        task, resource = row.take("task", str), row.take("resource", str)
        entries.append(Entry(task, resource, start, finish, row.origin))
    return entries
