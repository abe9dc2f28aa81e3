"""Words what both the terminal and the pages say of a plan."""

from datetime import date

from gpu_aco.model.calendar import WEEKDAYS
from gpu_aco.model.errors import listing, money, percent
from gpu_aco.model.hours import hours_text
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.dated import first_and_last_day
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.solver.exact.prover import INSTALL, is_installed
from gpu_aco.solver.solution import EXACT, Solution

_MOST_IGNORED = 8


def day(when: date) -> str:
    return f"{WEEKDAYS[when.weekday()]} {when}"


def headline(schedule: Schedule) -> str:
    """Its length, and as far as it has them its dates and its cost."""
    project, expansion, hours = schedule.project, expansion_of(schedule.project), schedule.duration
    text = f"{hours_text(hours)} hours ({hours / project.calendar.hours_a_day:.1f} days)"
    if project.calendar.start:
        first, last = first_and_last_day(schedule)
        text += f", {day(first)} to {day(last)}"
    return text + f", cost {money(schedule.cost)}" * expansion.priced


def quality(solution: Solution) -> list[str]:
    """Sentences on how good it is proven to be."""
    bound = {
        "duration": f"duration: {hours_text(solution.bound)} hours",
        "cost": f"cost: {money(solution.bound)}",
        "weighted": f"the objective ({solution.value:.6f}): {solution.bound:.6f}",
    }[solution.minimised]
    gap = "0%" if solution.value <= solution.bound else percent(solution.gap)
    prover = "CP-SAT" if solution.bound_by == EXACT else "the bound"
    status = f"proven optimal by {prover}" if solution.optimal else "not proven optimal"
    lines = [f"Lower bound on {bound}. Gap: {gap}, {status}."]
    if solution.lateness > solution.lateness_bound:
        least = hours_text(solution.lateness_bound)
        lines.append(f"A plan with less lateness may exist, though none has under {least} hours.")
    elif solution.lateness:
        lines.append("No plan has less lateness.")
    if solution.value > solution.bound and solution.gap:
        lines.append(f"So the plan is at most {gap} above the best, and may well be the best.")
    return lines + ignored(solution.schedule.project)


def ignored(project: Project) -> list[str]:
    return [f"This leaves out what was ignored: {listing(project.ignored, _MOST_IGNORED)}."] * bool(
        project.ignored
    )


def how_to_prove(exact: bool | None) -> str:
    """For a plan that is not proven."""
    if not is_installed():
        return f"To find out, add the exact solver: {INSTALL}."
    return "To find out, drop --no-exact." if exact is False else "A longer --time-limit may tell."
