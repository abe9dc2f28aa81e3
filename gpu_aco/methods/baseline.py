"""What the baselines share: a loop that evaluates batches of assignments for many runs at once."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Backend, Outcome
from gpu_aco.kernels.random import derive, run_keys, stream_key
from gpu_aco.methods.rules import apply_rule
from gpu_aco.methods.settings import Settings, batch_size, iteration_cap, value_of
from gpu_aco.model.objective import Objective
from gpu_aco.model.problem import Array, Problem

_BATCH_CELLS = 500_000


class Baseline(ABC):
    """Runs in lockstep. The first axis of every array in `state` is the runs still going.

    The first iteration evaluates random assignments, and the priority rule's if there is one.
    """

    def __init__(self, problem: Problem, settings: Settings, repeats: Array) -> None:
        self.problem, self.settings, self._repeats = problem, settings, repeats
        self.size, self.iteration, self._stream = batch_size(settings), 0, 0
        self.state = {
            "run": np.arange(len(repeats)),
            "key": run_keys(settings.seed, repeats),
            "best": np.zeros((len(repeats), problem.tasks), np.int16),
            "best_score": np.full(len(repeats), np.inf),
            "stall": np.zeros(len(repeats), int),
        }

    @abstractmethod
    def propose(self) -> Array:
        """The next assignments, as run × size × task."""

    @abstractmethod
    def learn(self, assignments: Array, starts: Array, scores: Array) -> None:
        """Take in the evaluated assignments, before the best so far is updated."""

    def uniform(self, *shape: int) -> Array:
        """Numbers in [0, 1) of this shape for each run, which depend on that run alone."""
        self._stream += 1
        keys = stream_key(self.state["key"], self.iteration, self._stream)
        return derive(keys[:, None], np.arange(np.prod(shape))).reshape(-1, *shape) / 2**32

    def below(self, count: Array | int, *shape: int) -> Array:
        return (self.uniform(*shape) * count).astype(int)

    def drawn(self) -> Array:
        """Random assignments, as run × size × task."""
        first = self.problem.first_edge
        edges = first[:-1] + self.below(np.diff(first), self.size, self.problem.tasks)
        return self.problem.edges[1][edges].astype(np.int16)

    @classmethod
    def run(
        cls, problem: Problem, settings: Settings, repeats: Array, backend: Backend
    ) -> Iterator[Outcome]:
        cells = batch_size(settings) * (problem.size - len(problem.edges[0]) + problem.tasks)
        most = 1 if settings.time_limit else max(_BATCH_CELLS // cells, 1)
        for first in range(0, len(repeats), most):
            yield cls(problem, settings, repeats[first : first + most])._run(backend)

    def _first(self, objective: Objective) -> Array:
        assignments = self.drawn()
        if (rule := value_of(self.settings, "rule")) != "none":
            assignments[:, 0] = apply_rule(self.problem, rule, objective).assignment
        return assignments

    def _run(self, backend: Backend) -> Outcome:
        problem, settings, runs = self.problem, self.settings, len(self._repeats)
        objective = Objective.of(problem, value_of(settings, "weight"))
        until = time.monotonic() + value_of(settings, "time_limit")
        found, iterations = np.zeros((runs, problem.tasks), np.int16), np.zeros(runs, int)
        traces = np.zeros((runs, len(CHECKPOINTS)))
        while len((state := self.state)["run"]):
            self._stream = 0
            tried = self.propose() if self.iteration else self._first(objective)
            starts, durations, costs = backend.evaluate(problem, tried.reshape(-1, problem.tasks))
            scores = objective(durations, costs).reshape(-1, self.size)
            self.learn(tried, starts.reshape(tried.shape), scores)
            better = scores.min(axis=1) < state["best_score"]
            state["best"][better] = tried[better, scores[better].argmin(axis=1)]
            state["best_score"] = np.minimum(state["best_score"], scores.min(axis=1))
            state["stall"] = np.where(better, 0, state["stall"] + 1)
            self.iteration += 1
            if self.iteration in CHECKPOINTS:
                traces[state["run"], CHECKPOINTS.index(self.iteration)] = state["best_score"]
            spent = self.iteration >= iteration_cap(settings, self.size) or time.monotonic() > until
            if (ended := spent | (state["stall"] >= value_of(settings, "patience"))).any():
                found[state["run"][ended]] = state["best"][ended]
                iterations[state["run"][ended]] = self.iteration
                self.state = {name: values[~ended] for name, values in state.items()}
        starts = backend.evaluate(problem, found)[0]
        return Outcome(self._repeats, found, starts, iterations, iterations * self.size, traces)
