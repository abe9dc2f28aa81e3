"""People who are all alike are counted by the kernels, and named afterwards."""

from dataclasses import dataclass

import numpy as np

from gpu_aco.kernels.layout import structs
from gpu_aco.model.arrays import Assignments, Ints, Records, Starts
from gpu_aco.problem.general import GeneralProblem
from gpu_aco.problem.identical_people import name_people

WORD_BITS = 64
_MOST_TASKS = 2**15 - 2  # the kernels number them in 16 bits
_OWN_LINKS = ("link", "second_link", "third_link")  # the fields of a `PoolTask`


@dataclass(frozen=True)
class Pools:
    """As `Pools` in kernels/general_search/layout.hpp."""

    members: list[list[int]]
    heads: Ints  # task × pool
    empty: int
    guards: int
    usage: list[int]

    @classmethod
    def of(cls, problem: GeneralProblem) -> "Pools | None":
        """None unless each role is for one pool, of one salary, and the pools fit a word."""
        rows = {able.tobytes(): able for needs in problem.kinds for able in needs.able}
        members = [np.flatnonzero(able).tolist() for able in rows.values()]
        widths = [len(people).bit_length() + 1 for people in members]
        if (
            not 0 < sum(widths) <= WORD_BITS
            or np.sum(list(rows.values()), axis=0).max() > 1
            or any(np.ptp(problem.salaries[people]) for people in members)
            or any(needs.required for needs in problem.kinds)
            or problem.may_pause.any()
            or problem.has_speeds_or_shares
            or problem.tasks > _MOST_TASKS
        ):
            return None
        pool_of = {key: pool for pool, key in enumerate(rows)}
        heads = np.zeros((problem.tasks, len(members)), np.int64)
        for task, needs in enumerate(problem.needs):
            for able, seats in zip(needs.able, needs.seats, strict=True):
                heads[task, pool_of[able.tobytes()]] += seats
        shifts = np.cumsum([0, *widths]).tolist()

        def packed(counts: list[int]) -> int:
            return sum(count << shift for count, shift in zip(counts, shifts, strict=False))

        guards = packed([1 << (width - 1) for width in widths])
        usage = [packed(row) for row in (heads * (problem.hours > 0)[:, None]).tolist()]
        empty = guards - packed([len(people) + 1 for people in members])
        return cls(members, heads, empty, guards, usage)

    def records(
        self, problem: GeneralProblem, arrays: dict[str, Ints], longest: int
    ) -> tuple[Records, Ints]:
        """A `PoolTask` for each direction and task, and all links. A date is a link too."""
        tasks, hours = problem.tasks, np.tile(problem.hours, 2)
        events, lags = arrays["link"].reshape(-1, 2).astype(int).T
        lags = lags + problem.hours[events >> 1] * (events & 1)
        dates = np.maximum(problem.releases, problem.finish_floors - problem.hours)
        dated = np.flatnonzero(dates > 0)
        owners = np.append(np.repeat(np.arange(2 * tasks), np.diff(arrays["first_link"])), dated)
        others = np.append(events >> 1, np.full(len(dated), tasks))
        links = others | np.clip(np.append(lags, dates[dated]), -longest, longest + 1) << 16
        links = np.append(links[owners.argsort(kind="stable")], tasks)  # the last binds nothing
        counts = np.bincount(owners, minlength=2 * tasks)
        first = np.cumsum(counts) - counts
        records = np.zeros(2 * tasks, structs()["PoolTask"])
        for place, name in enumerate(_OWN_LINKS):
            records[name] = links[np.where(place < counts, first + place, -1)]
        records["usage"], records["first_further"] = self.usage * 2, first + len(_OWN_LINKS)
        records["shape"] = hours | np.maximum(counts - len(_OWN_LINKS), 0) << 16
        records["shifts"] = sum(np.clip(hours - 2**n, 0, 2**n) << 8 * n for n in range(4))
        return records, links

    def named(self, problem: GeneralProblem, starts: Starts) -> Assignments:
        return name_people(
            problem, self.members, [dict(enumerate(row)) for row in self.heads.tolist()], starts
        )
