"""Reads and writes iMOPSE's `.def` projects. Even official headers miscount, so rows decide."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.output import note_other_columns, write_text
from gpu_aco.formats.text import hours_in, number, read_text, whole
from gpu_aco.model import limits
from gpu_aco.model.calendar import Calendar
from gpu_aco.model.errors import InputError, listing, notify, quoted, refusal
from gpu_aco.model.rows import Resource, Task, plain_task
from gpu_aco.project.project import Project, expansion_of, with_staffed_milestones

_HEADING = re.compile(r"(resource|task)[ _]?id\b(.*)", re.IGNORECASE)
_COLUMNS = {
    "resource": ("Salary, Skills", r"salary skills?"),
    "task": ("Duration, Skill, Predecessor IDs", r"duration skills?( predecessors?( ?ids?)?)?"),
}
_COUNT = re.compile(r"(resource|task)s\s*:\s*(\d{1,9})", re.IGNORECASE)
# Rows as iMOPSE's own tools write them, which are read by a short cut.
_USUAL_TASK = re.compile(
    r"\s*(\d{1,9})\s+(\d{1,5})\s+(Q\d{1,9}): (\d{1,5})((?:\s+\d{1,9})*)\s*", re.ASCII
)
_USUAL_RESOURCE = re.compile(
    r"\s*(\d{1,9})\s+(\d{1,5}\.\d\d?)((?:\s+Q\d{1,9}: \d{1,5})*)\s*", re.ASCII
)
_RULE = "=" * 58


def read_project(path: Path, options: Options) -> Draft:
    tasks: list[Task] = []
    resources: list[Resource] = []
    declared: dict[str, tuple[int, str]] = {}
    section, seen, source = "", set(), str(path)
    for index, raw in enumerate(read_text(path, options.encoding).split("\n"), 1):
        origin = f"{source}, line {index}"
        if (
            section == "task"
            and len(tasks) < limits.TASKS
            and (usual := _USUAL_TASK.fullmatch(raw))
        ):
            name, hours, skill, level, before = usual.groups()
            tasks.append(plain_task(name, int(hours), {skill: int(level)}, before.split(), origin))
            continue
        line = " ".join(raw.replace(";", " ").replace('"', " ").split())
        if not line.strip("=-, ") or line.startswith("#"):
            continue
        if heading := _HEADING.match(line):
            section = heading[1].lower()
            seen.add(section)
            _check_columns(heading[2].strip(), section, origin)
        elif count := _COUNT.fullmatch(line):
            declared[count[1].lower()] = int(count[2]), origin
        elif section == "resource":
            resources.append(_resource(line, origin))
        elif section == "task":
            tasks.append(_task(line, origin))
        if len(tasks) > limits.TASKS or len(resources) > limits.RESOURCES:
            return Draft(tasks, resources)  # enough for the project to refuse
    for kind, rows in (("resource", resources), ("task", tasks)):
        if kind not in seen:
            raise InputError(f"{path}: not a .def project: no line starts with {kind.title()}ID")
        promised, origin = declared.get(kind, (0, ""))
        if len(rows) < promised:
            notify(f"{origin}: declares {promised} {kind}s, but the file holds {len(rows)}")
    return Draft(tasks, resources)


def _check_columns(headings: str, section: str, origin: str) -> None:
    wanted, pattern = _COLUMNS[section]
    known = re.match(pattern + r"\b", headings, re.IGNORECASE)
    if not known or known.end() < len(headings):
        other = headings[known.end() if known else 0 :].strip()
        raise refusal(origin, f"expected the columns {wanted}, not {quoted(other)}")


def _fields(line: str, origin: str, second: str) -> tuple[str, str, dict[str, int], list[str]]:
    """A row's ID, its number, its skills, and whatever follows them."""
    name, *words = line.replace(" :", ":").replace(": ", ":").split()
    if not words or ":" in name or ":" in words[0]:
        raise refusal(origin, f"expected an ID and a {second}, not {quoted(line)}")
    skills: dict[str, int] = {}
    rest: list[str] = []
    for word in words[1:]:
        skill, colon, level = word.partition(":")
        if not colon:
            rest.append(word)
        elif rest:
            cause = (
                f"{quoted(rest[0])} stands between the {second} and a skill, and is no predecessor"
            )
            raise refusal(origin, cause)
        elif skill.upper() in skills:
            raise refusal(origin, f"skill {skill} is listed twice")
        else:
            skills[skill.upper()] = whole(level.rstrip(","), "level", origin)
    return name, words[0], skills, rest


