"""Steps the runs of a colony in NumPy."""

from gpu_aco.backends.host_table import HostTable
from gpu_aco.backends.numpy.colony import Colonies
from gpu_aco.backends.protocol import Job
from gpu_aco.model.arrays import Flags, Floats, Ints


class NumpyStepper(Colonies):
    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self._table = HostTable(job)

    def advance(self, iterations: int) -> None:
        for _ in range(iterations):
            self.step(halt=False)

    def stalls(self) -> Ints:
        return self._stall

    def best_choices(self) -> Ints:
        return self._best_path[self.pheromone.tasks.argsort()].T

    def copy_pheromone(self, runs: Flags) -> Floats:
        return self._table.updated(self.pheromone.levels[self.pheromone.edges.argsort()], runs)
