"""Checks a schedule's times against links, earliest starts and the status."""

from collections.abc import Iterator, Mapping, Sequence

from gpu_aco.model.calendar import Dates
from gpu_aco.model.rows import Link, Task, links_of

Spans = Mapping[str, tuple[int, int]]  # a start and a finish in minutes, by ID
_START, _FINISH = 0, 1
_VERBS = ("starts", "ends")


def hour_text(minute: int) -> str:
    return f"{minute / 60:.2f}".rstrip("0").rstrip(".")


class LinkChecker:
    def __init__(self, tasks: Sequence[Task], dates: Dates) -> None:
        self._tasks, self._dates = {task.id: task for task in tasks}, dates
        summaries = {task.parent for task in tasks}
        self._begun = [t for t in tasks if t.id not in summaries and self._has_begun(t)]

    def lineage(self, name: str | None) -> Iterator[Task]:
        """A task, and its summaries."""
        while name is not None:
            yield self._tasks[name]
            name = self._tasks[name].parent

    def violations(self, times: Spans) -> Iterator[str]:
        """What has already happened breaks no link."""
        spans = self._spans(times)
        for name, (start, _) in times.items():
            if 0 <= start < self._dates.status:
                status = self._dates.calendar.status
                yield f"task {name} starts at hour {hour_text(start)}, before the status {status}"
            has_begun = self._has_begun(self._tasks[name])
            for task in self.lineage(name):
                if task.not_before is not None and start < self._dates.beginning(task.not_before):
                    yield (
                        f"task {name} starts at hour {hour_text(start)}, "
                        f"but not before {task.not_before} is allowed"
                    )
                for link in links_of(task) if start >= 0 and not has_begun else ():
                    if link.type[1] == "S":
                        yield from _broken(link, name, start, spans)
        for name in dict.fromkeys(task.id for own in times for task in self.lineage(own)):
            for link in links_of(self._tasks[name]):
                if link.type[1] == "F":
                    yield from _broken(link, name, spans[name][_FINISH], spans)

    def _has_begun(self, task: Task) -> bool:
        partly = task.remaining < task.hours if task.remaining else task.done > 0
        return task.done == 1 or task.started is not None or (partly and self._dates.status > 0)

    def _spans(self, times: Spans) -> Spans:
        """With the actual dates, and with each summary from its first start to its last finish."""
        dates, own = self._dates, dict(times)
        for task in self._begun:
            ended = dates.status if task.finished is None else dates.end(task.finished)
            began = ended if task.started is None else dates.beginning(task.started)
            own[task.id] = began, times[task.id][_FINISH] if task.id in times else ended
        spans: dict[str, tuple[int, int]] = {}
        for name, (start, finish) in own.items():
            for task in self.lineage(name):
                before = spans.get(task.id, (start, finish))
                spans[task.id] = min(before[_START], start), max(before[_FINISH], finish)
        return spans


def _broken(link: Link, name: str, time: int, spans: Spans) -> Iterator[str]:
    """A message, if that end of the task comes too early for the link."""
    there, here = ("SF".index(end) for end in link.type)
    other, lag = spans.get(link.task, (0, 0))[there], round(link.lag * 60)
    if time < other + lag:
        with_lag = f", with a lag of {hour_text(lag)} hours" if lag else ""
        yield (
            f"task {name} {_VERBS[here]} at hour {hour_text(time)}, too early for its predecessor "
            f"{link.task}, which {_VERBS[there]} at hour {hour_text(other)}{with_lag}"
        )
