"""Runs a study: finds what is missing, does it, and saves each batch as it ends."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gpu_aco.bounds.general import bounds_of
from gpu_aco.formats.files import AnyPath
from gpu_aco.methods.case import Case
from gpu_aco.methods.runner import backend_for, execute, require_room
from gpu_aco.methods.settings import Settings, batch_size
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, listing, notify, quoted
from gpu_aco.model.notebook import showing
from gpu_aco.project.project import Project, expansion_of, problem_of
from gpu_aco.study.instances import Instances, load
from gpu_aco.study.results import ANNEALING_RELEASES, Study, StudyReader
from gpu_aco.study.storage.store import FILE_NAME, Store
from gpu_aco.study.storage.stored_runs import StoredRuns
from gpu_aco.study.storage.temporary_store import TemporaryStore


def run_study(
    instances: Instances,
    settings: Settings | Iterable[Settings] | None = None,
    *,
    repeats: int = 10,
    out: AnyPath | None = None,
    backend: str = "auto",
    threads: int | None = None,
    device: int = 0,
    scheduler: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> Study:
    """Run each of the settings on each instance, `repeats` times.

    Args:
        instances: Projects, files, folders or patterns.
        settings: One `Settings` or many, as `grid` makes them; by default the paper's HAntCO,
            or `hantco-ls` if a project has rules beyond the paper's.
        repeats: How many runs of each.
        out: A folder to store the runs in. Those that it already holds are not done again.
        backend: "auto", "cuda", "native" or "numpy".
        threads: How many CPU threads to use; by default all cores, and on a worker one.
        device: The number of the CUDA device.
        scheduler: The address of a Dask scheduler, a `Client`, or a cluster.
        progress: Is told how many runs are done, and of how many.

    Returns:
        The runs that were asked for, all verified.

    Raises:
        InputError: An instance or an argument cannot be used, or a method does not know its rules.
        BackendError: The backend or the cluster cannot be used.
    """
    limits.require("repeats", repeats, 1, limits.REPEATS, whole=True)
    projects = load(instances)
    if settings is None:
        settings = Settings(method=default_method(projects))
        note_default_method(projects)
    variants = _variants(settings)
    total = len(projects) * len(variants) * repeats
    if not 0 < total <= limits.RUNS:
        raise InputError(f"a study must have from 1 to {limits.RUNS:,} runs, not {total:,}")
    everything = np.arange(repeats)
    wanted = [Case(project, each, everything) for project in projects for each in variants]
    largest = max((case.problem for case in wanted), key=lambda problem: problem.tasks)
    require_room(largest, max(variants, key=batch_size))
    if idle := [project.name for project in projects if not problem_of(project).tasks]:
        raise InputError(f"{idle[0]}: all its tasks are done, so there is nothing to run")
    with ExitStack() as stack:
        if scheduler is None:
            # A backend that cannot be used is found before anything is written.
            chosen = backend_for(wanted, backend, threads, device)
        else:
            from gpu_aco.study.cluster.connection import connected
            from gpu_aco.study.cluster.dispatch import execute_on

            client = stack.enter_context(connected(scheduler))
        if out is not None:
            from gpu_aco.study.export import check_export, export

            check_export(Path(out))
        store = TemporaryStore() if out is None else Store(Path(out, FILE_NAME), create=True)
        cases = _plan(store, projects, variants, repeats)
        missing = [(case_id, case) for case_id, case in cases.items() if len(case.repeats)]
        work = [case for _, case in missing]
        if scheduler is None:
            batches = execute(work, chosen)
        else:
            batches = execute_on(client, work, backend, threads, device)
        report = progress or (lambda done, total: None)
        report(done := total - sum(len(case.repeats) for case in work), total)
        if progress is None:
            stack.enter_context(showing(lambda: f"{done:,} of {total:,} runs"))
        for index, outcome in stack.enter_context(closing(batches)):
            case_id, case = missing[index]
            store.save(case_id, StoredRuns.of(case, outcome))
            report(done := done + len(outcome.repeats), total)
    if not store.take_in_waiting():
        notify(
            f"{store.place} is still in use, so some runs stay in the file beside it: "
            "gpu-aco reads both, and the next run joins them"
        )
    reader = StudyReader(store, list(cases), repeats)
    reader.projects |= {series.instance: cases[series.case_id].project for series in reader.series}
    if out is not None:
        export(store, Path(out), reader, {case_id: len(case.repeats) for case_id, case in missing})
        if store.first_version() in ANNEALING_RELEASES:
            StudyReader(store).note_two_searches()
    return Study(reader)


def _variants(settings: Settings | Iterable[Settings]) -> list[Settings]:
    given = list(settings) if isinstance(settings, Iterable) else [settings]
    if not all(isinstance(each, Settings) for each in given):
        raise InputError(f"expected a Settings, or a list of them, not {quoted(settings)}")
    return list(dict.fromkeys(given))


def default_method(projects: Sequence[Project]) -> str:
    """One method for all instances, so that their results compare."""
    return "hantco-ls" if any(expansion_of(each).features for each in projects) else "hantco"


def note_default_method(projects: Sequence[Project]) -> None:
    if project := next((each for each in projects if expansion_of(each).features), None):
        notify(
            f"{project.name} has {listing(expansion_of(project).features)}, which hantco does not "
            "know, so the method is hantco-ls"
        )


def _plan(
    store: Store, projects: Sequence[Project], variants: Sequence[Settings], repeats: int
) -> dict[int, Case]:
    """Enter the cases in the store. Each comes back with the repeats that it still lacks."""
    bounds = [bounds_of(problem_of(project)) for project in projects]
    everything = np.arange(repeats)
    wanted = [
        (index, case, bounds[index].weighted(case.objective)[0])
        for index, project in enumerate(projects)
        for case in (Case(project, settings, everything) for settings in variants)
    ]
    with store.transaction():
        rows = store.add_instances(projects, bounds)
        cases = {store.add_case(rows[index], case, bound): case for index, case, bound in wanted}
    for case_id, case in cases.items():
        if stored := store.repeats(case_id):
            cases[case_id] = replace(case, repeats=everything[~np.isin(everything, stored)])
    return cases
