"""Reads a study's runs, summaries and schedules from its store."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from gpu_aco.backends.protocol import CHECKPOINTS
from gpu_aco.formats.files import AnyPath, as_path
from gpu_aco.methods.settings import Settings
from gpu_aco.model import limits
from gpu_aco.model.arrays import Records
from gpu_aco.model.errors import Error, InputError, notify
from gpu_aco.model.notebook import html_table
from gpu_aco.project.project import Project, expansion_of
from gpu_aco.schedule.schedule import Schedule, Verifier
from gpu_aco.study.series import Record, Series
from gpu_aco.study.storage.store import FILE_NAME, Store

_FACTS = [each.name for each in fields(Series)]  # in the order of the query
ANNEALING_RELEASES = {"0.1.0", "0.2.0"}  # whose hantco-ls annealed each ant on every problem


class StudyReader:
    """Reads some or all cases of a store, with their first so many repeats."""

    def __init__(
        self, store: Store, cases: Sequence[int] | None = None, repeats: int = limits.REPEATS
    ) -> None:
        self._store = store
        self.projects: dict[str, Project] = {}
        rows = store.query(
            "SELECT cases.id, name, fingerprint, pairs, lower_bound, least_cost, objective_bound, "
            "lateness_bound, settings FROM cases JOIN all_instances AS i ON i.id = instance "
            "ORDER BY instance, cases.id"
        )
        by_id = {row[0]: row for row in rows}
        self.series: list[Series] = []
        for case in by_id if cases is None else cases:
            if len(runs := store.figures(case, repeats)):
                *facts, settings = by_id[case]
                with store.decoding():
                    facts += [Settings(**json.loads(settings)), runs]
                self.series.append(Series(**dict(zip(_FACTS, facts, strict=True))))

    def project(self, instance: str) -> Project:
        if instance not in self.projects:
            from gpu_aco.formats import json_file

            [(content,)] = self._store.query(
                "SELECT content FROM instances WHERE name = ?", instance
            )
            with self._store.decoding():
                draft = json_file.parse(content, instance)
                self.projects[instance] = Project(
                    draft.tasks, draft.resources, instance, calendar=draft.calendar
                )
        return self.projects[instance]

    def note_two_searches(self) -> None:
        """Says so if `hantco-ls` stands for two different searches among these runs."""
        searched = [each for each in self.series if each.settings.method == "hantco-ls"]
        annealed = {s: [v in ANNEALING_RELEASES for v in s.runs["version"]] for s in searched}
        if not any(map(any, annealed.values())):
            return
        general = [s for s in searched if expansion_of(self.project(s.instance)).features]
        old = sum(sum(annealed[each]) for each in general)
        if old and (new := sum(len(each.runs) for each in general) - old):
            notify(
                f"on projects beyond the paper's rules, this study mixes {old:,} hantco-ls runs of "
                f"gpu-aco 0.2.0's annealing with {new:,} of the generational search that replaced "
                "it: the column 'version' tells them apart, and a new folder keeps them apart"
            )

    def schedule(self, series: Series, repeat: int) -> Schedule:
        """Checked again, since it comes from a file."""
        stored = self._store.schedule(series.case_id, int(repeat))
        project = self.project(series.instance)
        with self._store.decoding():
            assignment = np.frombuffer(stored.assignment, "<i2")
            starts = stored.start_hours(project)
            [found] = Verifier(project).schedules(assignment[None], starts[None])
            if (found.duration, found.cost) != (stored.duration, stored.cost):
                raise ValueError
        return found

    def traces(self, series: Series, runs: Records) -> Iterator[list[tuple[int, float]]]:
        """For each run, some iterations and the best objective after them."""
        for repeat, last, best in runs[["repeat", "iterations", "objective"]].tolist():
            trace = self._store.trace(series.case_id, repeat)
            with self._store.decoding():
                earlier = zip(CHECKPOINTS, np.frombuffer(trace, "<f4").tolist(), strict=False)
            yield [*(pair for pair in earlier if pair[0] < last), (last, best)]


class Study:
    """The results of `run_study` or `open_study`. Records are dicts with the CSV files' columns.

    Args:
        reader: Of its store. Those two functions make it.
    """

    def __init__(self, reader: StudyReader) -> None:
        self._reader = reader

    def runs(self) -> list[Record]:
        """A record for each run."""
        return [record for series in self._reader.series for record in series.records()]

    def summary(self) -> list[Record]:
        """A record for each instance and settings: the best of N, means and deviations."""
        return [dict(series.summary) for series in self._reader.series]

    def frame(self) -> Any:
        """The runs as a pandas data frame."""
        try:
            import pandas
        except ImportError:
            raise Error("a data frame needs pandas: pip install pandas") from None
        return pandas.DataFrame(self.runs())

    def schedule(self, record: Record) -> Schedule:
        """Read a run's schedule, and check it again.

        Args:
            record: Of a run; or of a summary, for its best run.

        Returns:
            The verified schedule.
        """
        series, run = self._find(record)
        return self._reader.schedule(series, run["repeat"])

    def convergence(self, record: Record) -> list[tuple[int, float]]:
        """Read how a run's best result developed.

        Args:
            record: Of a run; or of a summary, for its best run.

        Returns:
            Some iterations, each with the best objective after it.
        """
        series, run = self._find(record)
        return next(self._reader.traces(series, np.array([run])))

    def _repr_html_(self) -> str:
        figures = "best_duration", "mean_duration", "best_cost", "mean_cost", "lower_bound"
        rows = (
            [
                each.instance,
                each.label,
                len(each.runs),
                *(round(each.summary[k], 1) for k in figures),
            ]
            for each in self._reader.series
        )
        return html_table(repr(self)[1:-1], ["instance", "method", "runs", *figures], rows)

    def __repr__(self) -> str:
        series = self._reader.series
        runs, instances = sum(len(s.runs) for s in series), len({s.instance for s in series})
        return f"<Study: {runs} runs on {instances} instances>"

    def _find(self, record: Record) -> tuple[Series, Any]:
        for series in self._reader.series:
            if series.instance == record.get("instance") and series.key.items() <= record.items():
                repeat = record.get("repeat", series.best["repeat"])
                if len(found := series.runs[series.runs["repeat"] == repeat]):
                    return series, found[0]
        raise InputError("the record is not one of this study's")


def reader_of(study: Study) -> StudyReader:
    return study._reader


def as_study(study: Study | AnyPath) -> Study:
    return study if isinstance(study, Study) else open_study(as_path(study, "a Study or "))


def open_study(folder: AnyPath) -> Study:
    """Open all that a study has stored so far. Nothing is written.

    Args:
        folder: The `out` of `run_study`, or the store in it.

    Returns:
        The study.

    Raises:
        InputError: There is no sound study there, or it has no finished runs.
    """
    path = as_path(folder)
    reader = StudyReader(Store(path if path.is_file() else path / FILE_NAME))
    if not reader.series:
        raise InputError(f"{path}: the study has no finished runs yet")
    return Study(reader)
