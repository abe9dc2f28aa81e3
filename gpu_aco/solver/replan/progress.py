"""Brings a project's own progress together with what an earlier plan says, so that nothing counts
twice.
"""

from dataclasses import replace

from gpu_aco.model.errors import InputError, listing, notify
from gpu_aco.model.hours import hours_of, minutes_of
from gpu_aco.model.progress import has_begun, part_left
from gpu_aco.model.rows import Task
from gpu_aco.project.project import Project, at_status, expansion_of
from gpu_aco.solver.replan.old_plan import OldPlan, PreviousTask


def has_newer_progress(project: Project, old: OldPlan) -> bool:
    """Whether the project says more of what is done than the earlier plan knew."""
    expansion = expansion_of(project)
    if any(task.done == 1 and task.id in old.tasks for task in project.tasks):
        return True
    status, problem = expansion.dates.status, expansion.general_problem.in_minutes
    for index, task in enumerate(expansion.work):
        if not (was := old.tasks.get(task.id)):
            continue
        if status and was.start < status:
            return True
        if part_left(task) != 1:
            team = [expansion.staff.position.get(name, -1) for name in was.people]
            if -1 in team or not problem.can_meet(team, 1):
                return True
            span = problem.axis.span(problem.working(team), was.start, problem.length(index, team))
            if span != (was.start, was.finish):
                return True
    return False


def with_old_teams(project: Project, old: OldPlan) -> Project:
    """Started tasks that name nobody keep the earlier plan's people, where those still fit."""
    expansion, dates = expansion_of(project), expansion_of(project).dates
    changed, unstarted = {}, []
    for task in expansion.work:
        if not (was := old.tasks.get(task.id)):
            continue
        if not has_begun(task, dates):
            unstarted += [task.id] * (was.start < dates.status and task.hours > 0)
        elif was.people and set(task.assigned) < set(was.people):
            try:
                expansion.staff.needs(kept := replace(task, assigned=was.people))
                changed[task.id] = kept
            except InputError:
                notify(f"task {task.id} goes on with others: its earlier team no longer fits it")
    if unstarted:
        notify(
            "the earlier plan had begun these tasks, but the project shows no progress, so all of "
            f"each is left: {listing(unstarted)}"
        )
    return _with_tasks(project, changed)


def with_edited_dates(project: Project, old: OldPlan) -> Project:
    """A first day that was changed by hand becomes the task's earliest."""
    dates, changed = expansion_of(project).dates, {}
    for task in project.tasks:
        day = old.edited.get(task.id)
        if day and dates.beginning(day) > dates.beginning(task.not_before or 0):
            changed[task.id] = replace(task, not_before=day)
    return _with_tasks(project, changed)


def with_past_work(project: Project, old: OldPlan, since: int) -> Project:
    """Work that can have no row becomes progress: a leaver's, and that before the first day."""
    expansion, changed = expansion_of(project), dict[str, Task]()
    for task in expansion.work:
        if not (was := old.tasks.get(task.id)) or was.start >= since:
            continue
        gone = [name for name in was.people if name not in expansion.staff.position]
        if gone or was.start < 0:
            cause = (
                f"{listing(gone)} is no longer in the project"
                if gone
                else "it began before the project's start"
            )
            changed[task.id] = _as_far_as(task, was, since, cause)
    if finished := [name for name, task in changed.items() if task.done == 1]:
        notify(
            f"these tasks were finished by someone who has left, or before the project's start, so "
            f"they have no row: {listing(finished)}; mark them as done in the project"
        )
    if not changed:
        return project
    # Their actual dates must not imply a status, before which the kept rows could not lie.
    return _with_tasks(at_status(project, expansion.calendar.status or 0), changed)


def _as_far_as(task: Task, was: PreviousTask, since: int, cause: str) -> Task:
    left = part_left(task)
    finish = was.start + minutes_of(task.hours * left) if was.finish is None else was.finish
    if finish <= since:
        start, end = (hours_of(max(minute, 0)) for minute in (was.start, finish))
        return replace(task, started=start, finished=end, remaining=None)
    notify(f"the rest of task {task.id} is planned again: {cause}")
    left *= (finish - since) / (finish - was.start)
    return replace(task, remaining=hours_of(max(minutes_of(task.hours * left), 1)))


def _with_tasks(project: Project, changed: dict[str, Task]) -> Project:
    tasks = [changed.get(task.id, task) for task in project.tasks]
    return replace(project, tasks=tasks) if changed else project
