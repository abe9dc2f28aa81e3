"""Tabu search: our version of a rival that the paper cites."""

import numpy as np

from gpu_aco.methods.baseline import Baseline
from gpu_aco.model.problem import Array


class Tabu(Baseline):
    """Each neighbour moves one task to another capable resource. The best is taken, even if it is
    worse, unless its task moved within the last `tenure` iterations and it is no new best.
    """

    def propose(self) -> Array:
        problem, current = self.problem, self.state["current"]
        counts = np.diff(problem.first_edge)
        movable = np.flatnonzero(counts > 1) if counts.max() > 1 else np.arange(1)
        tasks = self.state["moved"] = movable[self.below(len(movable), self.size)]
        # Draw among all but the last capable resource, which stands in for the present one.
        first = problem.first_edge[tasks]
        doers = problem.edges[1][first + self.below(counts[tasks] - 1, self.size)]
        last = problem.edges[1][first + counts[tasks] - 1]
        doers = np.where(doers == np.take_along_axis(current, tasks, 1), last, doers)
        neighbours = np.repeat(current[:, None], self.size, axis=1)
        np.put_along_axis(neighbours, tasks[..., None], doers[..., None], 2)
        return neighbours

    def learn(self, assignments: Array, starts: Array, scores: Array) -> None:
        state, runs = self.state, np.arange(len(scores))
        if not self.iteration:
            state["free_from"] = np.zeros((len(scores), self.problem.tasks), int)
            state["current"] = assignments[runs, scores.argmin(axis=1)]
            return
        tabu = np.take_along_axis(state["free_from"], state["moved"], 1) > self.iteration
        barred = tabu & (scores >= state["best_score"][:, None])
        chosen = np.lexsort([scores, barred])[:, 0]
        state["current"] = assignments[runs, chosen]
        state["free_from"][runs, state["moved"][runs, chosen]] = (
            self.iteration + 1 + self.settings.tenure
        )
