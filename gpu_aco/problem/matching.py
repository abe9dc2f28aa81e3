"""Seats people in the roles of a team, by bipartite matching with augmenting paths."""

from collections.abc import Iterable, Sequence

from gpu_aco.model.arrays import Flags


def seat_team(able: Flags, seats: Sequence[int], candidates: Iterable[int]) -> list[int] | None:
    """The first candidates who together fill all seats, or None if they cannot.

    `able` is role × person. Someone is passed over only if no reseating makes room, so with
    candidates by rising salary the team is the cheapest there is.
    """
    seated: list[list[int]] = [[] for _ in seats]
    missing = sum(seats)

    def sit(person: int, tried: set[int]) -> bool:
        roles = [role for role in range(len(seats)) if role not in tried and able[role, person]]
        for role in roles:
            if len(seated[role]) < seats[role]:
                seated[role].append(person)
                return True
        tried.update(roles)
        for role in roles:
            for place, other in enumerate(seated[role]):
                if sit(other, tried):
                    seated[role][place] = person
                    return True
        return False

    for person in candidates if missing else ():
        missing -= sit(person, set())
        if not missing:
            break
    return None if missing else sorted(person for role in seated for person in role)
