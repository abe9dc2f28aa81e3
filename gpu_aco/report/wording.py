"""Words what both the terminal and the pages say of a plan."""

import math

from gpu_aco.model.errors import listing, money, percent
from gpu_aco.model.hours import hours_text, minutes_of
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.bars import names_of_people
from gpu_aco.schedule.dated import first_and_last_day
from gpu_aco.schedule.explanation.bottleneck import what_limits_the_end
from gpu_aco.schedule.phrases import Phrases, day
from gpu_aco.schedule.schedule import Schedule, timetable_of
from gpu_aco.solver.exact.prover import INSTALL, is_installed
from gpu_aco.solver.solution import EXACT, Solution

_MOST_IGNORED = 8
_SAME_LIMITS = " within the same limits"


def headline(schedule: Schedule) -> str:
    """Its length, and as far as it has them its dates and its cost."""
    project, expansion, hours = schedule.project, expansion_of(schedule.project), schedule.duration
    text = f"{hours_text(hours)} hours ({hours / project.calendar.hours_a_day:.1f} days)"
    if project.calendar.start:
        first, last = first_and_last_day(schedule)
        text += f", {day(first)} to {day(last)}"
    return text + f", cost {money(schedule.cost)}" * expansion.priced


def verdict(solution: Solution) -> list[str]:
    """How good it is proven to be, in a planner's words."""
    project, gap = solution.schedule.project, solution.value - solution.bound
    problem, phrases, lines = expansion_of(project).problem, Phrases(project), []
    if solution.lateness > solution.lateness_bound:
        least = hours_text(solution.lateness_bound)
        lines.append(f"A plan with less lateness may exist, though none has under {least} hours.")
    elif solution.lateness:
        lines.append("No plan has less lateness.")
    if solution.minimised == "duration":
        limits = _SAME_LIMITS * (solution.bound > solution.lower_bound)
        days = math.ceil(round(10 * gap / project.calendar.hours_a_day, 6)) / 10
        gain = f"{days:g} day{'s' * (days != 1)}" if days >= 1 else phrases.length(gap)
        best = f"At most {gain} could still be gained" if gap > 0 else "No plan can be shorter"
    elif solution.minimised == "cost":
        limits = _SAME_LIMITS * (solution.bound > problem.units.money(problem.least_cost))
        best = (
            f"At most {phrases.money(gap)} could still be saved"
            if gap > 0
            else "No plan can be cheaper"
        )
    else:
        limits, best = "", "No plan has a better balance of time and cost"
        if gap > 0:
            best = "A plan with a better balance of time and cost may exist"
    return [*lines, f"{best}{limits}."]


def bottleneck(schedule: Schedule) -> str:
    return what_limits_the_end(timetable_of(schedule), names_of_people(schedule.project))


def moves(solution: Solution) -> dict[str, str]:
    """What has changed for each task that moved, by its ID."""
    project, found = solution.schedule.project, {}
    expansion = expansion_of(project)
    names = dict(zip(expansion.staff.ids, names_of_people(project), strict=True))

    def team(people: tuple[str, ...]) -> str:
        return ", ".join(names.get(person, person) for person in people) or "nobody"

    for move in solution.moved:
        changes = []
        if set(move.people) != set(move.old_people):
            changes.append(f"goes from {team(move.old_people)} to {team(move.people)}")
        if shift := move.start - move.old_start:
            when = f"at hour {hours_text(move.start)}"
            if project.calendar.start:
                when = f"on {day(expansion.dates.date_of(minutes_of(move.start)))}"
            way = "later" if shift > 0 else "earlier"
            changes.append(f"starts {hours_text(abs(shift))} hours {way}, {when}")
        found[move.task] = "; ".join(changes)
    return found


def proof(solution: Solution) -> str:
    """The same as the verdict, in the solver's terms."""
    bound = {
        "duration": f"duration: {hours_text(solution.bound)} hours",
        "cost": f"cost: {money(solution.bound)}",
        "weighted": f"the objective ({solution.value:.6f}): {solution.bound:.6f}",
    }[solution.minimised]
    gap = "0%" if solution.value <= solution.bound else percent(solution.gap)
    prover = "CP-SAT" if solution.bound_by == EXACT else "the bound"
    status = f"proven optimal by {prover}" if solution.optimal else "not proven optimal"
    return f"Lower bound on {bound}. Gap: {gap}, {status}."


def ignored(project: Project) -> list[str]:
    return [f"This leaves out what was ignored: {listing(project.ignored, _MOST_IGNORED)}."] * bool(
        project.ignored
    )


def how_to_prove(exact: bool | None) -> str:
    """For a plan that is not proven."""
    if not is_installed():
        return f"To find out, add the exact solver: {INSTALL}."
    return "To find out, drop --no-exact." if exact is False else "A longer --time-limit may tell."
