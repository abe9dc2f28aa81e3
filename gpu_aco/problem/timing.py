"""Turns the links, dates and progress of a project's rows into arcs and limits on its work."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gpu_aco.model import limits
from gpu_aco.model.calendar import Dates
from gpu_aco.model.errors import notify, refusal
from gpu_aco.model.hours import minutes_of
from gpu_aco.model.outline import Outline
from gpu_aco.model.progress import has_begun, part_left
from gpu_aco.model.rows import Link, Task, blaming, links_of
from gpu_aco.problem.base import topological_order

_MOST_PAIRS = 10_000  # of tasks that one summary's links join, before a dummy stands between them


class _End(NamedTuple):
    """The start or the finish of a task or a summary."""

    task: int  # its position in the project
    is_finish: bool


class Timing:
    """All lists are by piece of work, with the dummies last. Times are in minutes.

    A summary starts with its first task, and finishes with its last.
    """

    def __init__(self, tasks: Sequence[Task], outline: Outline, dates: Dates) -> None:
        self._tasks, self._outline, self._dates = tasks, outline, dates
        self._place = {task: place for place, task in enumerate(outline.work)}
        self.releases = [dates.status] * len(self._place)
        self.finish_floors = [0] * len(self._place)
        self.dues: list[int | None] = [None] * len(self._place)
        self.arcs: list[dict[tuple[int, bool, bool], int]] = [{} for _ in self._place]
        self.dummies: list[Task] = []  # milestones that take the place of many arcs
        self._begun = self._actual_times()
        self.started = [
            self._place[i]
            for i in sorted(self._begun, key=self._begun.__getitem__)
            if i in self._place
        ]
        self._outermost_of: dict[_End, list[int]] = {}
        self._past_of: dict[_End, int | None] = {}
        self._dummy_of: dict[_End, int] = {}
        self._pairs: Counter[_End] = Counter()
        self._arc_count = 0
        self._add_rows()

    def minutes(self) -> Iterator[int]:
        yield from {*self.releases, *self.finish_floors, *(due or 0 for due in self.dues)}
        yield from {lag for arcs in self.arcs for lag in arcs.values()}

    def _actual_times(self) -> dict[int, tuple[int, int]]:
        """The start and the finish of each task that has begun; the status where it gives none."""
        dates, found = self._dates, {}
        for index, task in enumerate(self._tasks):
            if has_begun(task, dates) and index not in self._outline.children:
                with blaming(task):
                    finish = dates.status if task.finished is None else dates.end(task.finished)
                    start = finish if task.started is None else dates.beginning(task.started)
                found[index] = start, finish
        return found

    def _add_rows(self) -> None:
        """Which of a summary's tasks is first, or last, shows only once the other links stand."""
        waiting = []
        for index, task in enumerate(self._tasks):
            if task.not_before is not None or task.due is not None:
                with blaming(task):
                    self._limit(index)
            for link in links_of(task):
                source, target = self._ends_of(index, link)
                sources, targets = self._sources(source), self._outermost(target)
                if (len(sources) > 1 and not source.is_finish) or (
                    len(targets) > 1 and target.is_finish
                ):
                    waiting.append((source, target, link))
                else:
                    self._link(source, target, sources, targets, minutes_of(link.lag))
        spans = self._earliest_spans() if waiting else []
        for source, target, link in waiting:
            sources, targets = self._sources(source), self._outermost(target)
            if len(sources) > 1 and not source.is_finish:
                sources = [self._stand_in(source, min(sources, key=spans.__getitem__))]
            if len(targets) > 1 and target.is_finish:
                targets = [self._stand_in(target, max(targets, key=lambda own: spans[own][1]))]
            self._link(source, target, sources, targets, minutes_of(link.lag))

    def _limit(self, index: int) -> None:
        task, dates = self._tasks[index], self._dates
        release = 0 if task.not_before is None else dates.beginning(task.not_before)
        due = None if task.due is None else dates.end(task.due)
        for leaf in self._outline.leaves(index):
            if (place := self._place.get(leaf)) is not None:
                self.releases[place] = max(self.releases[place], release)
                known = [each for each in (due, self.dues[place]) if each is not None]
                self.dues[place] = min(known, default=None)

    def _ends_of(self, index: int, link: Link) -> tuple[_End, _End]:
        task, outline = self._tasks[index], self._outline
        earlier = outline.position[link.task]
        if earlier in outline.ancestors(index) or index in outline.ancestors(earlier):
            cause = f"task {task.id} is linked to {link.task}, but one is a summary of the other"
            raise refusal(task.origin, cause)
        return _End(earlier, link.type[0] == "F"), _End(index, link.type[1] == "F")

    def _sources(self, end: _End) -> list[int]:
        """The work that decides that end. A start that lies in the past has none."""
        return [] if not end.is_finish and self._past(end) is not None else self._outermost(end)

    def _past(self, end: _End) -> int | None:
        """The first actual start under it, or the last actual finish."""
        if not self._begun:
            return None
        if end not in self._past_of:
            leaves = [leaf for leaf in self._outline.leaves(end.task) if leaf in self._begun]
            finishes = (self._begun[leaf][1] for leaf in leaves if leaf not in self._place)
            self._past_of[end] = (
                max(finishes, default=None)
                if end.is_finish
                else min((self._begun[leaf][0] for leaf in leaves), default=None)
            )
        return self._past_of[end]

    def _outermost(self, end: _End) -> list[int]:
        """The work under a task whose own end of that kind is still to come, without what a plain
        link within the summary keeps from being its first, or its last.
        """
        outline = self._outline
        if end.task not in outline.children:
            is_open = end.task in self._place and (end.is_finish or end.task not in self._begun)
            return [self._place[end.task]] if is_open else []
        if end not in self._outermost_of:
            work = {leaf for leaf in outline.leaves(end.task) if leaf in self._place}
            fresh = work.difference(self._begun)
            inside = work if end.is_finish else fresh
            inner = {
                earlier if end.is_finish else leaf
                for leaf in fresh
                for name in self._tasks[leaf].predecessors
                if isinstance(name, str) and (earlier := outline.position[name]) in inside
            }
            self._outermost_of[end] = [
                self._place[leaf] for leaf in sorted(inside - inner or inside)
            ]
        return self._outermost_of[end]

    def _link(
        self, source: _End, target: _End, sources: list[int], targets: list[int], lag: int
    ) -> None:
        if len(sources) > 1 and self._joins_many(source, len(sources) * len(targets)):
            sources = [self._dummy(source, sources)]
        if len(targets) > 1 and self._joins_many(target, max(len(sources), 1) * len(targets)):
            targets = [self._dummy(target, targets)]
        self._arc_count += len(sources) * len(targets)
        if self._arc_count > limits.RELATIONS:
            cause = f"more than the limit of {limits.RELATIONS:,} relations, with summaries' links"
            raise refusal(self._tasks[target.task].origin, cause)
        past, floors = self._past(source), self.finish_floors if target.is_finish else self.releases
        for place in targets:
            arcs = self.arcs[place]
            for ends in ((other, source.is_finish, target.is_finish) for other in sources):
                arcs[ends] = max(arcs.get(ends, lag), lag)
            if past is not None:
                floors[place] = max(floors[place], past + lag)

    def _joins_many(self, end: _End, pairs: int) -> bool:
        self._pairs[end] += pairs
        return self._pairs[end] > _MOST_PAIRS

    def _dummy(self, end: _End, work: list[int]) -> int:
        """A milestone after all of that work, or before it."""
        if end not in self._dummy_of:
            self._dummy_of[end] = dummy = len(self.arcs)
            summary = self._tasks[end.task]
            self.dummies.append(Task(summary.id, 0, people=0, origin=summary.origin))
            self.releases.append(0)
            self.finish_floors.append(0)
            self.dues.append(None)
            self.arcs.append({(place, True, False): 0 for place in work if end.is_finish})
            for place in () if end.is_finish else work:
                self.arcs[place][dummy, True, False] = 0
        return self._dummy_of[end]

    def _earliest_spans(self) -> list[tuple[int, int]]:
        """By the links so far, as if people were always at hand."""
        work = [self._tasks[index] for index in self._outline.work] + self.dummies
        successors: list[list[int]] = [[] for _ in work]
        for place, arcs in enumerate(self.arcs):
            for other, _, _ in arcs:
                successors[other].append(place)
        spans = [(0, 0)] * len(work)
        for place in topological_order(successors, [0] * len(work)):
            minutes = minutes_of(work[place].hours * part_left(work[place]))
            start = max(self.releases[place], self.finish_floors[place] - minutes)
            for (other, from_finish, to_finish), lag in self.arcs[place].items():
                start = max(start, spans[other][from_finish] + lag - minutes * to_finish)
            spans[place] = start, start + minutes
        return spans

    def _stand_in(self, end: _End, place: int) -> int:
        """Says which task is taken for a summary's first or last, where several could be."""
        summary, task = self._tasks[end.task], self._tasks[self._outline.work[place]]
        side, which = ("finish", "last") if end.is_finish else ("start", "first")
        origin = f"{summary.origin}: " if summary.origin else ""
        notify(
            f"{origin}links at the {side} of summary {summary.id} are taken for links of task "
            f"{task.id}, which its links make the {which}"
        )
        return place
