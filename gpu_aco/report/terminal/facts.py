"""Prints the facts of the machine or of a project, for `info`."""

import platform
from collections.abc import Iterator
from importlib import metadata

from gpu_aco.backends.choice import NAMES, choose, cores
from gpu_aco.backends.cuda.device import device_names
from gpu_aco.backends.native.backend import NativeBackend
from gpu_aco.backends.protocol import Backend
from gpu_aco.bounds.general import bounds_of
from gpu_aco.bounds.paths import heads_and_tails
from gpu_aco.generator.projects import generate
from gpu_aco.model.errors import BackendError, money
from gpu_aco.model.hours import hours_text
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.report.console import Column, say, show_table
from gpu_aco.study import self_check
from gpu_aco.version import __version__

_PACKAGES = [
    "numpy",
    "scipy",
    "typer",
    "rich",
    "ortools",
    "mpxj",
    "distributed",
    "cupy",
    "cupy-cuda12x",
    "cupy-cuda13x",
]


def show_project(project: Project) -> None:
    expansion = expansion_of(project)
    problem, units = expansion.general_problem, expansion.general_problem.units
    paths = heads_and_tails(problem)
    facts = {
        "project": project.name,
        "tasks": problem.tasks,
        "resources": problem.resources,
        "relations": sum(len(task.predecessors) for task in project.tasks),
        "skills": len({skill for resource in project.resources for skill in resource.skills}),
        "capable pairs": len(problem.eligibility.edges[0]),
        "total hours": hours_text(units.hours(problem.total_hours)),
        "critical path": hours_text(units.hours(paths.finishes.max(initial=0))),
        "lower bound": hours_text(units.hours(bounds_of(expansion.problem).duration)),
        "least cost": money(units.money(problem.least_cost)) if expansion.priced else "",
        "starts on": project.calendar.start or "",
        "further rules": ", ".join(expansion.features),
        "ignored": ", ".join(project.ignored),
    }
    say("\n".join(f"{name:<15}{value}" for name, value in facts.items() if value != ""))


def show_machine(device: int) -> None:
    say(f"gpu-aco {__version__}, Python {platform.python_version()}, {platform.platform()}")
    say(
        ", ".join(
            f"{d.name} {d.version}" for name in _PACKAGES for d in metadata.distributions(name=name)
        )
    )
    for name, backend in _backends(device):
        if isinstance(backend, BackendError):
            state = f"unusable: {backend}"
        elif isinstance(backend, NativeBackend):
            state = f"usable: {cores()} threads, {8 * backend.vector_bytes}-bit vectors"
        else:
            state = "usable" + ": no local search" * (not backend.searchers)
        say(f"{name:<8}{state}")
    try:
        cards = device_names()
    except BackendError:
        cards = []
    say("\n".join(f"device {i}: {card}" for i, card in enumerate(cards)) or "no CUDA devices")


def show_check(device: int) -> bool:
    """Whether all usable backends agree."""
    usable = [b for _, b in _backends(device) if not isinstance(b, BackendError)]
    colonies = [self_check.digest(backend, False) for backend in usable]
    searches = [self_check.digest(backend, True) if backend.searchers else "" for backend in usable]
    speeds = [self_check.speed(backend, generate(100, 10, 26, 15)) for backend in usable]
    say("")
    show_table(
        [
            Column("backend", [backend.name for backend in usable], text=True),
            Column("colony", colonies),
            Column("local search", searches),
            Column("schedules/s, 100 tasks", [f"{s.schedules_a_second:,.0f}" for s in speeds]),
        ]
    )
    if speeds[0].busy_share is not None:
        ratio = speeds[0].schedules_a_second / speeds[1].schedules_a_second
        say(
            f"The card was busy {speeds[0].busy_share:.0%} of the time, and its pace was "
            f"{ratio:.3g} times that of the {usable[1].name} backend."
        )
    agree = len(set(colonies)) == 1 and len(set(searches) - {""}) <= 1
    verdict = "The backends agree." if agree else "The backends DISAGREE: please report it."
    say(verdict if len(usable) > 1 else "Only one backend is usable, so nothing was compared.")
    return agree


def _backends(device: int) -> Iterator[tuple[str, Backend | BackendError]]:
    for name in NAMES:
        try:
            yield name, choose(name, device=device)
        except BackendError as error:
            yield name, error
