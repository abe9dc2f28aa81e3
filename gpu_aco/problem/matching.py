"""Seats people in the roles of a team, by bipartite matching with augmenting paths."""

from collections.abc import Iterable, Sequence

import numpy as np

from gpu_aco.model.arrays import Flags


def seat_team(able: Flags, seats: Sequence[int], candidates: Iterable[int]) -> list[int] | None:
    """The first candidates who together fill all seats, or None if they cannot.

    `able` is role × person. Someone is passed over only if no reseating makes room, so with
    candidates by rising salary the team is the cheapest there is.
    """
    roles_of = ((1 << np.arange(len(seats))) @ able).tolist()  # a bit for each role
    seated: list[list[int]] = [[] for _ in seats]
    open_roles = sum(1 << role for role, count in enumerate(seats) if count)
    tried = 0  # the roles from which no reseating leads to an open seat

    def sit(person: int) -> bool:
        nonlocal open_roles, tried
        if free := roles_of[person] & open_roles:
            seated[role := (free & -free).bit_length() - 1].append(person)
            open_roles ^= (len(seated[role]) == seats[role]) << role
            return True
        untried = roles_of[person] & ~tried
        tried |= untried
        for role in range(untried.bit_length()):
            for place, other in enumerate(seated[role] if untried >> role & 1 else ()):
                if roles_of[other] & ~tried and sit(other):
                    seated[role][place] = person
                    return True
        return False

    for person in candidates if open_roles else ():
        closed = tried
        if roles_of[person] & ~closed and sit(person):
            tried = closed
            if not open_roles:
                break
    return None if open_roles else sorted(person for role in seated for person in role)
