"""Many schedules on one page, of which the reader picks one."""

from collections.abc import Sequence
from typing import Any

from gpu_aco.model.hours import MINUTES, hours_of, minutes_of
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.report import time_axis, wording
from gpu_aco.report.pages.page import with_plotly
from gpu_aco.schedule.bars import bars_of, names_of_people, seats_of
from gpu_aco.schedule.schedule import Schedule, times_of

CHART = """<p><select id="choice" aria-label="Schedule"></select> <b id="caption"></b></p>
<div id="gantt"></div><p class="note">Orange marks the critical chain. Point at a bar for details,
drag to zoom, and double-click to zoom out.</p>"""
_MOST_MARKS = 12


def scripts(schedules: Sequence[tuple[str, Schedule]], **more: Any) -> str:
    """What fills the `CHART` with these schedules, each under its label."""
    projects = {schedule.project.name: schedule.project for _, schedule in schedules}
    positions = {name: index for index, name in enumerate(projects)}
    data = {
        "projects": list(map(_project, projects.values())),
        "schedules": [
            {"label": label, "project": positions[schedule.project.name], **_schedule(schedule)}
            for label, schedule in schedules
        ],
    }
    return with_plotly("schedules.js", data | more)


def _project(project: Project) -> dict[str, Any]:
    work, problem = expansion_of(project).work, expansion_of(project).general_problem
    hours = problem.units.all_hours(problem.hours[: len(work)]).tolist()
    return {
        "tasks": [[task.id, task.name, left] for task, left in zip(work, hours, strict=True)],
        "before": [
            [arc.other for arc in arcs if arc.other < len(work)]
            for arcs in problem.predecessors[: len(work)]
        ],
        "seats": problem.task_of_seat.tolist(),
        "resources": names_of_people(project),
    }


def _schedule(schedule: Schedule) -> dict[str, Any]:
    expansion = expansion_of(schedule.project)
    found = {
        "duration": schedule.duration,
        "cost": schedule.cost,
        "caption": wording.headline(schedule),
        "assignment": schedule.assignment.tolist(),
        "starts": schedule.starts.tolist(),
        "critical": schedule.critical_chain(),
    }
    starts, finishes = (column.tolist() for column in times_of(schedule))
    if expansion.features:
        found["finishes"] = list(map(hours_of, finishes))
    if expansion.features and expansion.general_problem.has_speeds_or_shares:
        found |= _speeds_and_shares(schedule)
    if schedule.project.calendar.start:
        marks = time_axis.marks(expansion.dates, minutes_of(schedule.duration), _MOST_MARKS)
        found["dates"] = [
            "{} to {}".format(*span) for span in map(expansion.dates.span, starts, finishes)
        ]
        found["axis"] = {
            "title": {"text": ""},
            "tickvals": [at / MINUTES for at, _ in marks],
            "ticktext": [label for _, label in marks],
        }
    return found


def _speeds_and_shares(schedule: Schedule) -> dict[str, Any]:
    """Each task's hours at its team's pace, and each seat's percent, lane and lanes."""
    expansion = expansion_of(schedule.project)
    problem = expansion.general_problem
    places = {(seat.bar.task.id, seat.person): seat[2:] for seat in seats_of(bars_of(schedule))}
    seats = zip(problem.task_of_seat.tolist(), schedule.assignment.tolist(), strict=True)
    return {
        "hours": problem.units.all_hours(problem.lengths(schedule.assignment)).tolist(),
        "lanes": [places[expansion.work[task].id, person] for task, person in seats],
    }
