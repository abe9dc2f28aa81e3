"""Large studies: the store, `compare`, and Dask."""

import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.common import Setup, command, projects, prose, python, table, timed
from gpu_aco import Settings, run_study

TITLE = "Large studies"

# The command, with the processor time that it spends in the store printed last. The clock would
# count the time for which the runs, which go on meanwhile, keep the store's thread waiting.
_STORING = """
import atexit, time
from gpu_aco import cli
from gpu_aco.study.storage.store import Store
spent, save = [], Store.save
def timed_save(*arguments):
    began = time.thread_time(); save(*arguments); spent.append(time.thread_time() - began)
Store.save = timed_save
atexit.register(lambda: print(sum(spent)))
cli.main()
"""


def measure(setup: Setup) -> Iterator[str]:
    paths = [
        path for path, p in zip(setup.d36, projects(setup.d36), strict=True) if len(p.tasks) <= 100
    ][:10]
    paths, rows = paths or setup.d36[:1], []
    for runs in setup.amount([10_000, 100_000], [2000]):
        with tempfile.TemporaryDirectory() as folder:
            flags = "--method", "aco,hantco", "--repeats", runs // 2 // len(paths), "--out", folder
            run = python(
                "-c", _STORING, "run", "--instances", *paths, *flags, "--backend", "native"
            )
            share = float(run.output.split()[-1]) / run.seconds
            size = Path(folder, "study.sqlite").stat().st_size / 1e6
            compare = command("compare", folder).seconds
        rows.append(
            [
                f"{runs:,}",
                f"{run.seconds:.1f}",
                f"{run.megabytes:.0f}",
                f"{share:.1%}",
                f"{size:.0f}",
                f"{compare:.1f}",
            ]
        )
    yield prose(f"""ACO and HAntCO on {len(paths)} instances of 100 tasks, with `--out`, as whole
        processes. The store works while the runs go on; its share is its processor time over those
        seconds.""")
    yield table(
        ["runs", "seconds", "MB of memory", "the store", "MB on disk", "`compare`, s"], rows
    )
    yield _dask(setup)


def _dask(setup: Setup) -> str:
    from distributed import Client, LocalCluster

    def seconds(repeats: int, **where: object) -> float:
        return timed(
            run_study,
            projects(setup.d36),
            Settings(method="aco"),
            repeats=repeats,
            backend="native",
            **where,
        )[1]

    repeats = round(200 * setup.amount(8, 2) / seconds(200, threads=2))
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        # Each is timed twice, in turn, so that a change in the machine's pace touches both.
        local = seconds(repeats, threads=2)
        remote = seconds(repeats, scheduler=client) + seconds(repeats, scheduler=client)
        local += seconds(repeats, threads=2)
    return prose(f"""{2 * repeats * len(setup.d36):,} runs take {local:.1f} s on two threads, and
        {remote:.1f} s on two Dask workers that share those cores with their scheduler: an overhead
        of {remote / local - 1:.1%}.""")
