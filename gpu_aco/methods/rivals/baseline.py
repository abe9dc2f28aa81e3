"""Runs the loop that tabu search and evolution share: propose, evaluate, learn."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS, Backend, BatchEvaluator, Outcome
from gpu_aco.kernels.random import Draws, run_keys, stream_key
from gpu_aco.methods.paper.priority_rules import apply_rule
from gpu_aco.methods.settings import Settings, batch_size, iteration_cap, value_of
from gpu_aco.model.arrays import Assignments, Floats, Ints, Numbers, Starts
from gpu_aco.problem.objective import Objective
from gpu_aco.problem.paper import PaperProblem

_BATCH_CELLS = 500_000  # runs × assignments × tasks in lockstep


class Baseline(ABC):
    """Runs in lockstep. The first axis of every array in `state` is the runs still going.

    The first iteration evaluates random assignments, and the priority rule's if there is one.
    """

    needs_starts = False

    def __init__(self, problem: PaperProblem, settings: Settings, repeats: Ints) -> None:
        self.problem, self.settings, self._repeats = problem, settings, repeats
        self.size, self.iteration, self._stream = batch_size(settings), 0, 0
        self.capable_counts = np.diff(problem.first_edge)
        self.owners = problem.edges[1].astype(np.int16)
        self.state: dict[str, Numbers] = {
            "run": np.arange(len(repeats)),
            "key": run_keys(settings.seed, repeats),
            "best": np.zeros((len(repeats), problem.tasks), np.int16),
            "best_score": np.full(len(repeats), np.inf),
            "stall": np.zeros(len(repeats), int),
        }

    @abstractmethod
    def propose(self) -> Assignments:
        """The next assignments, as run × size × task."""

    @abstractmethod
    def learn(self, assignments: Assignments, starts: Starts, scores: Floats) -> None:
        """Take in the evaluated assignments, before the best so far is updated.

        The starts are empty unless the method `needs_starts`.
        """

    def draws(self, count: int) -> list[Draws]:
        """So many new streams of random numbers for each run, which depend on that run alone."""
        streams = np.arange(self._stream + 1, self._stream + count + 1)
        self._stream += count
        return list(map(Draws, stream_key(self.state["key"], self.iteration, streams[:, None])))

    def resources_at(self, tasks: Ints, chances: Floats) -> Assignments:
        """For each of the tasks, the capable resource that a number in [0, 1) picks."""
        places = (chances * self.capable_counts[tasks]).astype(int)
        return self.owners[self.problem.first_edge[tasks] + places]

    @classmethod
    def run(
        cls, problem: PaperProblem, settings: Settings, repeats: Ints, backend: Backend
    ) -> Iterator[Outcome]:
        """Batches go to threads, since NumPy and the evaluator both let others run."""
        cells = batch_size(settings) * problem.tasks
        most = 1 if settings.time_limit else max(_BATCH_CELLS // cells, 1)
        count = -(-len(repeats) // most)
        threads = min(backend.threads, count)
        batches = np.array_split(repeats, min(count + -count % threads, len(repeats)))
        threads_each = 1 if settings.time_limit else backend.threads // threads
        evaluate, abandoned = backend.evaluator(problem, threads_each), Event()

        def run_batch(batch: Ints) -> Outcome:
            began = time.monotonic()
            found = cls(problem, settings, batch)._run(evaluate, abandoned)
            return found.taking(time.monotonic() - began)

        if threads == 1:
            yield from map(run_batch, batches)
            return
        pool = ThreadPoolExecutor(threads)
        try:
            yield from pool.map(run_batch, batches)
        finally:
            abandoned.set()
            pool.shutdown(cancel_futures=True)

    def _first(self, objective: Objective) -> Assignments:
        [draws], tasks = self.draws(1), self.problem.tasks
        assignments = self.resources_at(np.arange(tasks), draws.uniform(self.size, tasks))
        if (rule := value_of(self.settings, "rule")) != "none":
            assignments[:, 0] = apply_rule(self.problem, rule, objective).assignment
        return assignments

    def _run(self, evaluate: BatchEvaluator, abandoned: Event) -> Outcome:
        problem, settings, runs = self.problem, self.settings, len(self._repeats)
        objective = Objective.of(problem, value_of(settings, "weight"))
        until = time.monotonic() + value_of(settings, "time_limit")
        patience, cap = value_of(settings, "patience"), iteration_cap(settings, self.size)
        found, iterations = np.zeros((runs, problem.tasks), np.int16), np.zeros(runs, int)
        traces, traced = np.zeros((runs, len(CHECKPOINTS))), 0
        while len((state := self.state)["run"]):
            self._stream = 0
            tried = self.propose() if self.iteration else self._first(objective)
            measured = evaluate(tried.reshape(-1, problem.tasks), starts=self.needs_starts)
            scores = objective(measured.durations, measured.costs).reshape(-1, self.size)
            self.learn(tried, measured.starts.reshape(-1, *tried.shape[1:]), scores)
            self._keep_best(tried, scores)
            self.iteration += 1
            if self.iteration == CHECKPOINTS[traced]:
                traces[state["run"], traced] = state["best_score"]
                traced += 1
            spent = self.iteration >= cap or time.monotonic() > until or abandoned.is_set()
            if (ended := spent | (state["stall"] >= patience)).any():
                found[state["run"][ended]] = state["best"][ended]
                iterations[state["run"][ended]] = self.iteration
                self.state = {name: values[~ended] for name, values in state.items()}
        return Outcome(
            repeats=self._repeats,
            assignments=found,
            starts=evaluate(found, starts=True).starts,
            iterations=iterations,
            evaluations=iterations * self.size,
            traces=traces,
        )

    def _keep_best(self, tried: Assignments, scores: Floats) -> None:
        state, lowest = self.state, scores.min(axis=1)
        state["stall"] += 1
        if (better := lowest < state["best_score"]).any():
            state["best"][better] = tried[better, scores[better].argmin(axis=1)]
            state["best_score"][better] = lowest[better]
            state["stall"][better] = 0
