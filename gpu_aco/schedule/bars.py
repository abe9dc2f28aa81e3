"""Lists a schedule's tasks as the bars of a Gantt chart, each under its summary."""

from dataclasses import dataclass

from gpu_aco.model.hours import minutes_of
from gpu_aco.model.rows import Task
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.schedule import Schedule, teams_of, times_of


@dataclass(frozen=True, kw_only=True)
class Bar:
    """Times are in minutes. A finished task lies at hour 0, and a summary spans the rest of its."""

    task: Task
    depth: int
    is_summary: bool
    start: int
    finish: int
    minutes: int  # of work that is left
    team: list[int]
    due: int | None  # its own, not its summary's
    late: int

    @property
    def is_planned(self) -> bool:
        """Whether the schedule has rows for it."""
        return not self.is_summary and self.task.done < 1

    @property
    def name(self) -> str:
        return self.task.name or self.task.id


def bars_of(schedule: Schedule) -> list[Bar]:
    """In the project's order, but with each summary before all that is under it."""
    expansion, tasks, late = expansion_of(schedule.project), schedule.project.tasks, schedule.late
    outline, teams, problem = expansion.outline, teams_of(schedule), expansion.general_problem
    starts, finishes = (column.tolist() for column in times_of(schedule))
    minutes = (problem.hours * problem.units.tick).tolist()
    row_of = {task: row for row, task in enumerate(outline.work)}
    bars = []
    waiting = [(task, 0) for task in reversed(range(len(tasks))) if outline.parent[task] is None]
    while waiting:
        index, depth = waiting.pop()
        waiting += [(child, depth + 1) for child in reversed(outline.children.get(index, ()))]
        task = tasks[index]
        rows = [row_of[leaf] for leaf in outline.leaves(index) if leaf in row_of]
        bar = Bar(
            task=task,
            depth=depth,
            is_summary=index in outline.children,
            start=min((starts[row] for row in rows), default=0),
            finish=max((finishes[row] for row in rows), default=0),
            minutes=minutes[row_of[index]] if index in row_of else 0,
            team=teams[row_of[index]] if index in row_of else [],
            due=None if task.due is None else expansion.dates.end(task.due),
            late=minutes_of(late.get(task.id, 0)),
        )
        bars.append(bar)
    return bars


def names_of_people(project: Project) -> list[str]:
    """By position: a name where there is one, with its number in a pool, and else the ID."""
    staff = expansion_of(project).staff
    return [
        resource.name + id_.removeprefix(resource.id) if resource.name else id_
        for id_, resource in zip(staff.ids, staff.resources, strict=True)
    ]
