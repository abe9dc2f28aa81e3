"""MSLIB's `.msrcp`, in its basic version. The values in its header are passed over."""

import re
from dataclasses import replace
from pathlib import Path

from gpu_aco.formats.benchmarks.common import Activity, Numbers, draft
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.text import read_text
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, listing, notify

_HEADING = re.compile(r"\W*\*\s*(.*?)\s*\*")
_BASIC = ("project module", "workforce module", "skill requirements module")


def read_project(path: Path, options: Options) -> Draft:
    modules: dict[str, list[tuple[int, str]]] = {}
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(read_text(path, options.encoding).split("\n"), 1):
        if heading := _HEADING.match(line):
            lines = modules[" ".join(heading[1].lower().split())] = []
        elif line.strip():
            lines.append((number, line))
    if missing := [name for name in _BASIC if name not in modules]:
        raise InputError(f"{path}: not an MSLIB project: the {missing[0]} is missing")
    project, workforce, requirements = (modules.pop(name) for name in _BASIC)
    sizes = Numbers(path, project[:1])
    tasks = sizes.take("the number of tasks", limits.TASKS)
    heads = sizes.take("the number of people", limits.RESOURCES)
    skills = sizes.take("the number of skills", limits.SKILLS)
    # Lines of one number, the deadlines, lie between the sizes and the tasks.
    first = next((i for i, (_, line) in enumerate(project) if i and len(line.split()) > 1), 1)
    rows, held, needs = (Numbers(path, each) for each in (project[first:], workforce, requirements))
    activities = []
    for _ in range(tasks):
        hours = rows.take("a duration")
        after = rows.several(rows.take("a number of successors", tasks), "a successor")
        activities.append(
            Activity(hours, needs.several(skills, "a head count"), after, rows.origin)
        )
    people = [
        (list(map(bool, held.several(skills, "a skill", 1))), held.origin) for _ in range(heads)
    ]
    for rest in (rows, held, needs):
        rest.end("those that the project module counts")
    if modules:
        notify(f"{path}: read in the basic version, which ignores the {listing(list(modules))}")
    return replace(draft(activities, people), ignored=[f"the {name}" for name in modules])
