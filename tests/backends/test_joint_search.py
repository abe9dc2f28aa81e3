"""Under `auto`, `solve` and `front` let a GPU search beside the CPU, and never depend on it."""

import math
from dataclasses import replace
from threading import Event
from types import SimpleNamespace

import numpy as np
import pytest

from gpu_aco import Notice, Project, Resource, Settings, Task, front, generate, solve
from gpu_aco.backends import joint_search, shared
from gpu_aco.backends.cuda import failures
from gpu_aco.backends.cuda.backend import CudaBackend
from gpu_aco.backends.joint_search import BestPlan, JointSearchBackend
from gpu_aco.backends.native import general_search
from gpu_aco.backends.protocol import GeneralSearch, PaperSearch
from gpu_aco.methods.search import general, paper
from gpu_aco.project.project import problem_of

# Neither has a plan that meets its bound, so their searches use all their time.
POOLS = Project(
    [Task(f"t{i}", 1 + 7 * i % 11, people=2 + i * i % 5) for i in range(24)],
    [Resource("p", count=9)],
)
RULES = generate(12, 4, rules="all")


def job_for(project, module=general, **settings):
    settings = Settings(method="hantco-ls", **settings)
    return module.study_job(problem_of(project), settings, np.arange(1))


def outcome_of(job, backend):
    [(_, found)] = backend.run([job], Event())
    return found


def duration_of(project, found):
    return problem_of(project).measure(found.assignments, found.starts)[0].min()


@pytest.fixture
def card(emulate, monkeypatch, native):
    """An emulated GPU that starts at once. Its kernels are built beforehand."""
    monkeypatch.setattr(failures, "has_card", lambda: True)
    monkeypatch.setattr(joint_search, "CPU_ALONE_SECONDS", 0)
    monkeypatch.setattr(joint_search, "_HALT_SECONDS", 1)
    monkeypatch.setattr(CudaBackend, "searchers", 3)
    monkeypatch.setattr(CudaBackend, "decoders", 8)
    for kind in (PaperSearch, GeneralSearch):
        monkeypatch.setitem(shared.START_SECONDS, kind, 0)
    cupy = emulate(tick=20_000_000)
    for project in (POOLS, RULES):
        solve(project, backend="cuda", time_limit=0.3, exact=False)
    cupy.launches.clear()
    return cupy


def test_solve_and_front_use_a_card_and_say_so(card):
    def is_joined(search, project):
        """A busy machine needs longer to start the emulator."""
        found = (search(project, time_limit=limit, exact=False, threads=1) for limit in (4, 10, 30))
        return any(each.backend == "native+cuda" for each in found)

    assert is_joined(solve, POOLS)
    assert "advance_generations" in {launch.kernel for launch in card.launches}
    assert is_joined(front, RULES)


def test_a_card_is_left_alone_where_its_start_would_take_all_the_time(card, monkeypatch):
    monkeypatch.setitem(shared.START_SECONDS, GeneralSearch, 6)
    assert solve(POOLS, time_limit=2.2, exact=False).backend == "native"
    assert not card.launches


def test_a_card_that_dies_costs_no_plan(card):
    def die(_):
        raise RuntimeError("it fell off the bus")

    card.on_launch = die
    with pytest.warns(Notice, match="using the native backend.*fell off the bus"):
        assert solve(POOLS, time_limit=2.5, exact=False).backend == "native"


def test_the_papers_problem_gets_a_colony_of_its_own_on_the_card(card, native):
    job = job_for(generate(25, 5, 90), paper, patience=10**9)
    outcome_of(replace(job, time_limit=0.01), CudaBackend(0, native))  # builds the kernels
    job = replace(job, search=replace(job.search, goal=0), time_limit=2.5, joint_seconds=2.5)
    backend = JointSearchBackend(1, lambda: CudaBackend(0, native), math.inf)
    assert [found.backend for _, found in backend.run([job], Event())] == ["native", "cuda"]


def test_the_exchange_keeps_the_best_plan(native):
    poor, good = (job_for(POOLS, max_evaluations=count) for count in (2, 20_000))
    exchange = BestPlan(poor.search, poor.objective)
    poor, good = outcome_of(poor, native), outcome_of(good, native)
    assert duration_of(POOLS, good) < duration_of(POOLS, poor)
    assert [exchange.offer(found) for found in (poor, good, poor)] == [False, False, True]
    assert exchange.search.starts.tolist() == good.starts[0].tolist()


def test_the_cpu_takes_in_a_better_plan_while_it_runs(native, monkeypatch):
    project = generate(150, 12, rules="teams")
    good = outcome_of(job_for(project, max_evaluations=30_000), native)
    job = job_for(project, max_evaluations=200, time_limit=1)
    job = replace(job, search=replace(job.search, round_evaluations=1))
    (exchange := BestPlan(job.search, job.objective)).is_wanted = True
    exchange.offer(good)
    # Each call decodes one chunk, and takes a fiftieth of the time.
    ticks = (step / 50 for step in range(10**6))
    clock = SimpleNamespace(monotonic=lambda: next(ticks))
    monkeypatch.setattr(general_search, "_CALL_SECONDS", 0)
    monkeypatch.setattr(general_search, "time", clock)
    found = outcome_of(replace(job, exchange=exchange), native)
    alone = outcome_of(job, native)
    assert duration_of(project, found) <= duration_of(project, good) < duration_of(project, alone)
