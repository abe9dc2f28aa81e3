"""Works out how large a run of the generational search is, and how much memory it takes.

What decides its answer depends on the job alone, so that every backend gives the same.
"""

import math
from typing import NamedTuple

from gpu_aco.backends.packing.general_problem import tables_of, words_of
from gpu_aco.backends.protocol import GeneralSearch, Job
from gpu_aco.kernels.layout import structs


class Breeding(NamedTuple):
    """How a population is kept. The values were found by trial."""

    size_factor: float  # the first population is this times the root of the budget in schedules
    distance_share: float  # that survivors keep at first, of that between the first ants
    waiting_share: float  # of changes of people, after which the task waits for its team


_FOR_ORDER = Breeding(0.65, 0.6, 0)  # whoever is free is as good as anyone
_FOR_SPEEDS = Breeding(0.3, 0.4, 0.2)  # it can pay to wait for someone quicker
_FOR_SMALL_GAINS = Breeding(0.1, 0.08, 0.6)  # from salaries, calendars or an earlier plan's teams

_LARGEST_POPULATION = 1024
_MOST_BYTES = 2**28  # of one run's ants
_PLACEMENTS_A_SECOND = 10**7  # a first guess, until a run with a time limit knows its own pace
_MOST_BINS, _MOST_MARKS = 256, 320
_MOST_TICKS, _MOST_TICKS_A_TASK = 16_000, 64  # of a timeline with a cell for each tick
_TIMELINE_MARGIN = 32  # WINDOW in the kernels' counted_people.hpp
_LONGEST_CHILD = 1.3  # as a share of the given plan
_PERIOD_BYTES = 12
CACHE_LINE = 64


class PopulationLayout:
    def __init__(self, job: Job, search: GeneralSearch) -> None:
        problem, tables = search.problem, tables_of(search.problem)
        tasks, self.words = problem.tasks, words_of(problem)
        duration = int((search.starts + problem.lengths(search.assignment)).max())
        self.longest = problem.horizon
        if search.feasible and tables.reversible:
            self.longest = min(self.longest, int(_LONGEST_CHILD * duration + problem.hours.max()))
        countable = self.longest <= min(_MOST_TICKS, _MOST_TICKS_A_TASK * tasks)
        self.pools = tables.pools if countable and search.usual is None else None
        self.wide = bool(self.pools and self.pools.guards >= 2**32)
        self.cells = _rounded_up(self.longest + _TIMELINE_MARGIN, 2) if self.pools else 0

        self.thrifty = problem.cost_range > 0 and (
            job.objective.per_cost > 0 or search.budget < math.inf
        )
        small_gains = self.thrifty or problem.may_pause.any() or search.usual is not None
        self.may_wait = bool(small_gains or problem.may_stretch.any())
        self.breeding = _FOR_ORDER
        if self.may_wait and not self.pools:
            self.breeding = _FOR_SMALL_GAINS if small_gains else _FOR_SPEEDS

        most_bins = min(max(4 * tasks, 16), max(_MOST_BINS, tasks // 4))
        self.bin_shift = (duration // most_bins).bit_length()
        self.bins = (duration >> self.bin_shift) * 9 // 8 + 2
        self.marks = _rounded_up(min(tasks, _MOST_MARKS), 32)
        lists = 3 + (tables.crossing_links and not tables.reversible)
        numbers = (self.bins + 2 + lists * tasks) * (2 if self.pools else 4)
        self.numbers_each = _rounded_up(4 * (self.bins + 1) + numbers, CACHE_LINE)
        self.team_words = 0 if self.pools else tasks * self.words
        self.breeder_numbers = _rounded_up(max(tasks, problem.resources), CACHE_LINE)
        if self.pools:
            scratch = self.cells * (8 if self.wide else 4) + 2 * (tasks + 1)
        else:
            timeline = (2 * tasks + 2) * (
                8 * self.words + _PERIOD_BYTES + int(problem.shared.sum())
            )
            scratch = _rounded_up(timeline, 4) + 4 * (4 * tasks + problem.resources)
        self.decoder_bytes = _rounded_up(scratch, 8)

        self.evaluations_an_ant = tasks
        by_time = job.time_limit * _PLACEMENTS_A_SECOND / (tasks + 8)
        self.planned = max(min(search.most_evaluations, by_time), 1)
        most = min(search.most_evaluations, 10 * by_time)
        size = min(self.breeding.size_factor * math.sqrt(most), most / tasks, _LARGEST_POPULATION)
        self.capacity = max(int(min(size, _MOST_BYTES / 3 / self.ant_bytes)), search.least_children)

    @property
    def ant_bytes(self) -> int:
        teams = 9 * self.team_words
        return self.numbers_each + teams + self.marks + structs()["PlanMeasures"].itemsize + 12


def _rounded_up(count: int, unit: int) -> int:
    """To a multiple of the unit."""
    return count + -count % unit
