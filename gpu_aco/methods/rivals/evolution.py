"""An evolutionary algorithm: our version of a rival that the paper cites."""

import numpy as np

from gpu_aco.kernels.random import Draws
from gpu_aco.methods.rivals.baseline import Baseline
from gpu_aco.methods.settings import value_of
from gpu_aco.model.arrays import Assignments, Flags, Floats, Ints, Numbers, Starts

_FAVOUR = 0.75  # the chance that specialised crossover takes the better of two resources


class Evolution(Baseline):
    """Generations with tournaments of two, in which the best so far always survives.

    Classic operators are one-point crossover and a random new resource. Specialised crossover
    favours the less loaded or the cheaper resource, by the mode's weight. Specialised mutation
    moves tasks that wait for their resource, to the better of two drawn.

    A gene is one task of one individual, known by its place in the flat array of all runs. Few
    genes mutate, or differ between parents, so only those draw further random numbers.
    """

    @property
    def needs_starts(self) -> bool:  # type: ignore[override]
        return self.settings.operators == "specialised"

    def propose(self) -> Assignments:
        draws = self.draws(11 if self.needs_starts else 8)
        mothers, fathers = self._tournament(*draws[0:2]), self._tournament(*draws[2:4])
        population = self.state["population"].reshape(-1, self.problem.tasks)
        children, others = population.take(mothers, axis=0), population.take(fathers, axis=0)
        crossed = draws[-1].uniform(self.size).ravel() < self.settings.crossover
        mutated = draws[4].places_under(self.settings.mutation, self.size * self.problem.tasks)
        if self.needs_starts:
            loads = self._loads(children)
            self._cross_by_merit(children, others, crossed, loads, *draws[6:8])
            mutated = self._that_wait(mutated, mothers, draws[4])
            one, other = self._drawn(mutated, draws[5]), self._drawn(mutated, draws[8])
            better = self._better(mutated, other, one, loads, draws[9])
            children.ravel()[mutated] = np.where(better, other, one)
        else:
            self._cross_at_a_point(children, others, crossed, draws[6])
            children.ravel()[mutated] = self._drawn(mutated, draws[5])
        children = children.reshape(-1, self.size, self.problem.tasks)
        children[:, 0] = self.state["best"]
        return children

    def learn(self, assignments: Assignments, starts: Starts, scores: Floats) -> None:
        self.state |= {"population": assignments, "scores": scores}
        if self.needs_starts:
            self.state["starts"] = starts

    def _tournament(self, first: Draws, second: Draws) -> Ints:
        """The winners, by their row among all runs' individuals."""
        scores = self.state["scores"].ravel()
        first_rows = np.arange(0, len(scores), self.size)[:, None]
        one, other = (first_rows + draws.below(self.size, self.size) for draws in (first, second))
        return np.where(scores[other] < scores[one], other, one).ravel()

    def _chances(self, genes: Ints, draws: Draws) -> Floats:
        return draws.at(genes, self.size * self.problem.tasks)

    def _drawn(self, genes: Ints, draws: Draws) -> Assignments:
        return self.resources_at(genes % self.problem.tasks, self._chances(genes, draws))

    def _cross_at_a_point(
        self, children: Assignments, others: Assignments, crossed: Flags, draws: Draws
    ) -> None:
        tasks = self.problem.tasks
        points = np.where(crossed, draws.below(tasks, self.size).ravel(), tasks).astype(np.int32)
        children += (others - children) * (np.arange(tasks, dtype=np.int32) > points[:, None])

    def _cross_by_merit(
        self,
        children: Assignments,
        others: Assignments,
        crossed: Flags,
        loads: Floats,
        for_favour: Draws,
        for_measure: Draws,
    ) -> None:
        genes = np.flatnonzero((children != others) & crossed[:, None])
        own, other = children.ravel()[genes], others.ravel()[genes]
        favoured = self._chances(genes, for_favour) < _FAVOUR
        taken = self._better(genes, other, own, loads, for_measure) == favoured
        children.ravel()[genes] = own + (other - own) * taken

    def _that_wait(self, genes: Ints, mothers: Ints, draws: Draws) -> Ints:
        """The genes whose task waited for its resource in the mother's schedule, and, where cost
        counts, a share of the others: those must be able to move too.
        """
        problem = self.problem
        first, before = problem.flat_predecessors
        rows, tasks = np.divmod(genes, problem.tasks)
        starts, rows = self.state["starts"].reshape(-1, problem.tasks), mothers[rows]
        counts = first[tasks + 1] - first[tasks]
        gene_of = np.repeat(np.arange(len(genes)), counts)
        earlier = before[(first[tasks + 1] - np.cumsum(counts))[gene_of] + np.arange(len(gene_of))]
        ready = np.zeros(len(genes), int)
        np.maximum.at(ready, gene_of, starts[rows[gene_of], earlier] + problem.hours[earlier])
        calm = self.settings.mutation * (1 - value_of(self.settings, "weight"))
        return genes[(starts[rows, tasks] > ready) | (self._chances(genes, draws) < calm)]

    def _loads(self, individuals: Assignments) -> Numbers:
        """Flat, by individual and resource."""
        count, resources = len(individuals), self.problem.resources
        cells = individuals + np.arange(0, count * resources, resources)[:, None]
        hours = np.tile(self.problem.hours.astype(float), count)
        return np.bincount(cells.ravel(), hours, count * resources)

    def _better(self, genes: Ints, one: Ints, other: Ints, loads: Floats, draws: Draws) -> Flags:
        """Whether one resource is less loaded than the other or, by chance, cheaper."""
        problem, weight = self.problem, value_of(self.settings, "weight")
        first_cells = genes // problem.tasks * problem.resources
        lighter = loads.take(first_cells + one) < loads.take(first_cells + other)
        if weight == 1:
            return lighter
        cheaper = problem.salaries.take(one) < problem.salaries.take(other)
        return cheaper ^ ((cheaper ^ lighter) & (self._chances(genes, draws) < weight))
