"""The page of a study."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from gpu_aco.report.pages import schedules
from gpu_aco.report.pages.page import page, picture
from gpu_aco.report.plots.ranks import plot_ranks
from gpu_aco.report.plots.study import (
    plot_convergence,
    plot_distributions,
    plot_gaps,
    plot_run_lengths,
)
from gpu_aco.report.tables.text import html
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.study.results import Study, StudyReader, reader_of
from gpu_aco.study.series import grouped

_GANTT_CELLS = 300_000  # tasks in all of a study's charts


def study_page(study: Study, baseline: str | None = None, others: Sequence[Path] = ()) -> str:
    from gpu_aco.study.statistics.comparison import Comparison

    found = Comparison(study, baseline, others)
    series, details = found.series, [html(table) for table in found.details if table.rows]
    proven = sum(each.summary["optimal"] for each in series)
    facts = {
        "instances": f"{len({each.instance for each in series}):,}",
        "methods": f"{len({each.label for each in series}):,}",
        "runs": f"{sum(len(each.runs) for each in series):,}",
        "best runs proven optimal": f"{proven:,} of {len(series):,}",
    }
    results = (
        f"{html(each.table)}<p>{escape(' '.join(each.sentences))}</p>"
        + (picture(plot_ranks([comparison])) if comparison.friedman[2] is not None else "")
        for each, comparison in zip(found.results, found.modes, strict=True)
    )
    sections = {
        "Results": "".join(results),
        "Summary": "".join(details[:2]),
        "Gaps to the bounds": picture(plot_gaps(study)),
        "Distributions by method": picture(plot_distributions(study)),
        "Convergence": picture(plot_convergence(study)),
        "Run-length distributions": picture(plot_run_lengths(study)),
        "Best schedules": schedules.CHART,
        "Statistics": "".join(details[2:]),
    }
    return page("Study", facts, sections, schedules.scripts(_best_schedules(reader_of(study))))


def _best_schedules(reader: StudyReader) -> list[tuple[str, Schedule]]:
    found, cells = [], 0
    for own in grouped(reader.series, lambda each: f"{each.instance} {each.key['mode']}").values():
        best = min(
            own, key=lambda each: each.best[["lateness", "objective", "duration", "cost"]].item()
        )
        if cells < _GANTT_CELLS:
            found.append(
                (f"{best.instance}: {best.label}", reader.schedule(best, best.best["repeat"]))
            )
            cells += len(found[-1][1].starts)
    return found