def _resource(line: str, origin: str) -> Resource:
    if usual := _USUAL_RESOURCE.fullmatch(line):
        words = usual[3].replace(":", "").split()
        skills = dict(zip(words[::2], map(int, words[1::2]), strict=True))
        if 2 * len(skills) == len(words):
            return Resource(usual[1], usual[2], skills, origin=origin)
    name, salary, skills, rest = _fields(line, origin, "salary")
    if rest:
        raise refusal(origin, f"expected a skill such as 'Q1: 2', not {quoted(rest[0])}")
    return Resource(name, number(salary, "salary", origin), skills, origin=origin)


def _task(line: str, origin: str) -> Task:
    name, hours, skills, rest = _fields(line, origin, "duration")
    if not skills:
        raise refusal(origin, f"task {name} needs a skill such as 'Q1: 2'")
    before = " ".join(rest).replace(",", " ").split()
    return Task(name, hours_in(hours, "duration", origin), skills, before, origin=origin)


def write_project(project: Project, path: Path) -> None:
    """A project with other rules is refused: without them it would be another problem."""
    project = with_staffed_milestones(project)
    if features := expansion_of(project).features:
        raise InputError(f"{path}: .def cannot hold {listing(features)}: write .json or .xlsx")
    if project.calendar != Calendar():
        notify(".def has no calendar, so that is lost")
    note_other_columns(project, path)
    write_text(path, render(project))


def render(project: Project) -> str:
    """The project as iMOPSE's tools read it, with a notice of all that this loses."""
    tasks, resources = project.tasks, project.resources
    rows: list[Task | Resource] = [*resources, *tasks]
    lost: list[str] = ["names"] if any(row.name for row in rows) else []
    task_ids = _plain([task.id for task in tasks], "", "task IDs", lost)
    resource_ids = _plain([resource.id for resource in resources], "", "resource IDs", lost)
    skills = _plain(list({s: 0 for row in rows for s in row.skills}), "Q", "skill names", lost)
    common = []
    if not all(task.skills for task in tasks):
        common = [f"Q{max((int(s[1:]) for s in skills.values()), default=0) + 1}: 0"]
        notify(f".def needs a skill for each task, so all resources get {common[0]}")
    if lost:
        notify(f".def holds only numbers, so these are lost: {listing(lost)}")

    def cells(held: Mapping[str, int]) -> list[str]:
        return [f"{skills[skill]}: {level}" for skill, level in held.items()]

    lines: list[Iterable[object]] = [
        [_RULE],
        ["General characteristics:"],
        [f"Tasks: {len(tasks)}"],
        [f"Resources: {len(resources)}"],
        [f"Precedence relations: {sum(len(task.predecessors) for task in tasks)}"],
        [f"Number of skill types: {len(skills) + len(common)}"],
        [_RULE],
        ["ResourceID", "Salary", "Skills"],
        *([resource_ids[r.id], r.salary or 0, *cells(r.skills), *common] for r in resources),
        [_RULE],
        ["TaskID", "Duration", "Skill", "Predecessor IDs"],
        *(
            [
                task_ids[t.id],
                t.hours,
                *(cells(t.skills) or common),
                *(task_ids[str(name)] for name in t.predecessors),
            ]
            for t in tasks
        ),
        [_RULE],
    ]
    return "".join("\t".join(map(str, line)) + "\n" for line in lines)


def _plain(names: Sequence[str], prefix: str, what: str, lost: list[str]) -> dict[str, str]:
    """The names as they are if all are a prefix and a number; otherwise numbered afresh."""
    if all(re.fullmatch(prefix + "[0-9]+", name) for name in names):
        return {name: name for name in names}
    lost.append(f"{what} (numbered in row order)")
    return {name: f"{prefix}{index}" for index, name in enumerate(names, 0 if prefix else 1)}
