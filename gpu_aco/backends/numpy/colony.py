"""The paper's colony in NumPy, vectorised over runs and ants: the reference for the kernels."""

import numpy as np

from gpu_aco.backends.numpy import decode
from gpu_aco.backends.numpy.pheromone import Pheromone
from gpu_aco.backends.protocol import CHECKPOINTS, UPDATES, Job, Outcome
from gpu_aco.kernels.random import run_keys
from gpu_aco.model.arrays import Flags, Floats, Ints

_LEAST_VARIETY = 0.01  # guards the divisor of Eq. 19


class Colonies:
    """The runs of a job in lockstep. Every array's last axis is the runs still going."""

    def __init__(self, job: Job) -> None:
        self._job, runs = job, len(job.repeats)
        self.pheromone = Pheromone(job)
        self.going = np.arange(runs)
        self._iteration, self.updates = 0, True  # whether it evaporates and deposits
        self._keys = run_keys(job.seed, job.repeats)
        self._best, self._worst = np.full(runs, job.first_objective), np.full(runs, -np.inf)
        self._best_path = np.repeat(job.first_path[self.pheromone.tasks, None], runs, axis=1)
        self._worst_path = np.zeros_like(self._best_path)
        self._stall, self._counter = np.zeros(runs, int), np.full(runs, job.rules.counter)
        self._assignments = np.zeros((runs, job.problem.tasks), np.int16)
        self._iterations = np.zeros(runs, np.int32)
        self._traces = np.zeros((runs, len(CHECKPOINTS)))

    def step(self, halt: bool) -> None:
        """One iteration of Algorithm 1. With `halt`, it is the last."""
        rules = self._job.rules
        choices = self.pheromone.sample(self._keys, self._iteration)
        self.learn(choices, self._scores(choices))
        self._iteration += 1
        if self._iteration in CHECKPOINTS:
            self._traces[self.going, CHECKPOINTS.index(self._iteration)] = self._best
        ended = (self._stall >= rules.patience) | (halt or self._iteration >= rules.max_iterations)
        if ended.any():
            self._retire(ended)

    def learn(self, choices: Ints, scores: Floats) -> None:
        """Remember the best and worst ants, evaporate and deposit. Scores are ant × run."""
        rules, runs = self._job.rules, np.arange(len(self.going))
        low, high = scores.min(axis=0), scores.max(axis=0)
        best = choices[scores.argmin(axis=0), :, runs].T
        worst = choices[scores.argmax(axis=0), :, runs].T
        self._best_path = np.where(low < self._best, best, self._best_path)
        self._worst_path = np.where(high > self._worst, worst, self._worst_path)
        self._stall = np.where(low < self._best, 0, self._stall + 1)
        self._best, self._worst = np.minimum(self._best, low), np.maximum(self._worst, high)
        if not self.updates:
            return
        paths = np.stack([best, self._best_path])
        match UPDATES[rules.update]:
            case "all":  # Eq. 14
                places = scores.argsort(axis=0, kind="stable").argsort(axis=0) + 1
                paths, amounts = choices, rules.deposit / places
            case "elite":  # Eq. 15
                amounts = np.full((2, len(runs)), rules.deposit)
            case _:  # Eq. 16 to 19
                variety = np.divide(high - low, high, out=np.zeros_like(high), where=high > 0)
                varied = variety > rules.variety_threshold
                from_worst = ~varied & (self._counter > 0)
                self._counter += varied.astype(int) - from_worst
                paths = np.where(from_worst, np.stack([worst, self._worst_path]), paths)
                divisors = [np.maximum(variety, _LEAST_VARIETY), np.maximum(self._stall, 1)]
                amounts = rules.deposit / np.stack(divisors)
        self.pheromone.evaporate()
        self.pheromone.deposit(paths, amounts)

    def outcome(self) -> Outcome:
        job = self._job
        starts = decode.evaluate(job.problem, self._assignments, starts=True).starts
        evaluations = self._iterations.astype(np.int64) * job.rules.ants
        return Outcome(
            repeats=job.repeats,
            assignments=self._assignments,
            starts=starts,
            iterations=self._iterations,
            evaluations=evaluations,
            traces=self._traces,
        )

    def _scores(self, choices: Ints) -> Floats:
        problem, objective = self._job.problem, self._job.objective
        by_task = self.pheromone.assignments(choices).swapaxes(0, 1).reshape(problem.tasks, -1)
        durations = decode.finishes(problem, by_task).max(axis=0)
        costs = problem.cost(by_task.T) if objective.per_cost else 0
        return objective(durations, costs).reshape(len(choices), -1)

    def _retire(self, ended: Flags) -> None:
        done, rest = self.going[ended], ~ended
        self._assignments[done] = self.pheromone.assignments(self._best_path[:, ended]).T
        self._iterations[done] = self._iteration
        self.pheromone.keep(rest)
        self.going, self._keys = self.going[rest], self._keys[rest]
        self._best, self._worst = self._best[rest], self._worst[rest]
        self._best_path, self._worst_path = self._best_path[:, rest], self._worst_path[:, rest]
        self._stall, self._counter = self._stall[rest], self._counter[rest]
