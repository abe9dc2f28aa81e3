"""Single-mode PSPLIB: its own `.sm`, and Patterson's `.rcp`.

The `psplib` package reads these too, but it cannot say on which line a fault lies.
"""

import re
from pathlib import Path

from gpu_aco.formats.benchmarks.common import Activity, Numbers, draft, pools
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.text import read_text
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, refusal

_Lines = list[tuple[int, str]]


def read_project(path: Path, options: Options) -> Draft:
    lines = list(enumerate(read_text(path, options.encoding).split("\n"), 1))
    return _patterson(path, lines) if path.suffix.lower() == ".rcp" else _single_mode(path, lines)


def _patterson(path: Path, lines: _Lines) -> Draft:
    numbers = Numbers(path, lines)
    tasks = numbers.take("the number of tasks", limits.TASKS)
    skills = numbers.take("the number of resources", limits.SKILLS)
    people = pools(numbers.several(skills, "a capacity"), numbers.origin)
    activities = []
    for _ in range(tasks):
        hours, origin = numbers.take("a duration"), numbers.origin
        heads = numbers.several(skills, "a demand")
        after = numbers.several(numbers.take("a number of successors", tasks), "a successor")
        activities.append(Activity(hours, heads, after, origin))
    numbers.end(f"the last of the {tasks} tasks")
    return draft(activities, people)


def _single_mode(path: Path, lines: _Lines) -> Draft:
    for number, line in lines:
        if re.search(r"(?i)(nonrenewable|doubly\s+constrained)\s*:\s*0*[1-9]", line):
            raise refusal(f"{path}, line {number}", "only renewable resources are supported")
    links = _section(path, lines, "PRECEDENCE RELATIONS")
    requests = _section(path, lines, "REQUESTS/DURATIONS")
    available = _section(path, lines, "RESOURCEAVAILABILITIES")
    if len(links) != len(requests) or not available:
        raise InputError(
            f"{path}: {len(links)} jobs have links, and {len(requests)} durations; "
            "or capacities are missing"
        )
    capacities = Numbers(path, available)
    skills = len(available[0][1].split())
    people = pools(capacities.several(skills, "a capacity"), capacities.origin)
    activities = []
    for job, pair in enumerate(zip(links, requests, strict=True), 1):
        rows = linked, requested = [Numbers(path, [line]) for line in pair]
        for row in rows:
            if row.several(2, "a job's number and mode") != [job, 1]:
                raise refusal(row.origin, f"expected job {job} with a single mode")
        after = linked.several(linked.take("a number of successors", len(links)), "a successor")
        hours, heads = requested.take("a duration"), requested.several(skills, "a demand")
        for row in rows:
            row.end(f"those of job {job}")
        activities.append(Activity(hours, heads, after, requested.origin))
    return draft(activities, people)


def _section(path: Path, lines: _Lines, title: str) -> _Lines:
    """The lines of numbers between a title and the next row of stars."""
    squeezed = ["".join(line.upper().split()) for _, line in lines]
    first = next(
        (i for i, line in enumerate(squeezed) if line.startswith(title.replace(" ", ""))), None
    )
    if first is None:
        raise InputError(f"{path}: not a PSPLIB project: {title} is missing")
    last = next((i for i in range(first, len(lines)) if squeezed[i].startswith("*")), len(lines))
    return [lines[i] for i in range(first, last) if squeezed[i][:1].isdigit()]
