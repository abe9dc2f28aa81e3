"""The page of a front."""

from gpu_aco.model.errors import money
from gpu_aco.model.hours import hours_text
from gpu_aco.report.pages import schedules
from gpu_aco.report.pages.page import page
from gpu_aco.report.tables.text import html
from gpu_aco.report.terminal.front import HYPERVOLUME, highlights
from gpu_aco.solver.front.front import Front

_POINTS = '<div id="front"></div><p class="note">Click a point to see its schedule.</p>'


def front_page(front: Front) -> str:
    first, last = front.points[0], front.points[-1]
    facts = {
        "schedules": f"{len(front.points):,}",
        f"hours at the shortest (bound {hours_text(front.lower_bound)})": hours_text(
            first.duration
        ),
        "least cost": money(last.cost),
        "hypervolume": f"{front.hypervolume:.5f}",
    }
    sections = {
        "Duration against cost": _POINTS,
        "Schedule": schedules.CHART,
        "Summary": f'{html(highlights(front))}<p class="note">Hypervolume is {HYPERVOLUME}.</p>',
    }
    scripts = schedules.scripts(
        [(f"{hours_text(point.duration)} hours", point.schedule) for point in front.points],
        bounds=[point.cost_bound for point in front.points],
        first=front.points.index(front.knee),
    )
    return page(front.project.name, facts, sections, scripts)
