"""Defines a method's parameters. The command line's flags are made from these fields."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from itertools import product
from math import prod
from typing import Any

from gpu_aco.methods.catalogue import CATALOGUE, methods_of
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, listing, quoted

MODES = {"duration": 1.0, "balanced": 0.5, "cost": 0.0}
METHODS = tuple(CATALOGUE)
_COLONIES = methods_of("colony")
_BASELINES = methods_of("baseline")
_SEARCHES = methods_of("colony", "baseline")
_RULED = ("hantco", *methods_of("rule", "baseline"))
_RULES = ("auto", "sls-desc", "sls-asc", "rs-asc", "rs-desc", "none")


@dataclass(frozen=True)
class Parameter:
    """What a field of `Settings` may hold: one of some words, or a number from low to high."""

    about: str
    methods: tuple[str, ...]
    allowed: tuple[Any, ...]

    @property
    def kind(self) -> type:
        return type(self.allowed[0])

    def check(self, name: str, value: Any) -> Any:
        if self.kind is not str:
            limits.require(name, value, *self.allowed, whole=self.kind is int)
            return self.kind(value) + 0  # the sum turns -0.0 into 0.0
        if not isinstance(value, str) or value.lower() not in self.allowed:
            raise InputError(f"{name} must be one of {listing(self.allowed)}, not {quoted(value)}")
        return value.lower()


def _field(default: Any, about: str, methods: tuple[str, ...], *allowed: Any) -> Any:
    return field(default=default, metadata={"parameter": Parameter(about, methods, allowed)})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """One method with one value for each parameter. The defaults are the paper's (section 5.2).

        Parameters that the method does not use are set back to their defaults, so two settings that
        give the same runs are equal.

        Args:
    {parameters}

        Raises:
            InputError: A value is of the wrong kind or out of range.
    """

    method: str = _field("hantco", "The method", METHODS, *METHODS)
    mode: str = _field("duration", "What to minimise", METHODS, *MODES)
    weight: float | None = _field(None, "w: duration's weight, in place of a mode", METHODS, 0.0, 1)
    update: str = _field("elite", "Which ants deposit", _COLONIES, "elite", "diff", "all")
    seed: int = _field(0, "One seed gives one answer on every backend", _SEARCHES, 0, limits.SEED)
    time_limit: float | None = _field(None, "Seconds for each run", _SEARCHES, 1e-3, limits.SECONDS)
    max_iterations: int | None = _field(
        None, "The most iterations of a run", _SEARCHES, 1, limits.ITERATIONS
    )
    max_evaluations: int | None = _field(
        None, "The same budget of schedules for every method", _SEARCHES, 1, 10**15
    )
    patience: int | None = _field(
        None,
        "gamma: stop after so many iterations without a new best (150; none under a budget)",
        _SEARCHES,
        1,
        limits.ITERATIONS,
    )
    ants: int | None = _field(None, "p: ants (12; hantco-ls 2)", _COLONIES, 1, limits.ANTS)
    evaporation: float = _field(0.1, "mu: pheromone lost in an iteration", _COLONIES, 0.0, 1)
    pheromone_init: float = _field(1.5, "p_init: initial pheromone", _COLONIES, 0.0, 10**6)
    pheromone_min: float = _field(0.05, "p_min: the floor of pheromone", _COLONIES, 0.0, 10**6)
    deposit: float = _field(0.05, "delta: pheromone that an ant leaves", _COLONIES, 0.0, 10**6)
    alpha: float = _field(1.0, "The exponent of pheromone", _COLONIES, 0.0, 10**9)
    beta: float = _field(0.0, "The exponent of a resource's appeal", _COLONIES, 0.0, 10**9)
    heuristic_init: float = _field(1.0, "h_init: every resource's base appeal", _COLONIES, 0.0, 1e6)
    sigma: float = _field(30.0, "Factor on the rule's initial pheromone", ("hantco",), 0.0, 10**6)
    variety_threshold: float = _field(0.1, "psi: DIFF's threshold of variety", _COLONIES, 0.0, 1)
    counter: int = _field(20, "kappa: DIFF's initial counter", _COLONIES, 0, 10**9)
    rule: str | None = _field(None, "Priority rule (auto; tabu and ea none)", _RULED, *_RULES)
    neighbours: int = _field(50, "Moves that tabu tries in an iteration", ("tabu",), 1, limits.ANTS)
    tenure: int = _field(10, "Iterations for which a moved task is tabu", ("tabu",), 0, 10**6)
    population: int = _field(50, "Individuals of ea", ("ea",), 2, limits.ANTS)
    crossover: float = _field(0.8, "Share of ea's children with two parents", ("ea",), 0.0, 1)
    mutation: float = _field(0.01, "Chance that ea mutates a task", ("ea",), 0.0, 1)
    operators: str = _field("classic", "The operators of ea", ("ea",), "classic", "specialised")

    def __post_init__(self) -> None:
        for name, parameter in PARAMETERS.items():
            value, default = getattr(self, name), DEFAULTS[name]
            if value is not default:
                value = parameter.check(name, value)
                used = name == "method" or self.method in parameter.methods
                object.__setattr__(self, name, value if used else default)
        if self.weight is not None:
            named = [mode for mode, weight in MODES.items() if weight == self.weight]
            object.__setattr__(self, "mode", named[0] if named else DEFAULTS["mode"])
            object.__setattr__(self, "weight", None if named else self.weight)
        if self.rule == "none" and self.method in ("hantco", "heuristic"):
            raise InputError(f"{self.method} needs a priority rule, not 'none'")
        if self.max_evaluations and self.max_evaluations < (least := batch_size(self)):
            raise InputError(f"max_evaluations must be at least {least}, which one iteration takes")
        for name, usual in _usual(self).items():
            if getattr(self, name) == usual:
                object.__setattr__(self, name, None)

    def __repr__(self) -> str:
        changed = (f"{name}={value!r}" for name, value in changes(self).items())
        return f"Settings({', '.join(changed)})"


PARAMETERS: dict[str, Parameter] = {f.name: f.metadata["parameter"] for f in fields(Settings)}
DEFAULTS: dict[str, Any] = {f.name: f.default for f in fields(Settings)}
Settings.__doc__ = (Settings.__doc__ or "").format(
    parameters="\n".join(f"        {name}: {each.about}." for name, each in PARAMETERS.items())
)


def _usual(settings: Settings) -> dict[str, Any]:
    """The defaults that depend on other fields."""
    searching = settings.method == "hantco-ls"
    budgeted = settings.max_evaluations or (searching and settings.time_limit)
    return {
        "ants": 2 if searching else 12,
        "patience": limits.ITERATIONS if budgeted else 150,
        "rule": "none" if settings.method in _BASELINES else "auto",
        "max_iterations": limits.ITERATIONS,
    }


def value_of(settings: Settings, name: str) -> Any:
    """A field, with None replaced by what it stands for."""
    others = {"weight": MODES[settings.mode], "time_limit": float("inf")}
    value = getattr(settings, name)
    return (_usual(settings) | others).get(name) if value is None else value


def batch_size(settings: Settings) -> int:
    """The ants, neighbours or individuals of one iteration."""
    return value_of(settings, CATALOGUE[settings.method].batch)


def iteration_cap(settings: Settings, evaluations_each: int) -> int:
    """The most iterations that both `max_iterations` and `max_evaluations` allow."""
    cap = value_of(settings, "max_iterations")
    if settings.max_evaluations is None:
        return cap
    return min(cap, settings.max_evaluations // evaluations_each)


def changes(settings: Settings) -> dict[str, str | float]:
    values = {name: getattr(settings, name) for name in PARAMETERS}
    return {name: value for name, value in values.items() if value != DEFAULTS[name]}


def labels(settings: Settings) -> tuple[str, str, str | None, str]:
    """Method, mode, update (None where it has none), and the other changes from the defaults."""
    named = ("method", "mode", "weight", "update")
    variant = " ".join(f"{k}={v}" for k, v in changes(settings).items() if k not in named)
    mode = settings.mode if settings.weight is None else f"w={settings.weight}"
    return settings.method, mode, settings.update if settings.method in _COLONIES else None, variant


def grid(**values: Any) -> list[Settings]:
    """Every combination of the values, where each is one value or a list of them.

    Modes and weights are not crossed: both kinds are run.

    Args:
        values: By the names of the fields of `Settings`.

    Returns:
        The settings, without those that would give the same runs.

    Raises:
        InputError: A name is unknown, or a value cannot be used.
    """
    if unknown := [quoted(name) for name in values if name not in PARAMETERS]:
        raise InputError(f"unknown parameter {listing(unknown)}")
    axes: dict[str, list[Mapping[str, Any]]] = {}
    for name, given in values.items():
        several = isinstance(given, Iterable) and not isinstance(given, str)
        options = [{name: value} for value in (given if several else [given])]
        if not options:
            raise InputError(f"{name} has no values")
        axes.setdefault("mode" if name == "weight" else name, []).extend(options)
    if prod(map(len, axes.values())) > limits.SETTINGS:
        raise InputError(f"the grid has more than {limits.SETTINGS:,} combinations")
    merged = (
        {k: v for part in parts for k, v in part.items()} for parts in product(*axes.values())
    )
    return list(dict.fromkeys(Settings(**chosen) for chosen in merged))
