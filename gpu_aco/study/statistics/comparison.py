"""The tables of `compare`: the paper's, and those that reviewers ask for now."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby

from gpu_aco.formats.files import AnyPath
from gpu_aco.methods.custom.stepping import Colony
from gpu_aco.model.notebook import html_table
from gpu_aco.schedule.schedule import HOURS_PER_DAY
from gpu_aco.study.results import Study, as_study, reader_of
from gpu_aco.study.series import Record, Series, deviation, grouped
from gpu_aco.study.statistics import inference
from gpu_aco.study.statistics.inference import LEVEL, Sample
from gpu_aco.study.statistics.mode_comparison import (
    FIRST,
    SECOND,
    InstanceTest,
    ModeComparison,
    modes,
    verdict,
)
from gpu_aco.study.statistics.outside_runs import with_outside
from gpu_aco.study.statistics.results import results_of
from gpu_aco.study.statistics.table import HOURS, METHOD, ROUGH, Table, cells_of

_TOO_FEW_INSTANCES = "too few instances"


def compare(
    study: Study | AnyPath,
    *,
    baseline: str | None = None,
    others: Sequence[AnyPath | Colony] = (),
) -> dict[str, list[Record]]:
    """Work out the tables and the statistical tests of a study.

    Args:
        study: From `run_study` or `open_study`, or its folder.
        baseline: Words of the method that wins and losses are counted against, as "aco elite". By
            default the first of each mode.
        others: Further runs on the study's instances: CSV files of other solvers, or colonies.

    Returns:
        Each table's records, by its name. A notebook shows the main tables.

    Raises:
        InputError: No method is like the baseline, or a file or a colony cannot be used.
    """
    return _Tables(Comparison(as_study(study), baseline, others))


class _Tables(dict[str, list[Record]]):
    def __init__(self, comparison: "Comparison") -> None:
        super().__init__({table.name: table.records() for table in comparison.tables})
        self._results = comparison.results

    def _repr_html_(self) -> str:
        return "".join(
            html_table(
                each.table.title,
                list(each.table.columns),
                cells_of(each.table),
                " ".join([each.table.note, *each.sentences]),
            )
            for each in self._results
        )


class Comparison:
    def __init__(
        self, study: Study, baseline: str | None = None, others: Sequence[AnyPath | Colony] = ()
    ) -> None:
        reader_of(study).note_two_searches()
        self.series = with_outside(reader_of(study), others)
        self.modes = modes(self.series)
        self.results = results_of(self.modes, baseline)

    @property
    def tables(self) -> list[Table]:
        return [*(each.table for each in self.results), *self.details]

    @cached_property
    def details(self) -> list[Table]:
        """The long tables."""
        return [
            *_descriptive(self.series),
            _normality(self.series),
            _t_tests([pair for comparison in self.modes for pair in comparison.instance_tests]),
            _rank_tests([pair for comparison in self.modes for pair in comparison.instance_tests]),
            _friedman(self.modes),
            _post_hoc(self.modes),
        ]


def _descriptive(series: Sequence[Series]) -> list[Table]:
    who = {"instance": "", "method": METHOD}
    best, means, work = [], [], []
    for each in series:
        row, key = each.summary, (each.instance, each.label)
        hours = row["best_duration"], row["mean_duration"], row["sd_duration"]
        days = [value / HOURS_PER_DAY for value in hours]
        best.append((*key, hours[0], days[0], row["best_cost"], row["lower_bound"], row["gap"]))
        means.append((*key, row["runs"], *hours[1:], *days[1:], row["mean_cost"], row["sd_cost"]))
        counts = ("mean_iterations", "mean_evaluations", "mean_dominant_operations")
        work.append((*key, each.pairs, *map(row.get, counts)))
    constant = [
        (
            label,
            len(own),
            *(sum(deviation(s.runs[k]) == 0 for s in own) for k in ("duration", "cost")),
        )
        for label, own in grouped(series, lambda each: each.label).items()
    ]
    return [
        Table(
            "best",
            "Best of N",
            who
            | {"hours": HOURS, "days": ".1f", "cost": ".1f", "hours bound": HOURS, "gap": ".2%"},
            best,
            "The gap is to the lower bound on the mode's objective.",
        ),
        Table(
            "mean",
            "Mean and standard deviation",
            who
            | {"runs": "d", "hours": ".1f", "hours sd": ".1f", "days": ".1f", "days sd": ".2f"}
            | {"cost": ".0f", "cost sd": ".0f"},
            means,
        ),
        Table(
            "zero_deviation",
            "Instances with zero deviation",
            {"method": METHOD, "instances": "d", "in duration": "d", "in cost": "d"},
            constant,
        ),
        Table(
            "operations",
            "Mean work of a run",
            who
            | {
                "pairs": "d",
                "iterations": ".0f",
                "evaluations": ".0f",
                "dominant operations": ".0f",
            },
            work,
            "Dominant operations are iterations × capable pairs; for tabu and ea, evaluations.",
        ),
    ]


def _normality(series: Sequence[Series]) -> Table:
    def judged(p: float | None, runs: int) -> str:
        if p is None:
            return "too few runs" if runs < 3 else "constant"
        return "not normal" if p < LEVEL else "may be normal"

    rows = []
    for each in series:
        (d, p), (w, shapiro) = inference.normality(each.values), inference.shapiro_wilk(each.values)
        runs = len(each.runs)
        rows.append(
            (each.instance, each.label, d, p, judged(p, runs), w, shapiro, judged(shapiro, runs))
        )
    return Table(
        "normality",
        "Kolmogorov–Smirnov and Shapiro–Wilk tests of normality",
        {"instance": "", "method": METHOD, "D": ".3f", "p": ".2g", "verdict": ""}
        | {"W": ".3f", "S–W p": ".2g", "S–W verdict": ""},
        rows,
        "The first test fits its normal to the sample, and so errs towards normality: "
        "trust the second.",
    )


def _t_tests(instance_tests: Sequence[InstanceTest]) -> Table:
    rows = []
    for a, b, samples, *_ in instance_tests:
        test = inference.t_test(*map(Sample.of, samples))
        rows.append(
            (a.instance, a.label, b.label, *test, verdict(*samples, test.difference < 0, test.p))
        )
    return Table(
        "t_tests",
        "Unpaired t test",
        {"instance": "", "1st": METHOD, "2nd": METHOD, "diff": ROUGH, "SE": ROUGH, "t": ".3f"}
        | {"low": ROUGH, "high": ROUGH, "p": ".2g", "verdict": ""},
        rows,
        "Tests use hours, cost or the weighted objective, as the mode says. diff is 1st minus "
        "2nd, and low to high its 95% interval. p is not corrected.",
    )


def _rank_tests(instance_tests: Sequence[InstanceTest]) -> Table:
    rows = []
    for _, group in groupby(
        instance_tests, lambda pair: (pair.first.instance, pair.first.key["mode"])
    ):
        samples = [(pair, Sample.of(pair.samples[0]), Sample.of(pair.samples[1])) for pair in group]
        welch = inference.holm([inference.welch(a, b) for _, a, b in samples])
        ranked = inference.holm(
            [inference.mann_whitney(*pair.samples)[0] for pair, _, _ in samples]
        )
        for (pair, a, b), *others in zip(samples, welch, ranked, strict=True):
            who = pair.first.instance, pair.first.label, pair.second.label
            rows.append(
                (*who, *others, inference.hedges(a, b), pair.first_lower, pair.verdict, pair.p)
            )
    return Table(
        "rank_tests",
        "Welch, Mann–Whitney and Brunner–Munzel tests, with effect sizes",
        {"instance": "", "1st": METHOD, "2nd": METHOD, "Welch p": ".2g", "M–W p": ".2g"}
        | {"g": ".2f", "A12": ".2f", "verdict": "", "B–M p": ".2g"},
        rows,
        "Each p has Holm's correction over all pairs of its instance and mode; the verdict is "
        "Brunner–Munzel's at 0.05. g is Hedges'; A12 is the chance that a run of the 1st beats one "
        "of the 2nd.",
    )


def _friedman(modes: Sequence[ModeComparison]) -> Table:
    rows = []
    for comparison in modes:
        (ranks, statistic, p), count = comparison.friedman, len(comparison.means)
        can_differ = count > 1 and math.factorial(len(ranks)) ** (count - 1) > 1 / LEVEL
        word = "all tied" if can_differ else _TOO_FEW_INSTANCES
        if p is not None and can_differ:
            word = "the ranks differ" if p < LEVEL else "inconclusive"
        rows += [(label, count, rank, statistic, p, word) for label, rank in ranks.items()]
    return Table(
        "friedman",
        "Friedman ranks over instances",
        {"method": METHOD, "instances": "d", "mean rank": ".2f"}
        | {"chi2": ".2f", "p": ".2g", "verdict": ""},
        rows,
        "Methods of one mode, by their means on the instances that all of them ran; 1 is best. "
        "p is exact, or from 20,000 permutations.",
    )


def _post_hoc(modes: Sequence[ModeComparison]) -> Table:
    rows = []
    for comparison in modes:
        enough = len(comparison.common) >= comparison.instances_needed
        undecided = "inconclusive" if enough else _TOO_FEW_INSTANCES
        rows += [
            (first, second, p, {first: FIRST, second: SECOND, None: undecided}[winner])
            for first, second, p, winner in comparison.overall_tests
        ]
    return Table(
        "post_hoc",
        "Wilcoxon signed-rank tests over instances",
        {"1st": METHOD, "2nd": METHOD, "p": ".2g", "verdict": ""},
        rows,
        "Of the relative differences of the means, with Holm's correction over the mode. A verdict "
        "also needs Friedman's test to find a difference.",
    )
