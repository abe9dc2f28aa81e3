"""The cheapest flow of hours to capable resources that each hold at most a deadline.

An hour's price depends on its resource alone, so filling the resources from the cheapest up is
optimal. Tasks with the same capable resources are one group; sets of groups are bits of an int.
"""

from dataclasses import dataclass

import numpy as np

from gpu_aco.model.arrays import Flags, Ints
from gpu_aco.problem.paper import PaperProblem


@dataclass(frozen=True)
class Cut:
    """What one filling proves for every deadline D.

    No plan costs less than `base - slope * D`, and the `full` resources alone must do
    `full_hours`.
    """

    base: int
    slope: int
    full: list[int]
    full_hours: int

    def cost(self, deadline: int) -> int:
        return self.base - self.slope * deadline


class Flow:
    def __init__(self, problem: PaperProblem) -> None:
        keys: dict[bytes, int] = {}
        rows = np.ascontiguousarray(np.packbits(problem.capable, axis=1))
        as_bytes = rows.view(f"V{rows.shape[1]}").ravel().tolist()
        self.group_of: Ints = np.array([keys.setdefault(row, len(keys)) for row in as_bytes])
        self.groups: Flags = np.zeros((len(keys), problem.resources), bool)
        self.groups[self.group_of] = problem.capable
        self.hours: Ints = np.bincount(self.group_of, problem.hours).astype(np.int64)
        # Groups with few capable resources take the low bits, which are served first.
        scarce = np.argsort(self.groups.sum(axis=1), kind="stable")
        scarce = scarce[self.hours[scarce] > 0]
        columns = np.packbits(self.groups[scarce].T, axis=1, bitorder="little")
        self._can = [int.from_bytes(column.tobytes(), "little") for column in columns]
        self._hours = self.hours[scarce].tolist()
        self._salaries = problem.salaries.tolist()

    def fill(self, deadline: int) -> Cut:
        filling = _Filling(self._can, self._hours)
        # Each rise in salary is paid on all hours that the cheaper resources cannot take.
        base = slope = paid = 0
        unplaced = sum(self._hours)
        for resource in sorted(range(len(self._can)), key=self._salaries.__getitem__):
            rise, paid = self._salaries[resource] - paid, self._salaries[resource]
            base += rise * (unplaced + deadline * len(filling.full))
            slope += rise * len(filling.full)
            unplaced -= filling.add(resource, deadline)
        return Cut(base, slope, filling.full, unplaced + deadline * len(filling.full))


class _Filling:
    """A maximum flow that grows by one resource at a time."""

    def __init__(self, can: list[int], hours: list[int]) -> None:
        self.can, self.left = can, list(hours)
        self.open = (1 << len(hours)) - 1
        self.taken: list[dict[int, int]] = [{} for _ in can]
        self.holds = [0] * len(can)
        self.full: list[int] = []  # resources that might take more, were the deadline later

    def add(self, resource: int, capacity: int) -> int:
        """Give the resource all the hours it can get, with no other losing any."""
        room = capacity - self._take_unplaced(resource, capacity)
        while room and (path := self._path(resource)):
            # Each resource of the path takes from the next; the last takes unplaced hours.
            givers = [*path[1:], None]
            groups = [
                _lowest(self.can[taker] & (self.open if giver is None else self.holds[giver]))
                for taker, giver in zip(path, givers, strict=True)
            ]
            held = [self.taken[k][group] for k, group in zip(path[1:], groups, strict=False)]
            hours = min(room, self.left[groups[-1]], *held)
            for taker, giver, group in zip(path, givers, groups, strict=True):
                self._move(taker, group, hours)
                if giver is not None:
                    self._move(giver, group, -hours)
            self.left[groups[-1]] -= hours
            if not self.left[groups[-1]]:
                self.open ^= 1 << groups[-1]
            room -= hours
        if not room:
            self.full.append(resource)
        return capacity - room

    def _take_unplaced(self, resource: int, capacity: int) -> int:
        """Returns the hours that it gets with no path, which is most of them."""
        room, taken, left = capacity, self.taken[resource], self.left
        while room and (groups := self.can[resource] & self.open):
            bit = groups & -groups
            group = bit.bit_length() - 1
            taken[group] = hours = min(room, left[group])
            self.holds[resource] |= bit
            left[group] -= hours
            room -= hours
            if not left[group]:
                self.open ^= bit
        return capacity - room

    def _path(self, start: int) -> list[int]:
        """A shortest path to unplaced hours. If none exists, all that it reached is closed."""
        paths, unseen = [[start]], self.full
        for path in paths:
            can, rest = self.can[path[-1]], []
            for other in unseen:
                if not can & self.holds[other]:
                    rest.append(other)
                elif self.can[other] & self.open:
                    return [*path, other]
                else:
                    paths.append([*path, other])
            unseen = rest
        self.full = unseen
        return []

    def _move(self, resource: int, group: int, hours: int) -> None:
        before = self.taken[resource].get(group, 0)
        self.taken[resource][group] = before + hours
        if not before or not before + hours:
            self.holds[resource] ^= 1 << group


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
