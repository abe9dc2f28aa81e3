"""Writes the CSV files and the best schedules beside a study's store."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from gpu_aco.formats.benchmarks import sol_file
from gpu_aco.formats.output import check_file, check_folder, write_text
from gpu_aco.formats.spreadsheets.csv_writing import as_csv, write, write_text_in_parts
from gpu_aco.model.arrays import Numbers
from gpu_aco.study.results import StudyReader
from gpu_aco.study.series import Series, cells_of

_RUNS_AT_ONCE = 50_000


def check_export(folder: Path) -> None:
    """Refuse, before the work, a folder or a table that cannot be written."""
    check_folder(folder / "best")
    for name in ("runs.csv", "summary.csv"):
        check_file(folder / name)


def export(reader: StudyReader, folder: Path) -> None:
    header = as_csv([[*reader.series[0].common, *reader.series[0].columns]])
    write_text_in_parts(folder / "runs.csv", chain([header], *map(_lines, reader.series)))
    summary = [series.summary for series in reader.series]
    write(folder / "summary.csv", list(summary[0]), map(dict.values, summary))
    for series in reader.series:
        name = ".".join([series.instance, *series.label.split()])
        safe = re.sub(r'[<>:"/\\|?*]|^\.', "_", name).encode()[:200].decode(errors="ignore")
        if safe != name:
            safe += f".{series.case_id}"
        schedule = reader.schedule(series, series.best["repeat"])
        write_text(folder / "best" / f"{safe}.sol", sol_file.render(schedule))


def _lines(series: Series) -> Iterator[str]:
    """Its part of runs.csv, put together from whole columns."""
    common = as_csv([series.common.values()]).removesuffix("\n") + ","
    for first in range(0, len(series.runs), _RUNS_AT_ONCE):
        part = slice(first, first + _RUNS_AT_ONCE)
        columns = [_texts(name, column[part]) for name, column in series.columns.items()]
        yield common + f"\n{common}".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _texts(name: str, column: Numbers) -> list[str]:
    """Each distinct value is turned into text only once."""
    if column.dtype == object:
        texts = {value: as_csv([[value]])[:-1] for value in set(column)}
        return list(map(texts.__getitem__, column))
    distinct, places = np.unique(column, return_inverse=True)
    return np.array(list(map(repr, cells_of(name, distinct))), object)[places].tolist()
