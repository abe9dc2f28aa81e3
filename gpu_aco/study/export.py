"""The files that `run --out` writes beside the store."""

import re
from itertools import chain
from pathlib import Path

from gpu_aco.formats import csv_file, sol_file
from gpu_aco.formats.output import check_file, check_folder, write_text
from gpu_aco.study.results import Reader


def check_export(folder: Path) -> None:
    """Refuse, before the work, a folder or a table that cannot be written."""
    check_folder(folder / "best")
    for name in ("runs.csv", "summary.csv"):
        check_file(folder / name)


def export(reader: Reader, folder: Path) -> None:
    runs = chain.from_iterable(series.records() for series in reader.series)
    header = list(next(reader.series[0].records()))
    csv_file.write(folder / "runs.csv", header, map(dict.values, runs))
    summary = [series.summary() for series in reader.series]
    csv_file.write(folder / "summary.csv", list(summary[0]), map(dict.values, summary))
    for series in reader.series:
        name = ".".join([series.instance, *series.label.split()])
        safe = re.sub(r'[<>:"/\\|?*]|^\.', "_", name).encode()[:200].decode(errors="ignore")
        if safe != name:
            safe += f".{series.case_id}"
        schedule = reader.schedule(series, series.best["repeat"])
        write_text(folder / "best" / f"{safe}.sol", sol_file.render(schedule))
