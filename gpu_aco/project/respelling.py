"""Gives each skill, task and person of a project one spelling."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from gpu_aco.model.errors import refusal
from gpu_aco.model.rows import Link, Resource, Task, people_in
from gpu_aco.model.spelling import Spellings


def spelled_alike(
    tasks: Sequence[Task], resources: Sequence[Resource]
) -> tuple[tuple[Task, ...], tuple[Resource, ...]]:
    """Skills take the letter case of their first use, and references the spelling of their ID."""
    ids = {task.id for task in tasks}
    used = {skill for rows in (tasks, resources) for row in rows for skill in row.skills}
    alike = len(used) == len({skill.casefold() for skill in used})
    if alike and all(
        ids.issuperset(task.predecessors)
        and not (task.team or task.assigned or task.parent or task.hours_by)
        for task in tasks
    ):
        return tuple(tasks), tuple(resources)
    first: dict[str, str] = {}
    task_id = Spellings(ids)
    person_id = Spellings({name for r in resources for name in (r.id, *people_in(r))})

    def skills_of(row: Task | Resource, given: Mapping[str, int]) -> dict[str, int]:
        skills = {first.setdefault(name.casefold(), name): level for name, level in given.items()}
        if len(skills) < len(given):
            raise refusal(row.origin, f"{row.id} lists a skill twice")
        return skills

    def by_person(task: Task, given: Mapping[str, float]) -> dict[str, float]:
        if len(found := {person_id(name): value for name, value in given.items()}) < len(given):
            raise refusal(task.origin, f"task {task.id} lists a person twice")
        return found

    def link_of(link: str | Link) -> str | Link:
        if isinstance(link, str):
            return task_id(link)
        return link if link.task in ids else replace(link, task=task_id(link.task))

    def respelled(row: Any) -> Any:
        changes: dict[str, Any] = {"skills": skills_of(row, row.skills)}
        if isinstance(row, Task):
            changes |= {
                "predecessors": tuple(map(link_of, row.predecessors)),
                "team": tuple(replace(r, skills=skills_of(row, r.skills)) for r in row.team),
                "assigned": tuple(map(person_id, row.assigned)),
                "parent": row.parent and task_id(row.parent),
                "hours_by": by_person(row, row.hours_by),
                "shares": by_person(row, row.shares),
            }
        same = all(getattr(row, name) == value for name, value in changes.items())
        return row if same else replace(row, **changes)

    staff = tuple(map(respelled, resources))
    return tuple(map(respelled, tasks)), staff
