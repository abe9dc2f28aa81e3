"""Exact tests, false winners, and the results section."""

import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, ROOT

from gpu_aco import InputError, compare, generate, grid, run_study
from gpu_aco.report.plots.ranks import alike
from gpu_aco.report.plots.study import run_lengths
from gpu_aco.study.results import reader_of
from gpu_aco.study.statistics import inference
from gpu_aco.study.statistics.mode_comparison import ModeComparison

pytestmark = pytest.mark.filterwarnings("ignore::gpu_aco.Notice")


@pytest.mark.quick
def test_rank_tests_are_exact():
    assert inference.mann_whitney(np.arange(10), np.arange(10, 20)) == (
        pytest.approx(2 / 184_756),
        1,
    )
    assert inference.friedman(np.array([[1, 2]] * 4))[2] == pytest.approx(0.125)
    assert inference.wilcoxon(-np.arange(1.0, 7)) == (pytest.approx(2 / 64), 1)


def simulated(template, values):
    """A comparison of values, which are instance × method × run."""
    series = []
    for instance, method in np.ndindex(values.shape[:2]):
        runs = template.runs.copy()
        runs["duration"] = values[instance, method]
        series.append(
            replace(
                template,
                instance=f"i{instance}",
                settings=replace(template.settings, seed=method),
                runs=runs,
            )
        )
    return ModeComparison(series)


def test_equal_methods_seldom_have_a_winner_and_unequal_ones_do(small):
    [template], chance = reader_of(run_study(small)).series, np.random.default_rng(0)
    on_an_instance, overall = [], []
    for _ in range(200):
        comparison = simulated(template, 100 + chance.poisson(3, (8, 3, 10)))
        on_an_instance.append(
            len({d.first.instance for d in comparison.instance_tests if "better" in d.verdict}) / 8
        )
        overall.append(any(match.winner for match in comparison.overall_tests))
    assert 0.01 < np.mean(on_an_instance) < 0.05 and np.mean(overall) < 0.05
    comparison = simulated(
        template, chance.poisson(3, (8, 3, 10)) + np.array([100, 100, 130])[:, None]
    )
    first, _, last = comparison.methods
    assert comparison.record(first, last) == (8, 0, 0, 0) and alike(comparison) == [(0, 1)]


def test_run_lengths():
    # The best is at the bound; this run gets within 30% after 10 evaluations, and 4% after 50.
    found = run_lengths(np.array([10.0, 50]), np.array([0.3, 0.04]), 0)
    assert found.tolist() == [np.inf, np.inf, np.inf, 50, 50, 50, 10]


def test_the_papers_study_is_short_and_its_latex_fits(cli, tmp_path, native):
    flags = "--config", ROOT / "examples/paper.toml", "--max-iterations", 8, "--out", "o"
    ran = cli("run", "--instances", DATA, *flags).stdout
    shown = cli("compare", "o", "--baseline", "hantco elite").stdout
    for text in (ran, shown):
        assert len(text.splitlines()) <= 250
        assert all(
            words in text for words in ("mean gap", "mean rank", "wins/ties/losses", "beats")
        )
    assert "--method hantco-ls" in ran and "against hantco elite" in " ".join(shown.split())
    if not shutil.which("pdflatex"):
        pytest.skip("the rest needs LaTeX")
    (tmp_path / "a.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}\input{o/compare/tables}\end{document}"
    )
    for _ in "12":  # longtable settles its widths in the second
        log = subprocess.run(
            ["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, capture_output=True, check=True
        ).stdout
    assert re.findall(rb"Overfull \\hbox \(([\d.]+)pt", log) == []


def test_someone_elses_runs(tmp_path):
    project = generate(30, 4)
    study = run_study(project, grid(method="aco", max_iterations=2))
    bound = study.summary()[0]["lower_bound"]
    (path := tmp_path / "mine.csv").write_text(
        "Instance,Makespan\n" + f"runs/{project.name}.def,{bound}\n" * 10
    )
    found = compare(study, others=[path])
    _, gap, rank, record = found["results_duration"]
    assert (gap["mine"], rank["mine"], record["mine"]) == (0, 1, "1/0/0")
    assert found["best"][1]["cost"] is None
    path.write_text(f"instance,duration\n{project.name},{bound - 1}")
    with pytest.raises(InputError, match=r"line 2: duration .* is out of range"):
        compare(study, others=[path])
    with pytest.raises(InputError, match="no method is like the baseline"):
        compare(study, baseline="tabu")
