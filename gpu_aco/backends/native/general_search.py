"""Runs the generational search on the CPU, with several threads for one population."""

import ctypes
import time

import numpy as np

from gpu_aco.backends.packing.colony import unpack
from gpu_aco.backends.packing.general_search import (
    give_plan,
    pack_general_searches,
    with_people_named,
)
from gpu_aco.backends.packing.memory import HostMemory, Structs
from gpu_aco.backends.packing.population import CACHE_LINE, PopulationLayout
from gpu_aco.backends.protocol import GeneralSearch, Job, Outcome, Stop

_CALL_SECONDS = 0.02
_CALLS_IN_A_TIME_LIMIT = 100
_CHUNK_PLACEMENTS = 20_000  # by each thread, between two looks at the clock
_LEAST_PLACEMENTS = 200  # in a generation, for each thread: with fewer they would only wait
_EXCHANGES = 20  # of plans with other searches, in a time limit


def run_general_search(
    job: Job,
    search: GeneralSearch,
    library: ctypes.CDLL,
    threads: int,
    vector_bytes: int,
    stop: Stop,
) -> Outcome:
    began, layout, tasks = time.monotonic(), PopulationLayout(job, search), search.problem.tasks
    threads = min(threads, layout.capacity, max(layout.capacity * tasks // _LEAST_PLACEMENTS, 1))
    run = pack_general_searches(job, search, layout, HostMemory(), dense=False, workers=threads)
    decoder_bytes = layout.decoder_bytes + CACHE_LINE
    run.reserve("decoder_scratch", np.uint8, threads, decoder_bytes)
    run.assign(decoder_bytes=decoder_bytes, chunk=threads * max(_CHUNK_PLACEMENTS // tasks, 1))
    microseconds = int(1e6 * min(_CALL_SECONDS, job.time_limit / _CALLS_IN_A_TIME_LIMIT))
    searching_since = time.monotonic()
    seconds = max(job.time_limit - (searching_since - began), 1e-9)
    exchanges = 0
    while not run["retired"]:
        spent = (time.monotonic() - searching_since) / seconds
        if spent * _EXCHANGES > exchanges + 1:
            exchanges = int(spent * _EXCHANGES)
            _exchange_plans(job, search, layout, run)
        run.assign(halt=stop.is_set() or spent >= 1)
        library.advance_general_search(
            run.pointer, threads, microseconds, ctypes.c_float(spent), vector_bytes
        )
    return with_people_named(search, layout, unpack(job, run))


def _exchange_plans(
    job: Job, search: GeneralSearch, layout: PopulationLayout, run: Structs
) -> None:
    """Offers the run's best plan to the other searches, or takes in a better one of theirs."""
    if not (job.exchange and job.exchange.is_wanted):
        return
    found = unpack(job, run)
    if len(found.repeats) and job.exchange.offer(with_people_named(search, layout, found)):
        best = job.exchange.search
        give_plan(run, search.problem, best.assignment, best.starts)
