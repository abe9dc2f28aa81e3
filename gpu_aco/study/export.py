"""Writes the CSV files and the best schedules beside a study's store."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from pathlib import Path

import numpy as np

from gpu_aco.formats.benchmarks import sol_file
from gpu_aco.formats.output import check_file, check_folder, write_text
from gpu_aco.formats.spreadsheets.csv_writing import as_csv, write_text_in_parts
from gpu_aco.model.arrays import Numbers
from gpu_aco.study.results import StudyReader
from gpu_aco.study.series import Series, cells_of
from gpu_aco.study.storage.store import Store

_RUNS_AT_ONCE = 50_000
_HEADER = 0  # in place of a case, whose IDs begin at 1


def check_export(folder: Path) -> None:
    """Refuse, before the work, a folder or a table that cannot be written."""
    check_folder(folder / "best")
    for name in ("runs.csv", "summary.csv"):
        check_file(folder / name)


def export(store: Store, folder: Path, reader: StudyReader, added: Mapping[int, int]) -> None:
    """Writes only the cases that runs were `added` to, if the files hold all the others.

    The reader has the cases of this call, but perhaps not all of their runs.
    """
    counts = store.counts()
    before = {case: count - added.get(case, 0) for case, count in counts.items()}
    runs = _parts_of(folder / "runs.csv", before)
    summary = _parts_of(folder / "summary.csv", {case: min(n, 1) for case, n in before.items()})
    header = as_csv([[*reader.series[0].common, *reader.series[0].columns]])
    is_whole = bool(summary) and runs.get(_HEADER) == header
    is_whole = is_whole and len(list((folder / "best").glob("*.sol"))) >= sum(
        map(bool, before.values())
    )
    cases = [case for case in counts if added.get(case) or not is_whole]
    if not cases:
        return
    series = {
        each.case_id: each for each in reader.series if len(each.runs) == counts[each.case_id]
    }
    series |= {
        s.case_id: s for s in StudyReader(store, [c for c in cases if c not in series]).series
    }
    parts = (_lines(series[case]) if case in series else [runs[case]] for case in counts)
    write_text_in_parts(folder / "runs.csv", chain([header], chain.from_iterable(parts)))
    summary |= {case: as_csv([each.summary.values()]) for case, each in series.items()}
    summary[_HEADER] = as_csv([reader.series[0].summary])
    write_text_in_parts(folder / "summary.csv", map(summary.__getitem__, [_HEADER, *counts]))
    _write_best(reader, map(series.__getitem__, cases), folder)


def _parts_of(path: Path, counts: Mapping[int, int]) -> dict[int, str]:
    """A table's header and each case's lines; nothing unless it has just so many of each."""
    try:
        lines = path.read_bytes().decode().split("\n")
    except (OSError, UnicodeError):
        return {}
    if len(lines) != sum(counts.values()) + 2 or lines[-1]:
        return {}
    left = iter(lines)
    sizes = {_HEADER: 1, **counts}
    return {case: "\n".join([*islice(left, size), ""]) for case, size in sizes.items()}


def _write_best(reader: StudyReader, changed: Iterable[Series], folder: Path) -> None:
    for series in changed:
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
    texts_of_distinct = ["" if cell is None else repr(cell) for cell in cells_of(name, distinct)]
    return np.array(texts_of_distinct, object)[places].tolist()
