"""The pheromone of many runs in NumPy: the roulette, evaporation and deposits."""

import numpy as np

from gpu_aco.backends.protocol import Job
from gpu_aco.kernels.power import exp_two, log_two
from gpu_aco.kernels.random import DRAWS, derive, stream_key
from gpu_aco.model.arrays import Assignments, Flags, Floats, Ints, Keys


class Pheromone:
    """A table of edge × run.

    A task's choice is a slot: a place among its capable resources. Tasks are ranked by how many
    they have, so that the edges of one slot are one block of rows that covers the first tasks.
    Choices here are indexed by that rank.
    """

    def __init__(self, job: Job) -> None:
        self._job = job
        problem = job.problem
        counts = np.diff(problem.first_edge)
        self.tasks = np.argsort(-counts, kind="stable")
        self._rank = np.argsort(self.tasks)
        self._sizes = [int((counts > slot).sum()) for slot in range(counts.max())]
        self._offsets = np.cumsum([0, *self._sizes[:-1]])
        self._first = problem.first_edge[self.tasks]
        self._owners = problem.edges[1].astype(np.int16)
        edges = np.concatenate([self._first[:n] + slot for slot, n in enumerate(self._sizes)])
        self.edges = edges  # of each row
        self.levels = np.repeat(job.initial[edges, None], len(job.repeats), axis=1)
        self._bias = job.bias[edges, None]

    def sample(self, keys: Keys, iteration: int) -> Ints:
        """Eq. 9: each ant's choices, as ant × task × run."""
        ants = self._job.rules.ants
        streams = stream_key(keys, iteration, np.arange((ants + 1) // 2)[:, None, None])
        words = derive(streams, self.tasks[:, None])
        halves = np.stack([words.astype(np.int16), (words >> 16).astype(np.int16)], axis=1)
        draws = halves.reshape(-1, *words.shape[1:])[:ants] & (DRAWS - 1)
        weights = self._blocks(self._weights() if self._job.weighted else self.levels)
        total = np.zeros_like(weights[0])
        for block in weights:
            total[: len(block)] += block
        scale, running = DRAWS / total, np.zeros_like(total)
        choices = np.zeros(draws.shape, np.int16)
        for block, size in zip(weights, self._sizes[1:], strict=False):
            running[:size] += block[:size]
            marks = ((running[:size] * scale[:size] + 0.5).astype(np.int32) - 1).astype(np.int16)
            choices[:, :size] += draws[:, :size] > marks
        return choices

    def assignments(self, choices: Ints) -> Assignments:
        """Resources in the tasks' own order, for choices whose last axes are task × run."""
        return self._owners[choices + self._first[:, None]][..., self._rank, :]

    def choices(self, assignments: Assignments) -> Ints:
        """The other way round: from run × ant × task to ant × ranked task × run."""
        places = self._job.problem.capable.cumsum(axis=1) - 1
        return places[self.tasks, assignments[..., self.tasks]].transpose(1, 2, 0)

    def evaporate(self) -> None:
        """Eq. 13, held at the floor."""
        self.levels *= np.float32(self._job.rules.keep)
        np.maximum(self.levels, np.float32(self._job.rules.floor), out=self.levels)

    def deposit(self, paths: Ints, amounts: Floats) -> None:
        """Add amounts (path × run) along paths (path × task × run), one path after another."""
        _, tasks, runs = paths.shape
        cells = (self._offsets[paths] + np.arange(tasks)[:, None]) * runs + np.arange(runs)
        values = np.broadcast_to(amounts[:, None].astype(np.float32), cells.shape)
        np.add.at(self.levels.reshape(-1), cells.ravel(), values.ravel())

    def keep(self, runs: Flags) -> None:
        self.levels = np.ascontiguousarray(self.levels[:, runs])

    def _blocks(self, table: Floats) -> list[Floats]:
        return [table[at : at + n] for at, n in zip(self._offsets, self._sizes, strict=True)]

    def _weights(self) -> Floats:
        """Taken relative to each task's largest, so that no alpha can overflow them."""
        scores = np.float32(self._job.rules.alpha) * log_two(self.levels) + self._bias
        blocks = self._blocks(scores)
        top = blocks[0].copy()
        for block in blocks:
            np.maximum(top[: len(block)], block, out=top[: len(block)])
        for block in blocks:
            block -= top[: len(block)]
        return exp_two(scores)
