"""Projects with calendars and links: the step from the paper's problem, and large ones."""

import json
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import Setup, command, projects, prose, table
from gpu_aco import Project, generate, solve, write

TITLE = "Real projects"
_FAR_OFF = 100_000  # an hour that no plan reaches
_STRETCH = 5
_RULES = "teams,part-time,absences,lags,fractions"


def measure(setup: Setup) -> Iterator[str]:
    seconds, gaps = setup.amount(3, 1), []
    for project in projects(setup.d36):
        bound = solve(project, time_limit=0.3, exact=False).lower_bound
        gaps.append(
            solve(_with_a_harmless_rule(project), time_limit=seconds, exact=False).duration / bound
            - 1
        )
    yield prose(f"""One absence, long after the end, sends a project of the paper's kind to the
        search under all the rules. With {seconds} s and no extra, `d36` then ends
        {np.mean(gaps):.2%} above its bounds on average, and {max(gaps):.2%} at worst.""")
    yield prose(f"""Generated projects for 100 people, with `--rules {_RULES}` and hours ×
    {_STRETCH}, as whole processes of `solve --json`. The first plan is what `--time-limit 0.001`
    gives, with reading, bounds, the check and the output.""")
    rows = [_large(tasks, setup.amount(5, 1)) for tasks in setup.amount([2000, 20_000], [2000])]
    header = [
        "tasks",
        "first plan, s",
        "MB",
        "its hours",
        f"after {setup.amount(5, 1)} s",
        "bound",
    ]
    yield table(header, rows)


def _with_a_harmless_rule(project: Project) -> Project:
    first, *others = project.resources
    return replace(project, resources=[replace(first, away=[(_FAR_OFF, _FAR_OFF + 8)]), *others])


def _large(tasks: int, seconds: float) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        write(
            _stretched(generate(tasks, 100, 2 * tasks, rules=_RULES)),
            path := Path(folder, "project.json"),
        )
        first, later = (
            command("solve", path, "--time-limit", limit, "--json", tries=tries)
            for limit, tries in ((0.001, 2), (seconds, 1))
        )
    found = [json.loads(run.output) for run in (first, later)]
    hours = [found[0]["duration"], found[1]["duration"], found[1]["lower_bound"]]
    megabytes = max(first.megabytes, later.megabytes)
    return [f"{tasks:,}", f"{first.seconds:.2f}", f"{megabytes:.0f}", *(f"{h:,.0f}" for h in hours)]


def _stretched(project: Project) -> Project:
    """With tasks five times as long, so that 2,000 of them take 100 people about two years."""

    def longer(hours: float) -> float:
        return _STRETCH * hours

    tasks = [replace(task, hours=longer(task.hours)) for task in project.tasks]
    staff = [
        replace(
            each, away=[(longer(begin), longer(begin) + end - begin) for begin, end in each.away]
        )
        for each in project.resources
    ]
    return replace(project, tasks=tasks, resources=staff)
