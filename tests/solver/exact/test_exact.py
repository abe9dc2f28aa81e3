"""When the exact solver is used, and what is said with and without it."""

import json
import signal
import subprocess
import sys
import threading
import time

import pytest
from helpers import WEBSHOP, needs_exact, posix_only

from gpu_aco import (
    BackendError,
    Notice,
    Project,
    Resource,
    Task,
    UnmetError,
    front,
    generate,
    solve,
    write,
)
from gpu_aco.project.project import expansion_of
from gpu_aco.report.terminal.solution import show
from gpu_aco.solver.clock import Clock
from gpu_aco.solver.exact.time_shares import time_shares_for
from gpu_aco.solver.search.general import GeneralWorkspace

# The loads say 8 hours, which anyone could fill, but one of the three must do two of the fives.
GAPPED = Project(
    [Task(f"t{i}", hours) for i, hours in enumerate([5, 5, 5, 5, 3])],
    [Resource(name, 1) for name in "abc"],
)


@needs_exact
def test_it_closes_the_gap_and_says_so(native, cli, tmp_path):
    alone, helped = solve(GAPPED, exact=False), solve(GAPPED)
    assert (alone.duration, alone.bound, alone.optimal, alone.bound_by) == (10, 8, False, "bound")
    assert (helped.duration, helped.bound, helped.bound_by) == (10, 10, "cp-sat") and helped.optimal
    with pytest.raises(UnmetError, match="as CP-SAT proved"):
        solve(GAPPED, deadline=9)
    write(GAPPED, tmp_path / "p.json")
    assert "proven optimal by CP-SAT" in cli("solve", "p.json").stdout
    assert not json.loads(cli("solve", "p.json", "--no-exact", "--json").stdout)["optimal"]


@needs_exact
def test_every_point_of_the_examples_front_is_proven(native):
    assert {point.gap for point in front(WEBSHOP, time_limit=60).points} == {0}


def test_without_the_extra_it_says_how_to_find_out(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ortools", None)
    show(solve(GAPPED), replanned=False, exact=None)
    said = capsys.readouterr().out
    assert "At most 2 hours could still be gained" in said and "25.0%" in said and "[exact]" in said
    with pytest.raises(BackendError, match="needs OR-Tools"):
        solve(GAPPED, exact=True)


def test_it_is_not_imported_where_our_bound_settles_it_nor_by_run(native):
    script = f"""import gpu_aco, sys
assert gpu_aco.solve({str(WEBSHOP)!r}).optimal
gpu_aco.run_study({str(WEBSHOP)!r}, gpu_aco.Settings(method="hantco-ls"), repeats=1)
assert "ortools" not in sys.modules"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@needs_exact
def test_it_is_not_started_on_a_large_project():
    with pytest.warns(Notice, match="too large for the exact solver"):
        assert solve(generate(400, 10), exact=True, time_limit=0.2).bound_by == "bound"


@needs_exact
@posix_only
def test_ctrl_c_and_threads_reach_it(native, monkeypatch, request):
    from ortools.sat.python import cp_model

    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    workers, real = [], cp_model.CpSolver.solve

    def interrupted(solver, model):
        workers.append(solver.parameters.num_workers)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return real(solver, model)

    monkeypatch.setattr(cp_model.CpSolver, "solve", interrupted)
    found = solve(generate(24, 8, 4, rules="teams"), mode="balanced", time_limit=3600, threads=1)
    assert found.interrupted and workers == [1]


@pytest.mark.parametrize("seconds", [0.001, 0.5, 3, 3600])
@pytest.mark.parametrize("tasks", [10, 30, 40, 200])
def test_both_get_a_turn_whatever_the_time(tasks, seconds):
    problem = expansion_of(generate(tasks, 6, rules="teams")).general_problem
    shares = time_shares_for(
        GeneralWorkspace(problem, None, Clock(time.monotonic(), seconds), seed=0)
    )
    assert 0 <= shares.search_share < 1 and 0 < shares.exact_share < 1
    if tasks > 35 and seconds == 3600:  # CP-SAT begins soon, and leaves us the most of the hour
        assert shares.search_share * seconds == pytest.approx(5) and shares.exact_share < 0.4


@needs_exact
def test_a_failing_import_of_the_exact_solver_loses_no_plan(cli, tmp_path):
    (tmp_path / "ortools").mkdir()
    (tmp_path / "ortools/__init__.py").write_text("raise ImportError('undefined symbol: Highs')")
    cli("generate", "--tasks", 60, "--resources", 9, "--rules", "teams", "--out", "p.json")
    done = cli("solve", "p.json", "--exact", "--time-limit", 3, env={"PYTHONPATH": str(tmp_path)})
    assert "verified" in done.stdout and "OR-Tools does not load" in done.stderr
