"""Lists the rules beyond the paper's problem, and finds which of them a project uses."""

from collections.abc import Callable, Sequence
from operator import attrgetter

from gpu_aco.model.calendar import Calendar
from gpu_aco.model.rows import Link, Resource, Task

_OF_TASKS: dict[str, Callable[[Task], object]] = {
    "teams": lambda task: task.people > 1 or task.team,
    "waits": lambda task: not task.people,
    "assigned people": lambda task: task.assigned,
    "link types or lags": lambda task: Link in map(type, task.predecessors),
    "not-before dates": lambda task: task.not_before is not None,
    "due dates": lambda task: task.due is not None,
    "progress": lambda task: task.done or (task.started, task.remaining) != (None, None),
    "summaries": lambda task: task.parent,
    "fractional hours": lambda task: type(task.hours) is not int,
    "hours by person": lambda task: task.hours_by,
    "shares": lambda task: task.shares,
}
_OF_RESOURCES: dict[str, Callable[[Resource], object]] = {
    "pools": lambda resource: resource.count > 1,
    "absences": lambda resource: resource.away,
    "part-time work": lambda resource: resource.days or resource.hours_a_day,
    "efficiency": lambda resource: resource.efficiency != 1,
}


_other_fields = attrgetter(
    "people", "team", "assigned", "not_before", "due", "done", "parent", "started", "remaining"
)
_DEFAULTS = _other_fields(Task)


def features(tasks: Sequence[Task], resources: Sequence[Resource], calendar: Calendar) -> list[str]:
    tasks = [task for task in tasks if not _is_plain(task)]
    return [
        *(name for name, has in _OF_TASKS.items() if any(map(has, tasks))),
        *(name for name, has in _OF_RESOURCES.items() if any(map(has, resources))),
        *["a status"] * (calendar.status is not None),
    ]


def _is_plain(task: Task) -> bool:
    """A quick test that the task uses none of those rules."""
    return (
        _other_fields(task) == _DEFAULTS
        and type(task.hours) is int
        and not task.hours_by
        and Link not in map(type, task.predecessors)
    )
