"""The generational search of `hantco-ls`: its budget, its threads, and its old runs."""

import sqlite3
import warnings
from contextlib import closing

import pytest
from helpers import results

from gpu_aco import (
    Notice,
    Project,
    Resource,
    Settings,
    Task,
    compare,
    generate,
    open_study,
    run_study,
)
from gpu_aco.backends.choice import choose

POOLS = Project(
    [Task(f"t{i}", 1 + 7 * i % 11, people=2 + i * i % 5) for i in range(60)],
    [Resource("p", count=9)],
)
PROJECTS = [POOLS, generate(60, 9, rules="teams"), generate(60, 9, rules="all")]
IDS = ["pools", "teams", "all rules"]


@pytest.mark.parametrize("budget", [2, 7, 1001, 5000])
@pytest.mark.parametrize("project", PROJECTS, ids=IDS)
def test_a_budget_of_schedules_is_used_up(native, project, budget):
    settings = Settings(method="hantco-ls", max_evaluations=budget)
    [run] = run_study(project, settings, repeats=1).runs()
    assert run["evaluations"] == budget


@pytest.mark.parametrize("project", PROJECTS, ids=IDS)
def test_threads_and_vectors_change_no_answer(native, project):
    cases = [(project, Settings(method="hantco-ls", weight=0.9, max_evaluations=20_000), [3])]
    plain = choose("native", 1)
    plain.vector_bytes = 0
    assert results(choose("native", 3), cases) == results(plain, cases)


@pytest.mark.parametrize("project", PROJECTS[1:], ids=IDS[1:])
def test_more_schedules_give_better_plans(native, project):
    few, many = (
        run_study(project, Settings(method="hantco-ls", max_evaluations=budget), repeats=4)
        for budget in (200, 20_000)
    )
    [few], [many] = few.summary(), many.summary()
    assert (many["best_lateness"], many["mean_duration"]) < (
        few["best_lateness"],
        few["mean_duration"],
    )


@pytest.mark.parametrize(("project", "mixed"), [(PROJECTS[1], True), (generate(20, 5), False)])
def test_a_study_says_when_it_holds_the_old_search_and_the_new(native, tmp_path, project, mixed):
    def notes(action):
        with warnings.catch_warnings(record=True, action="always", category=Notice) as caught:
            action()
        return [str(each.message) for each in caught if "mixes" in str(each.message)]

    def extend(repeats):
        settings = Settings(method="hantco-ls", max_evaluations=50)
        return notes(lambda: run_study(project, settings, repeats=repeats, out=tmp_path))

    assert not extend(2)
    with closing(sqlite3.connect(tmp_path / "study.sqlite")) as store, store:
        store.execute("UPDATE runs SET version = '0.2.0'")
    assert not extend(2)
    for found in (extend(5), notes(lambda: compare(open_study(tmp_path)))):
        assert ["2 hantco-ls runs" in note and "with 3 of" in note for note in found] == [
            True
        ] * mixed
