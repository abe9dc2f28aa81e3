"""What `compare` concludes, and what it says where it can conclude nothing."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from gpu_aco import Settings, compare, generate, grid, run_study
from gpu_aco.study.series import mean
from gpu_aco.study.statistics import brunner_munzel
from gpu_aco.study.statistics.comparison import Comparison

pytestmark = pytest.mark.filterwarnings("ignore::gpu_aco.Notice")
PROJECTS = [replace(generate(40, 6, seed=seed), name=f"p{seed}") for seed in range(3)]
METHODS = ["aco", "hantco", "tabu", "ea", "hantco-ls", "heuristic"]


def results(repeats, others=(), **values):
    study = run_study(PROJECTS, grid(max_evaluations=600, **values), repeats=repeats)
    [found] = Comparison(study, None, others).results
    return found, dict(
        zip(found.table.columns, zip(*found.table.closing, strict=True), strict=True)
    )


def test_many_runs_give_scipys_p_and_few_give_the_share_of_partings():
    a, b = np.random.default_rng(0).integers(0, 30, (2, 150)) + np.array([[0], [2]])
    assert brunner_munzel.p_value(a, b) == pytest.approx(stats.brunnermunzel(a, b).pvalue)
    assert brunner_munzel.p_value(np.arange(5), np.arange(5, 10)) == 2 / 252
    # Of the 20 ways to part six runs, two separate them, and two swap just the middle ones.
    assert brunner_munzel.p_value(np.array([1, 2, 4]), np.array([3, 5, 6])) == pytest.approx(0.2)


@pytest.mark.parametrize("spread", [0, 0.1, 1])
def test_unequal_spreads_give_few_false_winners(spread):
    samples = np.random.default_rng(1).normal(size=(500, 2, 10)) * [[spread], [1]]
    assert np.mean([brunner_munzel.p_value(a, b) < 0.05 for a, b in samples]) < 0.06


def test_the_correction_is_over_the_row_that_is_shown(native):
    _, closing = results(5, method=METHODS)
    assert closing["hantco-ls"][2].value == "3/0/0"


def test_too_few_runs_or_instances_are_no_tie(native):
    found, closing = results(3, method=["aco", "hantco-ls"])
    assert closing["hantco-ls"][2].value == "too few runs"
    assert "4 runs of each method would do" in found.table.note
    assert "3 instances are too few" in found.sentences[0] and "6 would do" in found.sentences[0]


def test_a_method_with_some_instances_is_compared_on_those(tmp_path):
    (path := tmp_path / "paper.csv").write_text(f"instance,duration\n{PROJECTS[1].name},900")
    found, closing = results(4, [path], method="aco")
    alone = compare(run_study(PROJECTS[1], Settings(method="aco", max_evaluations=600), repeats=4))
    assert closing["aco"][0].value == alone["results_duration"][-1]["aco"]
    assert f"1 of 3 instances that all methods ran: {PROJECTS[1].name}." in found.table.note
    assert closing["paper"][2].value == "too few runs"


@pytest.mark.parametrize(
    ("values", "headings", "keys"),
    [
        ({"update": ["all", "diff"]}, ["update=all", "update=diff"], ["all", "diff"]),
        (
            {"evaporation": [0.1, 0.3]},
            ["evaporation=0.1", "evaporation=0.3"],
            ["hantco", "hantco evaporation=0.3"],
        ),
        (
            {"method": ["tabu", "heuristic"]},
            ["tabu", "heuristic"],
            ["tabu max_evaluations=600", "heuristic"],
        ),
    ],
)
def test_labels_name_what_varies_and_records_keep_their_keys(values, headings, keys):
    table = results(1, **values)[0].table
    assert (list(table.columns)[1:], list(table.records()[0])[1:]) == (headings, keys)
    assert "max_evaluations=600" in table.note


def test_a_mean_does_not_depend_on_the_order_of_runs():
    values = np.random.default_rng(0).random(1000) * 1e6
    assert len({mean(np.roll(values, shift)) for shift in range(20)}) == 1
