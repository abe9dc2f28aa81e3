"""A `GeneralProblem` as the arrays of its struct in kernels/general_search/layout.hpp."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.packing.pools import WORD_BITS, Pools
from gpu_aco.bounds.paths import heads_and_tails
from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.model.hours import WHOLE
from gpu_aco.problem.base import per_problem
from gpu_aco.problem.general import NO_DUE, GeneralProblem
from gpu_aco.problem.staffing import Needs

_MOST_UNITED_ROLES = 4  # with up to so many, a team's existence is settled by counting alone
_MOST_COUNTED_SEATS = 127
_LEAST_LOOKBACK = 256
_HIGHEST_LOAD = 255
_ROLE_SETS = np.arange(2**_MOST_UNITED_ROLES)
# For each set of roles, a byte for each set: whether that includes it.
ROLE_SUPERSETS = (_ROLE_SETS[:, None] & ~_ROLE_SETS == 0).astype(np.uint8).view("<u8")

Words = NDArray[np.uint64]


def as_words(people: Flags) -> Words:
    """Rows of flags, one for each person, as sets."""
    words = max(-(-people.shape[-1] // WORD_BITS), 1)
    padded = np.pad(people, [(0, 0), (0, words * WORD_BITS - people.shape[-1])])
    return np.packbits(padded, axis=1, bitorder="little").view("<u8")


class Tables:
    """What does not depend on a search's goal. It holds no reference to its problem."""

    def __init__(self, problem: GeneralProblem) -> None:
        self.sets: list[Flags] = []
        self._set_index: dict[bytes, int] = {}
        demands = {needs: self._demands(needs) for needs in problem.kinds}
        required = {
            needs: self._set_of(needs.required, problem.resources) for needs in problem.kinds
        }
        links = _forward_links(problem) + _backward_links(problem)
        paths = rigid = heads_and_tails(problem)
        if problem.limited.any():
            rigid = heads_and_tails(replace(problem, availability=[None] * problem.resources))
        self.arrays: dict[str, Ints] = {
            "hours": problem.hours,
            "release": problem.releases,
            "finish_floor": problem.finish_floors,
            "due": problem.dues,
            "tail": np.concatenate([paths.after_start, rigid.finishes]),
            "first_link": np.cumsum([0, *map(len, links)]),
            "link": np.array([link for own in links for link in own]),
            "first_seat": problem.first_seat,
            "first_demand": np.cumsum([0, *(len(demands[needs]) for needs in problem.needs)]),
            "roles": np.array([len(needs.seats) for needs in problem.needs]),
            "demand": np.array([row for needs in problem.needs for row in demands[needs]]),
            "required": np.array([required[needs] for needs in problem.needs]),
            "load": _loads(problem),
            "first_edge": problem.eligibility.first_edge,
            **_calendars(problem),
            **self._sharing(problem),
        }
        arcs = [(task, arc) for task, own in enumerate(problem.predecessors) for arc in own]
        self.crossing_links = any(arc[1:3] != (True, False) or arc.lag < 0 for _, arc in arcs)
        hours, longest = problem.hours.tolist(), problem.longest.tolist()
        overtaking = any(
            arc.lag + hours[arc.other] * arc.from_finish < longest[task] * arc.to_finish
            for task, arc in arcs
        )
        has_dues = bool((problem.dues != NO_DUE).any())
        self.reversible = not (overtaking or has_dues or problem.may_pause.any())
        few_roles = all(
            len(needs.seats) <= _MOST_UNITED_ROLES and sum(needs.seats) <= _MOST_COUNTED_SEATS
            for needs in problem.kinds
        )
        self.plain = few_roles and not (problem.limited.any() or problem.has_speeds_or_shares)
        self.lookback = max(_LEAST_LOOKBACK, 2 * problem.resources)
        self.pools = Pools.of(problem) if self.reversible or not self.crossing_links else None

    def _index(self, people: Flags) -> int:
        index = self._set_index.setdefault(people.tobytes(), len(self.sets))
        if index == len(self.sets):
            self.sets.append(people)
        return index

    def _set_of(self, people: Iterable[int], count: int) -> int:
        flags = np.isin(np.arange(count), list(people))
        return self._index(flags) if flags.any() else -1

    def _sharing(self, problem: GeneralProblem) -> dict[str, Ints]:
        if problem.percents is None:
            return {}
        sets = [self._index(row) if row.any() else -1 for row in problem.percents < WHOLE]
        return {"sharing": np.array(sets)}

    def _demands(self, needs: Needs) -> list[tuple[int, int]]:
        """The roles; then, by Hall's theorem, unions of them; and last all of them together."""
        roles = range(len(needs.seats))
        sizes = range(2, len(roles)) if len(roles) <= _MOST_UNITED_ROLES else ()
        unions = [list(some) for size in sizes for some in combinations(roles, size)]
        return [
            (
                self._index(np.logical_or.reduce(needs.able[some])),
                sum(needs.seats[role] for role in some),
            )
            for some in [*([role] for role in roles), *unions, list(roles)]
        ]


