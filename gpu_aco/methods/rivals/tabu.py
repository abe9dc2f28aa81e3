"""Tabu search: our version of a rival that the paper cites."""

from functools import cached_property

import numpy as np

from gpu_aco.kernels.random import Draws, stream_key
from gpu_aco.methods.rivals.baseline import Baseline
from gpu_aco.model.arrays import Assignments, Floats, Ints, Starts

_AHEAD = 16


class Tabu(Baseline):
    """Each neighbour moves one task to another capable resource. The best is taken, even if it is
    worse, unless its task moved within the last `tenure` iterations and it is no new best.
    """

    @cached_property
    def _movable(self) -> Ints:
        counts = self.capable_counts
        return np.flatnonzero(counts > 1) if counts.max() > 1 else np.arange(1)

    def _draw_moves(self) -> None:
        """For some iterations ahead, as run × iteration × neighbour: they depend on no schedule."""
        keys, shape = self.state["key"][:, None], (len(self.state["key"]), _AHEAD, self.size)
        iterations = self.iteration + np.arange(_AHEAD)
        for_task, for_resource = (Draws(stream_key(keys, iterations, n).ravel()) for n in (1, 2))
        tasks = self._movable[for_task.below(len(self._movable), self.size)]
        # Draw among all but the last capable resource, which stands in for the present one.
        first, others = self.problem.first_edge[tasks], self.capable_counts[tasks] - 1
        drawn = self.owners[first + for_resource.below(others, self.size)]
        moves = {"tasks": tasks, "drawn": drawn, "last": self.owners[first + others]}
        self.state |= {name: values.reshape(shape) for name, values in moves.items()}

    def propose(self) -> Assignments:
        state, ahead = self.state, (self.iteration - 1) % _AHEAD
        if not ahead:
            self._draw_moves()
        tasks, drawn = state["tasks"][:, ahead], state["drawn"][:, ahead]
        neighbours = state["current"].repeat(self.size, axis=0)
        genes, flat = np.arange(0, neighbours.size, self.problem.tasks), neighbours.ravel()
        genes = genes.reshape(tasks.shape) + tasks
        flat[genes] = np.where(drawn == flat[genes], state["last"][:, ahead], drawn)
        state["moved"] = tasks
        return neighbours.reshape(-1, self.size, self.problem.tasks)

    def learn(self, assignments: Assignments, starts: Starts, scores: Floats) -> None:
        state, runs = self.state, np.arange(len(scores))
        if not self.iteration:
            state["free_from"] = np.zeros((len(scores), self.problem.tasks), int)
            state["current"] = assignments[runs, scores.argmin(axis=1)]
            return
        tabu = state["free_from"][runs[:, None], state["moved"]] > self.iteration
        barred = tabu & (scores >= state["best_score"][:, None])
        chosen = np.where(barred, np.inf, scores).argmin(axis=1)
        if (stuck := barred[runs, chosen]).any():  # with no move allowed, the best of all
            chosen[stuck] = scores[stuck].argmin(axis=1)
        state["current"] = assignments[runs, chosen]
        free_from = self.iteration + 1 + self.settings.tenure
        state["free_from"][runs, state["moved"][runs, chosen]] = free_from
