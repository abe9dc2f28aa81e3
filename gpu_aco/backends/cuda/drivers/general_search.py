"""Drives the search for teams on a GPU."""

import numpy as np

from gpu_aco.backends.cuda.drivers.colony_layout import WARP
from gpu_aco.backends.cuda.drivers.paper_search import (
    ACCESS_CYCLES,
    PaperSearchDriver,
    search_source,
)
from gpu_aco.backends.packing.general_search import (
    ant_arrays,
    pack_general_searches,
    pools_of,
    with_people_named,
    words_of,
)
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.protocol import CHECKPOINTS, UPDATES, GeneralSearch, Job, Outcome

_DECODES_A_STEP = 3
_ACCESSES_A_TASK = 40  # to turn and copy its order, and to place it where there is room
_ACCESSES_A_DAY = 6  # of a task whose people have calendars, for each of them


def general_source(decoder: str) -> str:
    return search_source("general_search", f"#define DECODER {decoder}\n")


class GeneralSearchDriver(PaperSearchDriver):
    def source(self, job: Job) -> str:
        search = _search_of(job)
        words = words_of(search.problem)
        named = f"NamedPeople<{words if words <= 2 else 'MOST_WORDS'}>"
        return general_source("CountedPeople" if pools_of(search) else named)

    def piece_cycles(self, job: Job) -> float:
        """A task may look for a gap among all periods before it, and walk its calendar by days."""
        search = _search_of(job)
        problem, ants, edges = search.problem, job.rules.ants, len(job.initial)
        decode = _ACCESSES_A_TASK * problem.tasks + sum(map(len, problem.predecessors))
        if pools_of(search):
            decode += 3 * problem.total_hours
        else:
            days = problem.hours // problem.axis.day + problem.axis.week_days
            calendars = (days * np.diff(problem.first_seat))[problem.may_pause].sum()
            decode += (
                problem.tasks**2 * words_of(problem) + 2 * edges + _ACCESSES_A_DAY * int(calendars)
            )
        by_rank = job.rules.update == UPDATES.index("all")
        between = (4 + by_rank * ants) * edges / WARP + ants * (3 + by_rank * ants)
        return ACCESS_CYCLES * max(_DECODES_A_STEP * decode, between)

    def bytes_each(self, job: Job) -> int:
        search = _search_of(job)
        each_ant = sum(np.dtype(kind).itemsize * n for kind, n in ant_arrays(job, search).values())
        colony = 5 * job.problem.capable.size + 64 * job.problem.tasks + 8 * len(CHECKPOINTS)
        return colony + 1024 + job.rules.ants * each_ant

    def pack(self, job: Job, memory: Memory) -> Structs:
        return pack_general_searches(job, _search_of(job), memory, dense=True)

    def complete(self, job: Job, found: Outcome) -> Outcome:
        return with_people_named(_search_of(job), found)


def _search_of(job: Job) -> GeneralSearch:
    assert isinstance(job.search, GeneralSearch)
    return job.search
