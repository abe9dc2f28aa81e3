"""The tests of `compare`, against the paper, SciPy and figures worked out here."""

import csv
import json

import numpy as np
import pytest
from scipy import stats

from gpu_aco import compare, generate, grid, run_study
from gpu_aco.study.statistics import inference as statistics
from gpu_aco.study.statistics.inference import Sample


def test_table_10_from_table_9():
    test = statistics.t_test(Sample(25.1, 0.81, 50), Sample(32, 0, 50))
    assert (round(test.t, 3), round(test.error, 3)) == (60.235, 0.115)
    assert (test.low, test.high) == pytest.approx((-7.12, -6.67), abs=0.01)
    assert test.p < 0.0001


def test_holm():
    # Of three defined tests: 3 × 0.01, then 2 × 0.03, and 1 × 0.04 may not fall below that.
    assert statistics.holm([0.04, None, 0.01, 0.03]) == [0.06, None, 0.03, 0.06]
    assert statistics.holm([0.6, 0.7]) == [1, 1]


def test_effect_sizes():
    a, b = np.array([1, 2, 3]), np.array([3, 4, 5])
    # Both deviations are 1, the means differ by 2, and the correction is 1 - 3 / 15.
    assert statistics.hedges(Sample.of(a), Sample.of(b)) == pytest.approx(-1.6)
    # a is the lower in eight of nine pairs, and ties one.
    assert statistics.mann_whitney(a, b)[1] == pytest.approx(8.5 / 9)


def test_friedman_allows_for_ties_as_scipy_does():
    table = np.random.default_rng(0).integers(4, size=(15, 4))
    ranks, statistic, p = statistics.friedman(table)
    assert statistic == pytest.approx(stats.friedmanchisquare(*table.T).statistic)
    assert p == pytest.approx(stats.friedmanchisquare(*table.T).pvalue, abs=0.03)
    assert ranks.sum() == pytest.approx(10)
    # One of two methods wins all nine times: chi-squared is 9.
    assert statistics.friedman(np.array([[1, 2]] * 9))[1] == pytest.approx(9)


def test_compare_tests_each_pair_in_its_modes_measure():
    settings = grid(method=["aco", "tabu"], mode=["duration", "cost"], max_iterations=20)
    study = run_study(generate(40, 6), settings, repeats=15)
    found = compare(study)
    for index, mode in enumerate(["duration", "cost"]):
        a, b = (
            np.array([r[mode] for r in study.runs() if (r["method"], r["mode"]) == (method, mode)])
            for method in ("aco", "tabu")
        )
        t, rank, student = (
            found["t_tests"][index],
            found["rank_tests"][index],
            stats.ttest_ind(a, b),
        )
        assert (t["t"], t["p"]) == pytest.approx((abs(student.statistic), student.pvalue))
        assert (t["low"], t["high"]) == pytest.approx(tuple(student.confidence_interval()))
        assert rank["Welch p"] == pytest.approx(stats.ttest_ind(a, b, equal_var=False).pvalue)
        assert rank["M–W p"] == statistics.mann_whitney(a, b)[0]
        normal = stats.kstest(a, stats.norm(a.mean(), a.std(ddof=1)).cdf)
        assert found["normality"][index]["D"] == pytest.approx(normal.statistic)
    assert found["t_tests"][1]["verdict"] == found["rank_tests"][1]["verdict"] == "2nd better"


@pytest.mark.parametrize(
    ("repeats", "verdicts"),
    [(5, ["1st better, both constant", "identical", "2nd better, both constant"]), (1, None)],
)
def test_constant_samples_get_a_verdict(cli, tmp_path, small, repeats, verdicts):
    settings = grid(method="heuristic", mode="cost", rule=["rs-asc", "rs-desc", "auto"])
    run_study(small, settings, repeats=repeats, out=tmp_path)
    shown = cli("compare", ".").stdout
    assert max(map(len, shown.splitlines())) <= 80
    shown = cli("compare", ".", "--all").stdout
    found = json.loads(cli("compare", ".", "--json").stdout)
    for name in ("t_tests", "rank_tests"):
        with (tmp_path / f"compare/{name}.csv").open(encoding="utf-8") as file:
            for rows in (found[name], csv.DictReader(file)):
                assert [row["verdict"] for row in rows] == (verdicts or ["too few runs"] * 3)
    assert [row["in cost"] for row in found["zero_deviation"]] == [1, 1, 1]
    texts = [shown, *(path.read_text("utf-8") for path in tmp_path.glob("compare/*"))]
    assert not any("nan" in text.lower().replace("dominant", "") for text in texts)
