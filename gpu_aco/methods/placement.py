"""Which work `auto` gives to a GPU. docs/gpu.md has the simulated figures behind these numbers."""

from collections.abc import Sequence

from gpu_aco.backends.choice import choose, cores
from gpu_aco.backends.probe import Probe
from gpu_aco.backends.protocol import Backend
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import require_methods
from gpu_aco.methods.settings import value_of
from gpu_aco.model.problem import Problem

# A full card does the work of some 70 CPU cores on colonies, but one run is several times slower.
_COLONY_MOST_THREADS = 32
_COLONY_RUNS_A_THREAD = 32
_COLONY_WORK_A_THREAD = 1_000_000  # runs × ants × tasks: about 0.1 s of a core
_COLONY_MOST_TASKS = 1_000  # the largest that was measured

# On local search it does the work of 20, but one ant is up to 1,200 times slower.
_SEARCH_MOST_THREADS = 10
_SEARCH_ANTS_A_THREAD = 2_400
_SEARCH_MOST_TASKS = 200


def gpu_gains(cases: Sequence[Case], threads: int) -> list[bool]:
    """For each case, whether a GPU beats so many CPU threads on all cases of its kind together.

    It never does on `tabu` and `ea`, whose time goes on the CPU whoever evaluates. Under a time
    limit a CPU gives each run more iterations.
    """
    kinds = list(map(_kind, cases))
    runs = work = search_ants = 0
    for case, kind in zip(cases, kinds, strict=True):
        ants = len(case.repeats) * value_of(case.settings, "ants")
        if kind == "colony":
            runs, work = runs + len(case.repeats), work + ants * case.problem.tasks
        elif kind == "search":
            search_ants += ants
    gains = {
        "colony": threads <= _COLONY_MOST_THREADS
        and runs >= _COLONY_RUNS_A_THREAD * threads
        and work >= _COLONY_WORK_A_THREAD * threads,
        "search": threads <= _SEARCH_MOST_THREADS
        and search_ants >= _SEARCH_ANTS_A_THREAD * threads,
    }
    return [gains.get(kind, False) for kind in kinds]


def place(
    cases: Sequence[Case], name: str, threads: int | None, device: int
) -> list[tuple[Backend, list[int]]]:
    """One backend, or for `auto` two, and the positions of the cases that each takes."""
    gains = gpu_gains(cases, threads or cores()) if name == "auto" else [True] * len(cases)
    placed = []
    for on_gpu in sorted(set(gains), reverse=True) or [False]:
        positions = [index for index, gain in enumerate(gains) if gain == on_gpu]
        probe = _probe([cases[index] for index in positions])
        placed.append((choose(name, threads, device, gpu_gains=on_gpu, probe=probe), positions))
        require_methods((cases[index].settings for index in positions), placed[-1][0])
    return placed


def _kind(case: Case) -> str:
    settings, tasks = case.settings, case.problem.tasks
    if settings.time_limit:
        return ""
    if settings.method in ("aco", "hantco") and tasks <= _COLONY_MOST_TASKS:
        return "colony"
    measured = isinstance(case.problem, Problem) and tasks <= _SEARCH_MOST_TASKS
    return "search" if settings.method == "hantco-ls" and measured else ""


def _probe(cases: Sequence[Case]) -> Probe | None:
    for case in cases:
        if (settings := case.settings).method in ("aco", "hantco"):
            return Probe(
                weight=value_of(settings, "weight"),
                update=settings.update,
                weighted=settings.alpha != 1 or settings.beta != 0,
            )
    return None
