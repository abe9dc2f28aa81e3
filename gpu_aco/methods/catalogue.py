"""The table of the methods that `run` offers. A new one needs a module, and a line here."""

from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any, Literal


@dataclass(frozen=True)
class Method:
    """`entry` names a function in this package, which is imported when it is first needed.

    That of a "colony" makes a `Job` for a backend from (problem, settings, repeats). Any other is
    given a backend too, runs in Python, and yields `Outcome`s. The kind also decides which of the
    shared parameters apply: a "rule" has no seed and no budget, and only a colony has pheromone.
    """

    entry: str
    kind: Literal["colony", "baseline", "rule"]
    batch: str = "ants"  # the parameter that counts an iteration's schedules
    all_rules: bool = False  # or only the paper's problem

    def load(self) -> Any:
        return resolve_name(f"{__package__}.{self.entry}")


CATALOGUE = {
    "hantco": Method("paper.colony:colony_job", "colony"),
    "aco": Method("paper.colony:colony_job", "colony"),
    "hantco-ls": Method("search.jobs:study_job", "colony", all_rules=True),
    "heuristic": Method("paper.heuristic:run", "rule"),
    "tabu": Method("rivals.tabu:Tabu.run", "baseline", batch="neighbours"),
    "ea": Method("rivals.evolution:Evolution.run", "baseline", batch="population"),
}


def methods_of(*kinds: str) -> tuple[str, ...]:
    return tuple(name for name, method in CATALOGUE.items() if method.kind in kinds)
