"""Settles what a planner's file leaves open, and names what looks amiss in it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gpu_aco.formats.draft import Options
from gpu_aco.formats.notes import Ignored
from gpu_aco.formats.words import folded
from gpu_aco.model.errors import listing, notify, quoted
from gpu_aco.model.progress import part_left
from gpu_aco.model.rows import Link, Resource, Task, label_of

_SHORTEST_MISTYPED = 5  # letters of a word, in a name of several, that may have a slip in it
_MOST_PAIRS = 12  # of namesakes in a note


def by_links_alone(
    tasks: list[Task], origin: str, ignored: Ignored, remedy: str = ""
) -> list[Task]:
    """For a file that names no people: each task takes its time, and nobody."""
    work = _work_in(tasks)
    if work:
        notify(f"{origin}: no people are named, so the links alone decide the plan{remedy}")
    if any(task.skills or task.team for task in work):
        ignored.add(origin, "the tasks' skills, since there are no people to hold them")
    summaries = {task.parent for task in tasks}
    return [
        task if task.id in summaries else replace(task, skills={}, team=(), people=0, hours_by={})
        for task in tasks
    ]


def in_order_of_dates(tasks: list[Task], origin: str, options: Options) -> list[Task]:
    """Where a file has no links, its start dates are all that gives the order."""
    work = [task for task in _work_in(tasks, milestones=True) if task.stated]
    first = min((task.stated[0] for task in tasks if task.stated), default=None)
    held = {
        task.id: replace(task, not_before=task.stated[0])
        for task in work
        if task.stated
        and task.stated[0] != first
        and (task.not_before, task.started, part_left(task)) == (None, None, 1)
    }
    if options.free_dates or not held or any(task.predecessors for task in tasks):
        return tasks
    notify(
        f"{origin}: no task has a link, so each starts no earlier than its own start date: "
        "--free-dates frees them"
    )
    return [held.get(task.id, task) for task in tasks]


def note_unowned(tasks: list[Task], origin: str, outcome: str) -> None:
    """Names the tasks that have no owner, where others have one."""
    work = _work_in(tasks)
    unowned = [label_of(task) for task in work if not (task.assigned or task.skills or task.team)]
    if unowned and any(task.assigned for task in work):
        notify(f"{origin}: these tasks have no owner, and {outcome}: {listing(unowned)}")


def note_namesakes(resources: Sequence[Resource], origin: str) -> None:
    """Names that look like one person's: by case, order, an initial, a first name or a slip."""
    names = [resource.name or resource.id for resource in resources]
    words = [re.findall(r"\w+", folded(name)) for name in names]
    holders: dict[tuple[str, ...], list[int]] = {}
    for index, own in enumerate(words):
        for form in set(_short_forms(own)):
            holders.setdefault(form, []).append(index)
    pairs = {
        (min(index, other), max(index, other))
        for index, own in enumerate(words)
        for other in holders.get(tuple(sorted(own)), [])[:2]
        if other != index
    }
    if pairs:
        alike = list({f"{quoted(names[a])} and {quoted(names[b])}": 0 for a, b in sorted(pairs)})
        shown, more = "; ".join(alike[:_MOST_PAIRS]), len(alike) - _MOST_PAIRS
        rest = f"; and {more} more" if more > 0 else ""
        notify(f"{origin}: these may be one person, but are planned as two: {shown}{rest}")


def _short_forms(words: list[str]) -> Iterator[tuple[str, ...]]:
    """The ways in which that name may be typed again, each as its sorted words."""
    forms = [words] if words else []
    if len(words) > 1 and all(word.isalpha() for word in words):
        first, last = words[0], words[-1]
        forms += [[first], [first, last], [first[0], last], [first, last[0]]]
        for at, word in enumerate(words):
            for cut in range(len(word)) if len(word) >= _SHORTEST_MISTYPED else ():
                swapped = word[:cut] + word[cut : cut + 2][::-1] + word[cut + 2 :]
                for slip in (word[:cut] + word[cut + 1 :], swapped):
                    forms.append([*words[:at], slip, *words[at + 1 :]])
    return (tuple(sorted(form)) for form in forms)


def past_inactive(links: Sequence[Link], inactive: Mapping[str, Sequence[Link]]) -> list[Link]:
    """A link to an inactive task goes on to what that one waits for, so that the order is kept."""
    found, seen, waiting = [], set(), list(reversed(links))
    while waiting:
        if (link := waiting.pop()).task not in inactive:
            found.append(link)
        elif link.task not in seen:
            seen.add(link.task)
            waiting += [
                Link(before.task, before.type[0] + link.type[1], before.lag + link.lag)
                for before in reversed(inactive[link.task])
            ]
    return found


def _work_in(tasks: list[Task], *, milestones: bool = False) -> list[Task]:
    summaries = {task.parent for task in tasks}
    return [t for t in tasks if t.id not in summaries and t.done < 1 and (t.hours or milestones)]
