"""The tables of a plan's workbook that are for people to read."""

from decimal import Decimal
from typing import Any

from gpu_aco.formats.sheets.writing import Table
from gpu_aco.model.hours import hours_of
from gpu_aco.project.project import expansion_of
from gpu_aco.schedule.bars import bars_of, names_of_people
from gpu_aco.schedule.phrases import Phrases
from gpu_aco.schedule.schedule import Schedule

OVERVIEW, LOAD = "overview", "load"


class Money(Decimal):
    """A figure that a workbook shows with its currency."""


def overview_table(schedule: Schedule) -> Table:
    """A row for each task, under its summary."""
    project, expansion = schedule.project, expansion_of(schedule.project)
    names, unit = names_of_people(project), (phrases := Phrases(project)).unit
    ends = ["Starts", "Ends"] if project.calendar.start else ["Start hour", "Finish hour"]
    header = ["ID", "Task", "People", *ends, f"Length ({unit})", f"Slack ({unit})", "Waits for"]
    header += [f"Late ({unit})"] * bool(schedule.late) + ["Cost"] * expansion.priced
    rows: Table = [header]
    for bar in bars_of(schedule):
        name, is_done = bar.task.id, not (bar.is_planned or bar.is_summary)
        row: list[Any] = [
            name,
            "  " * bar.depth + bar.name,
            "done" if is_done else ", ".join(bar.people(names)),
        ]
        if is_done:
            row += [bar.task.started or "", bar.task.finished or ""]
        elif project.calendar.start:
            row += bar.days(expansion.dates)
        else:
            row += [round(hours_of(minute), 2) for minute in (bar.start, bar.finish)]
        if bar.is_planned:
            row += map(phrases.in_unit, (hours_of(bar.minutes), schedule.slack[name]))
            row.append(phrases.cause(schedule.waits_for[name]))
            row += [phrases.in_unit(hours_of(bar.late)) or ""] * bool(schedule.late)
            row += [Money(f"{bar.cost:.2f}")] * expansion.priced
        rows.append(row + [""] * (len(header) - len(row)))
    return rows


def load_table(schedule: Schedule) -> Table:
    project = schedule.project
    names = dict(zip(expansion_of(project).staff.ids, names_of_people(project), strict=True))
    return [
        ["Person", "Week", "Hours planned", "Hours available"],
        *(
            [names[w.resource], w.starts_on or w.week, round(w.planned, 2), round(w.available, 2)]
            for w in schedule.load
        ),
    ]
