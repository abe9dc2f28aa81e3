"""Self-contained HTML pages. Plotly draws the charts that answer to the pointer."""

import base64
import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

from gpu_aco.model.errors import money
from gpu_aco.model.project import Project, problem_of
from gpu_aco.model.schedule import HOURS_PER_DAY, Schedule
from gpu_aco.report import tables as table_output
from gpu_aco.report.plots import figures as plots
from gpu_aco.report.plots import study as study_plots
from gpu_aco.report.terminal.front import HYPERVOLUME, highlights
from gpu_aco.solver.tradeoff import Front
from gpu_aco.study.results import Study, reader_of
from gpu_aco.study.series import grouped
from gpu_aco.study.statistics.table import Table
from gpu_aco.version import __version__

_HERE = Path(__file__).parent
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)
_GANTT_CELLS = 300_000  # tasks in all of a study's charts
_GANTT = """<p><select id="choice" aria-label="Schedule"></select> <b id="caption"></b></p>
<div id="gantt"></div><p class="note">Orange marks the critical chain. Point at a bar for details,
drag to zoom, and double-click to zoom out.</p>"""
_FRONT = '<div id="front"></div><p class="note">Click a point to see its schedule.</p>'


def schedule_page(schedule: Schedule) -> str:
    columns = {"task": "", "resource": "", "start": "d", "finish": "d"}
    table = Table("schedule", "Tasks by start", columns, list(schedule))
    days = schedule.duration / HOURS_PER_DAY
    facts = {"hours": f"{schedule.duration:,}", "days": f"{days:.1f}", "cost": money(schedule.cost)}
    return _page(
        schedule.project.name,
        facts,
        {"Schedule": _GANTT + table_output.html(table)},
        [("", schedule)],
    )


def front_page(front: Front) -> str:
    first, last = front.points[0], front.points[-1]
    facts = {
        "schedules": f"{len(front.points):,}",
        f"hours at the shortest (bound {front.lower_bound})": f"{first.duration:,}",
        "least cost": money(last.cost),
        "hypervolume": f"{front.hypervolume:.5f}",
    }
    sections = {
        "Duration against cost": _FRONT,
        "Schedule": _GANTT,
        "Summary": table_output.html(highlights(front))
        + f'<p class="note">Hypervolume is {HYPERVOLUME}.</p>',
    }
    schedules = [(f"{point.duration} hours", point.schedule) for point in front.points]
    bounds = [point.cost_bound for point in front.points]
    return _page(
        front.project.name,
        facts,
        sections,
        schedules,
        bounds=bounds,
        first=front.points.index(front.knee),
    )


def study_page(study: Study) -> str:
    from gpu_aco.study.statistics.comparison import tables

    reader = reader_of(study)
    series = reader.series
    found = [table_output.html(table) for table in tables(study) if table.rows]
    proven = sum(each.summary()["optimal"] for each in series)
    facts = {
        "instances": f"{len({each.instance for each in series}):,}",
        "methods": f"{len({each.label for each in series}):,}",
        "runs": f"{sum(len(each.runs) for each in series):,}",
        "best runs proven optimal": f"{proven:,} of {len(series):,}",
    }
    schedules, cells = [], 0
    for own in grouped(series, lambda each: f"{each.instance} {each.key['mode']}").values():
        best = min(own, key=lambda each: each.best[["objective", "duration", "cost"]].item())
        if cells < _GANTT_CELLS:
            schedules.append(
                (f"{best.instance}: {best.label}", reader.schedule(best, best.best["repeat"]))
            )
            cells += len(schedules[-1][1].starts)
    sections = {
        "Summary": "".join(found[:2]),
        "Gaps to the bounds": _picture(study_plots.plot_gaps(study)),
        "Distributions by method": _picture(study_plots.plot_distributions(study)),
        "Convergence": _picture(study_plots.plot_convergence(study)),
        "Best schedules": _GANTT,
        "Statistics": "".join(found[2:]),
    }
    return _page("Study", facts, sections, schedules)


def _picture(figure: Any) -> str:
    data = base64.b64encode(plots.svg(figure).encode()).decode()
    return (
        f'<img alt="{escape(figure.axes[0].get_xlabel())}" src="data:image/svg+xml;base64,{data}">'
    )


def _project(project: Project) -> dict[str, Any]:
    return {
        "tasks": [[task.id, task.name, task.hours] for task in project.tasks],
        "before": problem_of(project).predecessors,
        "resources": [resource.name or resource.id for resource in project.resources],
    }


def _page(
    title: str,
    facts: dict[str, str],
    sections: dict[str, str],
    schedules: Sequence[tuple[str, Schedule]],
    **more: Any,
) -> str:
    from plotly.offline import get_plotlyjs

    projects = {schedule.project.name: schedule.project for _, schedule in schedules}
    positions = {name: index for index, name in enumerate(projects)}
    data = more | {
        "colours": {
            "task": plots.TASK,
            "critical": plots.CRITICAL,
            "front": plots.BLUE,
            "bound": plots.ORANGE,
        },
        "projects": list(map(_project, projects.values())),
        "schedules": [
            {
                "label": label,
                "project": positions[schedule.project.name],
                "duration": schedule.duration,
                "cost": schedule.cost,
                "assignment": schedule.assignment.tolist(),
                "starts": schedule.starts.tolist(),
                "critical": schedule.critical_chain(),
            }
            for label, schedule in schedules
        ],
    }
    payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    cards = "".join(
        f"<div><b>{escape(value)}</b>{escape(name)}</div>" for name, value in facts.items()
    )
    body = "".join(
        f"<section><h2>{heading}</h2>{content}</section>\n" for heading, content in sections.items()
    )
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,"><title>{escape(title)}</title>
<style>{(_HERE / "page.css").read_text("utf-8")}</style></head>
<body><h1>{escape(title)}</h1><div class="facts">{cards}</div>
{body}<p class="note">Made by gpu-aco {__version__}. Every schedule passed an independent check.</p>
<script type="application/json" id="data">{payload}</script>
<script>{get_plotlyjs()}</script>
<script>{(_HERE / "page.js").read_text("utf-8")}</script></body></html>
"""
