"""An evolutionary algorithm: our version of a rival that the paper cites."""

import numpy as np

from gpu_aco.methods.baseline import Baseline
from gpu_aco.methods.settings import value_of
from gpu_aco.model.problem import Array

_FAVOUR = 0.75  # the chance that specialised crossover takes the better of two resources


class Evolution(Baseline):
    """Generations with tournaments of two, in which the best so far always survives.

    Classic operators are one-point crossover and a random new resource. Specialised crossover
    favours the less loaded or the cheaper resource, by the mode's weight. Specialised mutation
    moves tasks that wait for their resource, to the better of two drawn.
    """

    def propose(self) -> Array:
        tasks, rates = self.problem.tasks, self.settings
        mother, father = self._tournament(), self._tournament()
        first, second = self._of("people", mother), self._of("people", father)
        chance, drawn = self.uniform(self.size, tasks), self.drawn()
        if rates.operators == "classic":
            from_second = np.arange(tasks) > self.below(tasks, self.size, 1)
            mutated = chance < rates.mutation
        else:
            loads = self._loads(first)
            favoured = self.uniform(self.size, tasks) < _FAVOUR
            from_second = self._better(second, first, loads) == favoured
            # Where cost counts, tasks that do not wait must be able to move too.
            calm = 1 - value_of(rates, "weight")
            mutated = chance < rates.mutation * np.where(self._of("waits", mother), 1, calm)
            other = self.drawn()
            drawn = np.where(self._better(other, drawn, loads), other, drawn)
        crossed = self.uniform(self.size, 1) < rates.crossover
        children = np.where(mutated, drawn, np.where(crossed & from_second, second, first))
        children[:, 0] = self.state["best"]
        return children

    def learn(self, assignments: Array, starts: Array, scores: Array) -> None:
        self.state |= {"people": assignments, "scores": scores}
        if self.settings.operators == "specialised":
            first, before = self.problem.flat_predecessors
            led = np.flatnonzero(np.diff(first))
            ready = np.zeros_like(starts)
            if len(led):
                finishes = (starts + self.problem.hours)[..., before]
                ready[..., led] = np.maximum.reduceat(finishes, first[led], axis=2)
            self.state["waits"] = starts > ready

    def _tournament(self) -> Array:
        one, other = self.below(self.size, self.size), self.below(self.size, self.size)
        return np.where(self._of("scores", other) < self._of("scores", one), other, one)

    def _of(self, name: str, individuals: Array) -> Array:
        return self.state[name][np.arange(len(individuals))[:, None], individuals]

    def _loads(self, people: Array) -> Array:
        runs, resources = len(people), self.problem.resources
        cells = people + resources * np.arange(runs * self.size).reshape(runs, -1, 1)
        hours = np.broadcast_to(self.problem.hours, people.shape)
        loads = np.bincount(cells.ravel(), hours.ravel(), runs * self.size * resources)
        return loads.reshape(runs, self.size, resources)

    def _better(self, one: Array, other: Array, loads: Array) -> Array:
        """Whether one resource is less loaded than the other or, by chance, cheaper."""
        lighter = np.take_along_axis(loads, one, 2) < np.take_along_axis(loads, other, 2)
        cheaper = self.problem.salaries[one] < self.problem.salaries[other]
        by_load = self.uniform(self.size, self.problem.tasks) < value_of(self.settings, "weight")
        return np.where(by_load, lighter, cheaper)