tables_of = per_problem(Tables)


def describe_problem(runs: Structs, problem: GeneralProblem) -> None:
    """Fills in the tasks, links and calendars."""
    tables = tables_of(problem)
    runs.assign(
        "problem.",
        tasks=problem.tasks,
        people=problem.resources,
        words=words_of(problem),
        horizon=problem.horizon,
        reversible=tables.reversible,
        crossing_links=tables.crossing_links,
        plain=tables.plain,
        priced=problem.salaries.any(),
        day=problem.axis.day,
        listed_days=len(problem.axis.weekdays),
        week_days=problem.axis.week_days,
        lookback=tables.lookback,
        sharers=problem.shared.sum(),
    )
    for name, values in tables.arrays.items():
        runs.share(f"problem.{name}", values, np.int32)
    runs.share("problem.limited", as_words(problem.limited[None]), np.uint64)
    if problem.own_hours is not None:
        runs.share("problem.own_hours", problem.own_hours, np.int32)
    if problem.percents is not None:
        runs.share("problem.percent", problem.percents, np.uint8)
        runs.share("problem.sharer", np.cumsum(problem.shared) - 1, np.int16)
    runs.share("problem.weekday", problem.axis.weekdays, np.uint8)


def words_of(problem: GeneralProblem) -> int:
    """In a set of its people."""
    return max(-(-problem.resources // WORD_BITS), 1)


def _loads(problem: GeneralProblem) -> Ints:
    """The share of each role's people that a task holds, where the scarce ones count more."""
    work = dict.fromkeys(problem.kinds, 0)
    for needs, ticks in zip(problem.needs, problem.hours.tolist(), strict=True):
        work[needs] += ticks
    roles = [
        (needs, able.tobytes(), seats / able.sum())
        for needs in work
        for able, seats in zip(needs.able, needs.seats, strict=True)
    ]
    busy, loads = defaultdict[bytes, float](float), dict.fromkeys(work, 0.0)
    for needs, people, share in roles:
        busy[people] += work[needs] * share
    for needs, people, share in roles:
        loads[needs] += busy[people] * share
    scale = _HIGHEST_LOAD / (max(loads.values(), default=0) or 1)
    return np.array([round(loads[needs] * scale) for needs in problem.needs])


@per_problem
def role_counters(problem: GeneralProblem) -> tuple[Ints, Words]:
    """The tables of the kernels' `CountingSeats`, by edge and by task."""
    bits, room = {}, {}
    for needs in problem.kinds:
        roles = np.arange(len(needs.seats))
        bits[needs] = (1 << roles) @ needs.able[:, needs.eligible]
        seats = (_ROLE_SETS[:, None] >> roles & 1) @ np.array(needs.seats, int)
        room[needs] = (_MOST_COUNTED_SEATS - seats).astype(np.uint8).view("<u8")
    by_edge = np.concatenate([bits[needs] for needs in problem.needs])
    return by_edge, np.array([room[needs] for needs in problem.needs])


def _forward_links(problem: GeneralProblem) -> list[list[tuple[int, int]]]:
    """Where a task's length is fixed, a limit on its finish is one on its start."""
    hours, may_stretch = problem.hours.tolist(), problem.may_stretch.tolist()
    return [
        [
            (~(2 * other + from_finish), lag)
            if to_finish and may_stretch[task]
            else (2 * other + from_finish, lag - hours[task] * to_finish)
            for other, from_finish, to_finish, lag in arcs
        ]
        for task, arcs in enumerate(problem.predecessors)
    ]


def _backward_links(problem: GeneralProblem) -> list[list[tuple[int, int]]]:
    """Backward, starts and finishes change places, and no task pauses."""
    hours, varies = problem.hours.tolist(), (problem.longest > problem.hours).tolist()
    return [
        [
            (~(2 * other + (not to_finish)), lag)
            if varies[task] and not from_finish
            else (2 * other + (not to_finish), lag - hours[task] * (not from_finish))
            for other, from_finish, to_finish, lag in arcs
        ]
        for task, arcs in enumerate(problem.successors)
    ]


def _calendars(problem: GeneralProblem) -> dict[str, Ints]:
    axis, people = problem.axis, []
    daily: list[int] = []
    absences: list[tuple[int, int]] = []
    for who in problem.availability:
        part_time = who is not None and axis.is_part_time(who)
        away = who.away if who else ()
        people.append((len(daily) if part_time else -1, len(absences), len(absences) + len(away)))
        daily += who.daily if who and part_time else ()
        absences += away
    return {"calendar": np.array(people), "daily": np.array(daily), "absence": np.array(absences)}
