"""Turns projects and schedules into tables that read back the same."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, cast

from gpu_aco.formats.cells.links import links_cell
from gpu_aco.formats.cells.skills import skills_cell, team_cell
from gpu_aco.formats.cells.values import listed
from gpu_aco.formats.sheets.context import guarded
from gpu_aco.formats.sheets.sheet import OUR_COLUMNS
from gpu_aco.model.calendar import Calendar, When
from gpu_aco.model.rows import Resource, Task
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.dated import dated_rows
from gpu_aco.schedule.schedule import Schedule

Table = list[list[Any]]  # a header, and then rows


def project_tables(project: Project) -> dict[str, Table]:
    summaries = {task.parent for task in project.tasks}
    is_plain = not expansion_of(project).features
    could_be_an_outline = any("." in task.id for task in project.tasks)
    tables = {
        "tasks": _table(
            [_task(task, task.id in summaries, is_plain) for task in project.tasks],
            [*OUR_COLUMNS, *["parent"] * could_be_an_outline],
        ),
        "resources": _table(list(map(_resource, project.resources)), ["id", "skills"]),
    }
    if (calendar := project.calendar) != Calendar():
        row = {
            "start": calendar.start or "",
            "days": ", ".join(calendar.days),
            "hours_a_day": _hours(calendar.hours_a_day),
            "holidays": calendar.holidays[0] if calendar.holidays else "",
        }
        status = {"status": _when(calendar.status)}
        tables["calendar"] = _table(
            [row | status, *({"holidays": day} for day in calendar.holidays[1:])], list(row)
        )
    return tables


def schedule_table(schedule: Schedule) -> Table:
    expansion = expansion_of(schedule.project)
    tasks = {task.id: task for task in expansion.work}
    staff = dict(
        zip(expansion.staff.ids, (each.name for each in expansion.staff.resources), strict=True)
    )
    rows = cast(list[dict[str, Any]], dated_rows(schedule))
    for row in rows:
        row |= {end: _hours(row[end]) for end in ("start", "finish")}
        row |= {end: date.fromisoformat(row[end]) for end in ("starts_on", "ends_on") if end in row}
        task, person = tasks[row["task"]], staff.get(row["resource"], "")
        row |= {"task name": task.name, "resource name": person, "uid": task.uid}
    return _table(rows, ["task", "resource", "start", "finish"])


def _task(task: Task, summary: bool, is_plain: bool) -> dict[str, Any]:
    """`is_plain` is whether it is the paper's problem, where each milestone has a person."""
    is_usual = task.hours or task.skills or task.assigned or summary or is_plain
    named_only = not task.team and task.people == 1 and len(task.assigned) < 2 and is_usual
    row = {
        "id": guarded(task.id),
        "name": task.name,
        "hours": "" if summary else _hours(task.hours),
        "skills": skills_cell(task.skills),
        "predecessors": links_cell(task.predecessors),
        "people": "" if named_only or task.team else task.people,
        "team": team_cell(task.team),
        "assigned": "; ".join(
            listed(name) + _units(task.shares.get(name)) for name in task.assigned
        ),
        "hours by person": "; ".join(
            f"{listed(n)}: {_hours(h)}h" for n, h in task.hours_by.items()
        ),
        "not_before": _when(task.not_before),
        "due": _when(task.due),
        "done": _percent(task.done) if task.done else "",
        "started": _when(task.started),
        "finished": _when(task.finished),
        "remaining": _when(task.remaining),
        "parent": listed(parent) if '"' in (parent := task.parent or "") else parent,
        "uid": task.uid,
    }
    return _with_others(row, task.other)


def _resource(resource: Resource) -> dict[str, Any]:
    row = {
        "id": guarded(resource.id),
        "name": resource.name,
        "salary": "" if resource.salary is None else Decimal(resource.salary),
        "skills": skills_cell(resource.skills),
        "count": resource.count if resource.count > 1 else "",
        "away": "; ".join(map(_absence, resource.away)),
        "days": ", ".join(resource.days or ()),
        "hours_a_day": _hours(resource.hours_a_day) if resource.hours_a_day else "",
        "efficiency": "" if resource.efficiency == 1 else _percent(resource.efficiency),
    }
    return _with_others(row, resource.other)


def _with_others(row: dict[str, Any], other: Mapping[str, str]) -> dict[str, Any]:
    return row | {heading: text for heading, text in other.items() if heading not in row}


def _hours(hours: float) -> float:
    """Four decimals tell every minute, and cannot be taken for a group of thousands."""
    return round(hours, 4)


def _percent(share: float) -> str:
    return f"{Decimal(str(share)).scaleb(2):f}%"


def _units(share: float | None) -> str:
    return f"[{_percent(share)}]" if share else ""


def _when(when: When | None) -> Any:
    return "" if when is None else when if isinstance(when, date) else f"{_hours(when)} h"


def _absence(span: tuple[When, When]) -> str:
    first, last = span
    if isinstance(first, date) or isinstance(last, date):
        return str(first) if first == last else f"{first} to {last}"
    return f"hours {_hours(first)} to {_hours(last)}"


def _table(rows: Sequence[Mapping[str, Any]], always: Sequence[str]) -> Table:
    """Without the columns that are empty and not `always` there."""
    order = dict.fromkeys([*(key for row in rows for key in row), *always])
    used = {key for row in rows for key, value in row.items() if value != ""}
    header = [key for key in order if key in used or key in always]
    return [header, *([row.get(key, "") for key in header] for row in rows)]
