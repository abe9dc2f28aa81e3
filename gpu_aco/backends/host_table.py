"""Copies a CPU colony's pheromone into a run × task × resource table for the user."""

import numpy as np

from gpu_aco.backends.protocol import Job, first_table
from gpu_aco.model.arrays import Flags, Floats


class HostTable:
    def __init__(self, job: Job) -> None:
        tasks, resources = job.problem.edges
        self._open = np.flatnonzero(np.diff(job.problem.first_edge)[tasks] > 1)
        self._cells = tasks[self._open], resources[self._open]
        self.table = np.repeat(first_table(job)[None], len(job.repeats), axis=0)

    def updated(self, levels: Floats, runs: Flags) -> Floats:
        """With those runs' columns of the levels, which are edge × run."""
        chosen = np.flatnonzero(runs)
        self.table[chosen[:, None], *self._cells] = levels[np.ix_(self._open, chosen)].T
        return self.table
