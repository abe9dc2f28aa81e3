"""Adds unskilled seats where a task's head count exceeds those who hold its skill.

In a planner's list, "Management, 2 people" with one manager in the firm means her and someone else.
"""

from collections.abc import Mapping
from dataclasses import replace

from gpu_aco.formats.sheets.context import Context
from gpu_aco.model.errors import listing
from gpu_aco.model.rows import Resource, Role, Task


def with_assistants(tasks: list[Task], staff: list[Resource], context: Context) -> list[Task]:
    """Gives such a task all who hold its skills and anyone for the other seats, with a note."""
    everyone = sum(resource.count for resource in staff)

    def helped(task: Task) -> Task:
        if not (task.skills and 1 < task.people <= everyone):
            return task
        holders = sum(resource.count for resource in staff if _holds(resource, task.skills))
        if not 0 < holders < task.people:
            return task
        what = f"that all {task.people} people of task {task.id} need {listing(list(task.skills))}"
        context.ignored.add(task.origin, f"{what} (only {holders} can, so anyone may help)")
        team = [Role(task.skills, holders), Role({}, task.people - holders)]
        return replace(task, skills={}, people=1, team=team)

    return list(map(helped, tasks))


def _holds(resource: Resource, skills: Mapping[str, int]) -> bool:
    held = {name.casefold(): level for name, level in resource.skills.items()}
    return all(held.get(name.casefold(), -1) >= level for name, level in skills.items())
