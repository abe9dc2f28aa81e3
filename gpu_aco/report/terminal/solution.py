"""Prints the result of `solve` as text or as JSON."""

import textwrap
from shutil import get_terminal_size

from gpu_aco.formats.json_file import schedule_record
from gpu_aco.model.hours import hours_of, hours_text
from gpu_aco.model.rows import label_of
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.report import wording
from gpu_aco.report.console import Column, say, show_table
from gpu_aco.report.file_dates import against_the_file
from gpu_aco.schedule.bars import Bar, bars_of, names_of_people
from gpu_aco.solver.solution import Solution

_KEYS = (
    "duration cost lower_bound optimal minimised value bound gap backend interrupted bound_by "
    "lateness_bound"
)


def record(solution: Solution) -> dict[str, object]:
    return {key: getattr(solution, key) for key in _KEYS.split()} | {
        "ignored": solution.schedule.project.ignored,
        "notes": against_the_file(solution.schedule),
        "bottleneck": wording.bottleneck(solution.schedule),
        "moved": [move._asdict() for move in solution.moved],
        **schedule_record(solution.schedule),
    }


def show(solution: Solution, *, replanned: bool, exact: bool | None) -> None:
    project = solution.schedule.project
    bars = [bar for bar in bars_of(solution.schedule) if bar.is_planned]
    bars.sort(key=lambda bar: bar.start)
    if bars:
        show_table(_columns(project, bars))
    if replanned:
        say(f"\nMoved: {len(solution.moved)} of {len(bars)} tasks.")
        labels = {task.id: label_of(task) for task in project.tasks}
        for task, change in wording.moves(solution).items():
            say(f"- {labels[task]}: {change}")
    say(f"\n{project.name}: {wording.headline(solution.schedule)}")
    _say_wrapped(against_the_file(solution.schedule))
    for bar in bars:
        if bar.late:
            say(f"Late by {hours_text(hours_of(bar.late))} hours: {label_of(bar.task)}")
    lines = [*wording.verdict(solution), wording.bottleneck(solution.schedule)]
    _say_wrapped(lines)
    say("\n".join([*wording.ignored(project), wording.proof(solution)]))
    if not solution.optimal:
        say(wording.how_to_prove(exact))
    ending = " before Ctrl-C" * solution.interrupted
    say(f"Found on the {solution.backend} backend{ending}, and verified.")


def _say_wrapped(sentences: list[str]) -> None:
    for sentence in filter(None, sentences):
        say(textwrap.fill(sentence, get_terminal_size().columns, break_on_hyphens=False))


def _columns(project: Project, bars: list[Bar]) -> list[Column]:
    expansion, names = expansion_of(project), names_of_people(project)
    dated = project.calendar.start is not None
    teams = [", ".join(bar.people(names)) or "-" for bar in bars]
    columns = [
        Column("task", [label_of(bar.task) for bar in bars], text=True),
        Column("resource", teams, text=True),
        Column("start", [hours_text(hours_of(bar.start)) for bar in bars], spare=dated),
        Column("finish", [hours_text(hours_of(bar.finish)) for bar in bars], spare=dated),
    ]
    if dated:
        firsts, lasts = zip(*(bar.days(expansion.dates) for bar in bars), strict=True)
        columns.append(Column("starts on", list(map(str, firsts))))
        columns.append(Column("ends on", list(map(str, lasts))))
    return columns
