"""Finds the summary tasks, and the work under each."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from gpu_aco.model import limits
from gpu_aco.model.errors import listing, refusal
from gpu_aco.model.rows import Task


class Outline:
    """Tasks are known by their position in the project."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self.position = {task.id: index for index, task in enumerate(tasks)}
        self.parent: list[int | None] = []
        self.children: dict[int, list[int]] = {}
        for index, task in enumerate(tasks):
            if task.parent is not None and task.parent not in self.position:
                raise refusal(task.origin, f"task {task.id} has an unknown parent {task.parent}")
            self.parent.append(parent := self.position.get(task.parent or ""))
            if parent is not None:
                self.children.setdefault(parent, []).append(index)
        for index, task in enumerate(tasks):
            path: list[int] = []
            for above in self.ancestors(index):
                if above in path:
                    names = listing([tasks[each].id for each in path[path.index(above) :]])
                    raise refusal(task.origin, f"a cycle of parents runs through tasks {names}")
                if len(path) == limits.OUTLINE_DEPTH:
                    raise refusal(task.origin, f"summaries nest deeper than {len(path)} levels")
                path.append(above)
        # The tasks that a schedule has rows for.
        self.work = [i for i, task in enumerate(tasks) if i not in self.children and task.done < 1]

    def ancestors(self, task: int) -> Iterator[int]:
        above = self.parent[task]
        while above is not None:
            yield above
            above = self.parent[above]

    def leaves(self, task: int) -> list[int]:
        """The tasks under a summary that are none themselves; of any other task, that task."""
        return self._leaves.get(task) or [task]

    @cached_property
    def _leaves(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for task in range(len(self.parent)):
            for above in () if task in self.children else self.ancestors(task):
                found.setdefault(above, []).append(task)
        return found
