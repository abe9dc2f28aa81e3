"""The page of one plan, for the people who will carry it out and defend it."""

from collections.abc import Iterable
from html import escape

from gpu_aco.model.hours import hours_of, hours_text, minutes_of
from gpu_aco.model.rows import label_of
from gpu_aco.project.project import expansion_of
from gpu_aco.report import wording
from gpu_aco.report.file_dates import against_the_file
from gpu_aco.report.pages.page import asset, page, with_data
from gpu_aco.report.pages.plan_charts import PlanCharts
from gpu_aco.report.tables.text import html
from gpu_aco.schedule.dated import first_and_last_day
from gpu_aco.schedule.phrases import Phrases, day
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.solver.solution import Solution
from gpu_aco.study.statistics.table import Table

_TASK_KEY = """<p class="note key"><i class="work"></i>task <i class="critical"></i>critical: no
slack <i class="slack"></i>slack <i class="wait"></i>wait <i class="done"></i>done <i
class="old"></i>before <i class="status"></i>status date <i class="old-end"></i>old end
&nbsp;◆ milestone &nbsp;<span class="late">▼</span> due &nbsp;<span
class="late">red</span>: late. <span class="screen">Click a task for its links and its
reason.</span></p>"""
_PERSON_KEY = '<p class="note">Hatched: away.</p>'
_LOAD_KEY = """<p class="note">Hours planned, over the hours available. The darker, the fuller;
hatched: away all week.</p>"""


def plan_page(schedule: Schedule, solution: Solution | None = None) -> str:
    project, charts = schedule.project, PlanCharts(schedule, solution)
    lines = [
        *(wording.verdict(solution) if solution else ()),
        wording.bottleneck(schedule),
        *against_the_file(schedule),
        *wording.ignored(project),
    ]
    summary = "".join(f"<p>{escape(line)}</p>" for line in lines if line)
    if solution:
        proof = escape(wording.proof(solution))
        summary += f"<details><summary>In the solver's terms</summary>{proof}</details>"
    sections = {
        "In short": summary,
        "Late tasks": _late_tasks(schedule, charts),
        "What moved": _moves(solution) if solution else "",
        "By task": _TASK_KEY + _controls(charts) + charts.by_task(),
        "Load by week": _LOAD_KEY + charts.load() if schedule.load else "",
        "By person": _PERSON_KEY + charts.by_person() if project.resources else "",
    }
    script = with_data("plan.js", charts.data())
    return page(
        project.name, _facts(schedule, solution, charts), sections, script, asset("plan.css")
    )


def _facts(schedule: Schedule, solution: Solution | None, charts: PlanCharts) -> dict[str, str]:
    expansion, facts = expansion_of(schedule.project), {}
    if schedule.project.calendar.start:
        facts["starts"], facts["ends"] = map(day, first_and_last_day(schedule))
    if solution and solution.old_duration is not None:
        facts["old end"] = charts.ending(minutes_of(solution.old_duration))
    if expansion.dates.status:
        facts["status date"] = charts.beginning(expansion.dates.status)
    facts["working days"] = hours_text(round(schedule.duration / expansion.calendar.hours_a_day, 1))
    facts["hours"] = hours_text(schedule.duration)
    if expansion.priced:
        name = "cost of what is left" if "progress" in expansion.features else "cost"
        facts[name] = Phrases(schedule.project).money(schedule.cost)
    if "due dates" in expansion.features:
        facts["late tasks"] = f"{len(schedule.late):,}"
    return facts


def _late_tasks(schedule: Schedule, charts: PlanCharts) -> str:
    length = Phrases(schedule.project).length
    rows = (
        (
            label_of(b.task),
            charts.ending(b.finish - b.late),
            charts.ending(b.finish),
            length(hours_of(b.late)),
        )
        for b in charts.bars
        if b.late
    )
    return _listed(["task", "due", "ends", "late by"], rows)


def _moves(solution: Solution) -> str:
    labels = {task.id: label_of(task) for task in solution.schedule.project.tasks}
    rows = [(labels[task], change) for task, change in wording.moves(solution).items()]
    rows += [(f"{entry.task} {entry.name}", "is gone") for entry in solution.dropped]
    return _listed(["task", "change"], rows) or "<p>Nothing.</p>" * (
        solution.old_duration is not None
    )


def _listed(columns: list[str], rows: Iterable[tuple[str, ...]], most_open: int = 12) -> str:
    """A long list starts folded, so that the chart stays near the top."""
    if not (found := list(rows)):
        return ""
    table = html(Table("", "", dict.fromkeys(columns, ""), list(found)))
    if len(found) <= most_open:
        return table
    return f"<details><summary>{len(found):,} tasks</summary>{table}</details>"


def _controls(charts: PlanCharts) -> str:
    people = "".join(
        f'<option value="{at}">{escape(name)}</option>' for at, name in enumerate(charts.names)
    )
    zooms = "".join(
        f'<button data-zoom="{name.lower()}">{name}</button>'
        for name in ("Fit", "Month", "Week", "Day")
    )
    return (
        '<div id="controls" hidden><input id="search" type="search" placeholder="Search" '
        'aria-label="Search the tasks"><select id="person" aria-label="Filter by person">'
        f'<option value="">Everyone</option>{people}</select><label><input id="critical" '
        'type="checkbox"> critical</label><button id="fold">Fold all</button>'
        f'<span role="group" aria-label="Zoom">{zooms}</span><output id="count"></output></div>'
    )
