"""The best-of-N table of `run`."""

from collections.abc import Sequence

from gpu_aco.model.errors import money, percent
from gpu_aco.model.hours import hours_text
from gpu_aco.report.console import Column, say, show_table
from gpu_aco.report.paper import paper_figure
from gpu_aco.schedule.schedule import HOURS_PER_DAY
from gpu_aco.study.results import Study, reader_of
from gpu_aco.study.series import Series, grouped

_MOST_TABLES = 3
_FAR = 0.1  # a mean gap of the best runs


def backends_of(study: Study) -> str:
    return "+".join(sorted({b for s in reader_of(study).series for b in set(s.runs["backend"])}))


def show_study(study: Study, baseline: str | None = None, *, everything: bool = False) -> None:
    """A table for each method; or, for many, one for each mode."""
    groups = grouped(reader_of(study).series, lambda series: series.label)
    for label, group in groups.items() if everything or len(groups) <= _MOST_TABLES else ():
        show_table(_columns(group), f"{label}: best of {len(group[0].runs)}")
        say("")
    if len(groups) > _MOST_TABLES or baseline:
        from gpu_aco.report.comparison import show_results
        from gpu_aco.study.statistics.comparison import Comparison

        show_results(Comparison(study, baseline).results)
    runs = [series.runs for group in groups.values() for series in group]
    count, evaluations = sum(map(len, runs)), sum(int(each["evaluations"].sum()) for each in runs)
    say(f"{count:,} runs and {evaluations:,} evaluations on {backends_of(study)}; all verified.")
    if (gap := _least_gap(reader_of(study).series)) > _FAR:
        say(
            f"The best runs average {gap:.0%} above the bounds: --method hantco-ls gets far closer."
        )


def _least_gap(series: Sequence[Series]) -> float:
    """Over instances and modes, the mean gap of the best run. 0 if hantco-ls has run."""
    if any(each.settings.method == "hantco-ls" for each in series):
        return 0
    groups = grouped(series, lambda each: f"{each.instance} {each.key['mode']}").values()
    return sum(min(each.summary["gap"] or 0 for each in own) for own in groups) / len(groups)


def _columns(group: Sequence[Series]) -> list[Column]:
    rows = [series.summary for series in group]
    settings = group[0].settings

    def figures(title: str, key: str, form: str, unit: int = 1, spare: int = 0) -> Column:
        return Column(title, [f"{row[key] / unit:{form}}" for row in rows], spare=spare)

    rough = ".0f" if max(row["mean_cost"] for row in rows) >= 10_000 else ".1f"
    if settings.mode == "cost":
        bound = Column("least\ncost", [money(row["least_cost"]) for row in rows], spare=1)
    elif settings.mode == "duration" and settings.weight is None:
        bound = Column("hours\nbound", [hours_text(row["lower_bound"]) for row in rows])
    else:
        bound = figures("value\nbound", "objective_bound", ".4f")
    columns = [
        Column("\ninstance", [row["instance"] for row in rows], text=True),
        Column("hours\nbest", [hours_text(row["best_duration"]) for row in rows]),
        figures("\nmean", "mean_duration", ".1f"),
        figures("\nsd", "sd_duration", ".1f"),
        figures("days\nbest", "best_duration", ".1f", HOURS_PER_DAY),
        figures("\nmean", "mean_duration", ".1f", HOURS_PER_DAY, spare=3),
        figures("\nsd", "sd_duration", ".1f", HOURS_PER_DAY, spare=4),
        Column("cost\nbest", [money(row["best_cost"]) for row in rows]),
        figures("\nmean", "mean_cost", rough),
        figures("\nsd", "sd_cost", rough),
        bound,
        Column("\ngap", ["opt" if row["optimal"] else percent(row["gap"]) for row in rows]),
    ]
    if any(row["best_lateness"] for row in rows):
        columns.append(Column("hours\nlate", [hours_text(row["best_lateness"]) for row in rows]))
    published = [paper_figure(series.fingerprint, settings, "best") for series in group]
    if any(published):
        which = int(settings.mode == "cost")
        cells = [str(pair[which]) if pair else "" for pair in published]
        columns.append(Column(f"paper\n{['days', 'cost'][which]}", cells, spare=2))
    return columns
