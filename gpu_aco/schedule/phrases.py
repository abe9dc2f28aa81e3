"""Words a plan's figures for a planner: in their unit of time, their currency and their names."""

from datetime import date

from gpu_aco.model.calendar import WEEKDAYS
from gpu_aco.model.hours import hours_text
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.bars import names_of_people
from gpu_aco.schedule.explanation.causes import ABSENCE, LINK, PERSON, Cause


def day(when: date) -> str:
    return f"{WEEKDAYS[when.weekday()]} {when}"


class Phrases:
    def __init__(self, project: Project) -> None:
        self._project, calendar = project, project.calendar
        self._tasks = {task.id: task.name or task.id for task in project.tasks}
        ids = expansion_of(project).staff.ids
        self._people = dict(zip(ids, names_of_people(project), strict=True))
        sizes = {"days": calendar.hours_a_day, "weeks": calendar.hours_a_day * len(calendar.days)}
        self.unit = project.unit if project.unit in sizes else "hours"
        self._unit_hours = sizes.get(self.unit, 1)

    def in_unit(self, hours: float) -> float:
        return round(hours / self._unit_hours, 2)

    def length(self, hours: float) -> str:
        amount = self.in_unit(hours)
        if hours and not amount:
            return f"{hours_text(hours)} hours"
        return f"{hours_text(amount)} {self.unit.removesuffix('s' * (amount == 1))}"

    def money(self, cost: float) -> str:
        """With cents only where there are any. A sign stands first, and letters last."""
        amount, currency = f"{cost:,.2f}".removesuffix(".00"), self._project.currency
        return f"{amount} {currency}" if currency[-1:].isalpha() else currency + amount

    def cause(self, cause: Cause | None) -> str:
        """What a task waits for, to follow those two words."""
        if cause is None:
            return "nothing"
        task, person = self._tasks.get(cause.task or ""), self._people.get(cause.person or "")
        if cause.kind == LINK:
            return f"its link from {task}"
        if cause.kind == PERSON:
            return f"{person}, who is on {task}"
        if cause.kind == ABSENCE:
            return f"{person}, who is not at work before then"
        when = (
            day(cause.when)
            if isinstance(cause.when, date)
            else f"hour {hours_text(cause.when or 0)}"
        )
        is_status = cause.when == expansion_of(self._project).calendar.status
        return f"the status date, {when}" if is_status else f"its earliest start, {when}"
