"""Projects and schedules as tables, for both CSV and xlsx."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from gpu_aco.formats.sheet import Layout, Record, Sheet
from gpu_aco.formats.text import whole
from gpu_aco.model.errors import notify, quoted, refusal
from gpu_aco.model.project import Project
from gpu_aco.model.rows import Resource, Task
from gpu_aco.model.schedule import Entry, Schedule

Table = list[list[Any]]  # a header, and then rows
TASKS = Layout(
    "tasks",
    {
        "id": "id taskid task taskname name",
        "name": "name taskname task title",
        "hours": "hours duration durationhours durationh durationinhours",
        "skills": "skills skill requiredskills requiredskill",
        "level": "level skilllevel",
        "predecessors": "predecessors predecessor predecessorids dependson after",
    },
    ["id", "hours"],
)
RESOURCES = Layout(
    "resources",
    {
        "id": "id resourceid resource person resourcename name",
        "name": "name resourcename resource person",
        "salary": "salary rate hourlyrate hourlysalary salaryperhour costperhour",
        "skills": "skills skill",
        "level": "level skilllevel",
    },
    ["id", "salary"],
)
SCHEDULE = Layout(
    "schedule's rows",
    {
        "task": "task taskid",
        "resource": "resource resourceid person",
        "start": "start starthour",
        "finish": "finish finishhour end",
        "task name": "taskname",
        "resource name": "resourcename",
    },
    ["task", "resource", "start"],
)
_QUOTED = r'"(?:[^"]|"")*"'
_ITEM = re.compile(rf"\s*(?:{_QUOTED})?[^;,\n]*")
_SKILL = re.compile(rf"\s*({_QUOTED}|[^:]+?)\s*(?::\s*([^\s:]*)|$)")
_TOTAL = re.compile(r"(?i)((grand |sub-?)?totals?|sum(a|me)?|gesamt|razem|итого|合[计計]):?")
_NOTHING = {"-", "–", "—", "none", "n/a"}


def read_project(tasks: Sheet, resources: Sheet) -> tuple[list[Task], list[Resource]]:
    rows = _without_totals(tasks.records(TASKS), "hours")
    ids = {" ".join(row["id"].split()).casefold() for row in rows}
    work = [
        Task(
            r["id"],
            r.hours("hours"),
            _skills(r),
            _predecessors(r, ids),
            name=r["name"],
            origin=r.origin,
        )
        for r in rows
    ]
    staff = [
        Resource(r["id"], r.money("salary"), _skills(r), name=r["name"], origin=r.origin)
        for r in _without_totals(resources.records(RESOURCES), "salary")
    ]
    return work, staff


def read_schedule(sheet: Sheet) -> list[Entry]:
    return [
        Entry(
            r["task"],
            r["resource"],
            r.hours("start"),
            r.hours("finish") if r["finish"] else None,
            r.origin,
        )
        for r in sheet.records(SCHEDULE)
    ]


def _without_totals(rows: list[Record], column: str) -> list[Record]:
    """A row that is called a total is left out if it is the sum of all above it, or of those since
    the last total. Either way the user is told.
    """
    figure = Record.hours if column == "hours" else Record.money
    kept: list[Record] = []
    sums: list[Any] = [0]  # of the first so many kept rows
    since = 0
    for row in rows:
        if not _TOTAL.fullmatch(row["id"] or row["name"]) or row["skills"] or row["predecessors"]:
            kept.append(row)
            continue
        for each in kept[len(sums) - 1 :]:
            sums.append(sums[-1] + figure(each, column))
        if not row[column] or (kept and figure(row, column) in (sums[-1], sums[-1] - sums[since])):
            notify(f"{row.origin}: a row of totals is ignored")
            since = len(kept)
        else:
            notify(f"{row.origin}: {quoted(row['id'])} is no sum, so it is read like other rows")
            kept.append(row)
    return kept


def _items(cell: str) -> list[str]:
    return [item.strip() for item in _ITEM.findall(cell) if item.strip()]


def _unquoted(item: str) -> str:
    return item[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, item) else item


def _skills(row: Record) -> dict[str, int]:
    cell = "" if row["skills"].casefold() in _NOTHING else row["skills"]
    pairs = [
        pair
        for item in _items(cell.replace("\uff1a", ":") if '"' not in cell else cell)
        for pair in _pairs(item, row)
    ]
    if row["level"] and pairs:
        if len(pairs) > 1 or pairs[0][1]:
            raise refusal(
                row.origin, "a level column suits one skill a row: write 'skill: level' instead"
            )
        pairs = [(pairs[0][0], row["level"])]
    skills = {name: whole(level or "0", "level", row.origin) for name, level in pairs}
    if len(skills) < len(pairs):
        raise refusal(row.origin, f"a skill is listed twice in {quoted(cell)}")
    return skills


def _pairs(item: str, row: Record) -> Iterable[tuple[str, str]]:
    at = 0
    while at < len(item):
        if not (found := _SKILL.match(item, at)) or found[2] == "":
            raise refusal(row.origin, f"expected a skill such as 'Python: 2', not {quoted(item)}")
        at = found.end()
        yield _unquoted(found[1]), found[2] or ""


def _predecessors(row: Record, ids: set[str]) -> list[str]:
    """Spaces separate IDs too, where the whole is no ID and each word is one."""
    before = []
    for item in map(_unquoted, _items(row["predecessors"])):
        words = item.casefold().split()
        if " ".join(words) in ids:
            before.append(item)
        elif item.casefold() not in _NOTHING:
            before += item.split() if ids.issuperset(words) else [item]
    return before


def _listed(name: str) -> str:
    special = re.search('[;,:"\uff1a]', name) or name.casefold() in _NOTHING
    return '"{}"'.format(name.replace('"', '""')) if special else name


def _skill_cell(skills: Mapping[str, int]) -> str:
    return "; ".join(f"{_listed(name)}: {level}" for name, level in skills.items())


def project_tables(project: Project) -> dict[str, Table]:
    tasks = [
        [t.id, t.name, t.hours, _skill_cell(t.skills), "; ".join(map(_listed, t.predecessors))]
        for t in project.tasks
    ]
    resources = [
        [r.id, r.name, Decimal(r.salary), _skill_cell(r.skills)] for r in project.resources
    ]
    return {
        "tasks": _named([["id", "name", "hours", "skills", "predecessors"], *tasks], [1]),
        "resources": _named([["id", "name", "salary", "skills"], *resources], [1]),
    }


def schedule_table(schedule: Schedule) -> Table:
    tasks = {task.id: task.name for task in schedule.project.tasks}
    staff = {resource.id: resource.name for resource in schedule.project.resources}
    rows = [[*row, tasks[row.task], staff[row.resource]] for row in schedule]
    return _named([list(SCHEDULE.headings), *rows], [4, 5])


def _named(table: Table, names: list[int]) -> Table:
    """The table without those columns of names that are empty."""
    empty = [column for column in names if not any(row[column] for row in table[1:])]
    return [[cell for column, cell in enumerate(row) if column not in empty] for row in table]
