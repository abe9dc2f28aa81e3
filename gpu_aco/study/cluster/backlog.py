"""Holds the runs that no worker has yet, and cuts them into tasks."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from gpu_aco.methods.case import Case
from gpu_aco.methods.catalogue import methods_of

Parts = list[tuple[int, Case]]  # each with the position of its case

_GPU_RUNS = 16_384  # in a task: a GPU needs thousands at once
_QUICK_RUNS = 2_048  # a second or two of a CPU's colonies
_SLOW_RUNS = 32
_TASK_CELLS = 4_000_000


class Backlog:
    def __init__(self, cases: Sequence[Case]) -> None:
        self._parts = deque(enumerate(cases))
        self.runs = sum(len(case.repeats) for case in cases)

    def take(self, runs: int, has_gpu: bool) -> Parts:
        """At most so many runs: a part of a large case, or several small ones."""
        parts: Parts = []
        room = 1.0  # of the largest task, which depends on the kind of work
        while self._parts and runs:
            index, case = self._parts[0]
            most = _most_runs(case, has_gpu and suits_a_gpu(case))
            if not (count := min(runs, len(case.repeats), int(room * most))):
                break
            self._parts.popleft()
            if count < len(case.repeats):
                self._parts.appendleft((index, replace(case, repeats=case.repeats[count:])))
            parts.append((index, replace(case, repeats=case.repeats[:count])))
            runs, room, self.runs = runs - count, room - count / most, self.runs - count
        return parts

    def put_back(self, parts: Parts) -> None:
        self._parts.extendleft(reversed(parts))
        self.runs += sum(len(case.repeats) for _, case in parts)


def suits_a_gpu(case: Case) -> bool:
    """Only colonies run on a GPU, and under a time limit a CPU gives each more iterations."""
    return case.settings.method in methods_of("colony") and not case.settings.time_limit


def _most_runs(case: Case, on_gpu: bool) -> int:
    quick = case.settings.method in ("aco", "hantco", "heuristic") and not case.settings.time_limit
    most = _GPU_RUNS if on_gpu else _QUICK_RUNS if quick else _SLOW_RUNS
    return max(min(most, _TASK_CELLS // case.problem.tasks), 1)
