"""Lists a problem's tasks in the order of conflict fixing, as records for a GPU's ants."""

from dataclasses import dataclass

import numpy as np

from gpu_aco.backends.packing.colony import finish_slots
from gpu_aco.model.arrays import Floats, Ints
from gpu_aco.problem.base import per_problem
from gpu_aco.problem.paper import PaperProblem

QUAD = 4  # as in kernels/cuda/tables.hpp
STEP_GROUP = 4  # likewise
_MOST_OVERREAD = 8 * QUAD


@dataclass(frozen=True)
class Steps:
    """Rows of `Step`, `Join` and `OpenTask`, as in kernels/colony/layout.hpp."""

    steps: Ints  # with a group of idle steps before and after the `step_count` that ants take
    step_count: int
    joins: Ints
    join_counts: Ints
    owners: Ints  # by edge: the timetable's row of its resource
    open_tasks: Ints
    timetable_rows: int
    cell_of_edge: Ints  # where each edge lies when every task's edges are filled up to whole quads

    def in_quads(self, by_edge: Floats) -> Floats:
        """With room after the last task, whose row may be read at the length of a longer one."""
        cells = np.zeros(self.cell_of_edge[-1] + _MOST_OVERREAD, np.float32)
        cells[self.cell_of_edge] = by_edge
        return cells


@per_problem
def steps_of(problem: PaperProblem) -> Steps:
    walk = _Walk(problem)
    for task in problem.order:
        walk.add(task)
    walk.end_group()
    idle_group = [walk.idle_step] * STEP_GROUP
    steps = np.array(idle_group + walk.steps + idle_group, np.int32)
    steps[:, 0] = np.roll(steps[:, 0], -STEP_GROUP)  # each holds the first edge of a later one

    capable = np.diff(problem.first_edge)
    quads = -(-capable // QUAD)
    first_quad = np.cumsum(quads) - quads
    by_size = np.argsort(-capable, kind="stable")[: np.count_nonzero(capable > 1)]
    columns = np.arange(problem.tasks), walk.step_of, capable, first_quad
    edge_task = problem.edges[0]
    place = np.arange(len(edge_task)) - problem.first_edge[edge_task]
    return Steps(
        steps=steps,
        step_count=len(walk.steps),
        joins=np.array(walk.joins, np.int32),
        join_counts=np.array(walk.join_counts, np.int32),
        owners=np.append(walk.owners, 0),  # for the idle steps
        open_tasks=np.stack(columns, axis=1)[by_size],
        timetable_rows=max(walk.finish_row) + 1,
        cell_of_edge=QUAD * first_quad[edge_task] + place,
    )


class _Walk:
    """Lays tasks into groups of steps. kernels/cuda/walk.hpp describes a timetable's rows."""

    def __init__(self, problem: PaperProblem) -> None:
        self._problem, self._zero_row = problem, problem.resources
        unread_row = self._zero_row + 1 + STEP_GROUP  # finish slot 0, which nothing waits for
        self.finish_row: list[int] = (finish_slots(problem) + unread_row).tolist()
        self.idle_step = (len(problem.edges[0]), 0, unread_row, self._zero_row)
        self.owners, self.step_of = problem.edges[1].copy(), np.zeros(problem.tasks, int)
        self.steps: list[tuple[int, int, int, int]] = []
        self.joins: list[tuple[int, ...]] = []
        self.join_counts = [0]
        self._hours, self._first_edge = problem.hours.tolist(), problem.first_edge.tolist()
        self._written: set[int] = set()  # by the steps of the open group

    def add(self, task: int) -> None:
        rows = [self.finish_row[before] for before in self._problem.predecessors[task]]
        wait = rows[0] if rows else self._zero_row
        first, end = self._first_edge[task : task + 2]
        if len(rows) > 1 or not self._hours[task]:
            if not self._written.isdisjoint(rows):  # joins are made before a group's first step
                self.end_group()
            wait = self._join(rows)
        if not self._hours[task]:
            self.owners[first:end] = wait
        self.step_of[task] = len(self.steps)
        self.steps.append((first, self._hours[task], self.finish_row[task], wait))
        self._written.add(self.finish_row[task])
        if len(self.steps) % STEP_GROUP == 0:
            self.end_group()

    def end_group(self) -> None:
        if self._written:
            self.steps += [self.idle_step] * (-len(self.steps) % STEP_GROUP)
            self.join_counts.append(0)
            self._written.clear()

    def _join(self, rows: list[int]) -> int:
        """The row that will hold the latest of these, for the next step."""
        to, count = self._zero_row + 1 + len(self.steps) % STEP_GROUP, len(self.joins)
        first, *rest = rows or [self._zero_row]
        rest += [self._zero_row] * (len(rest) % 2 if rest else 2)
        for pair in zip(rest[::2], rest[1::2], strict=True):
            self.joins.append((to, first, *pair))
            first = to
        self.join_counts[-1] += len(self.joins) - count
        return to
