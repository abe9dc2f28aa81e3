"""Says what limits a schedule's end. It claims a limit only where a bound shows one."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from gpu_aco.bounds.paths import heads_and_tails
from gpu_aco.model.arrays import Flags
from gpu_aco.model.errors import listing
from gpu_aco.model.hours import WHOLE
from gpu_aco.model.rows import roles_of
from gpu_aco.schedule.explanation.causes import ABSENCE, DATE, PERSON, Causes
from gpu_aco.schedule.explanation.timetable import Timetable

_NEARLY_FULL = 0.9
_MOST_GROUPS = 300  # of people, that are looked at
_MOST_NAMED = 6  # tasks of a chain


def what_limits_the_end(table: Timetable, names: Sequence[str]) -> str:
    """`names` are the people's."""
    if not table.end:
        return ""
    problem, causes = table.expansion.general_problem, Causes(table)
    earliest = heads_and_tails(problem).finishes[: len(table.expansion.work)]
    if earliest.max() * problem.units.tick == table.end:
        return _by_links(table, causes, causes.chain(int(earliest.argmax()), by_links=True), names)
    return _by_work(table, names) or _in_this_plan(table, causes, names)


def _by_links(table: Timetable, causes: Causes, chain: list[int], names: Sequence[str]) -> str:
    """No plan ends sooner, even if nobody had other work."""
    what, cause = _chain_text(table, chain), causes.of(chain[0])
    if away := _absentees(table, causes, chain, names):
        return (
            f"The end is set by {what}, and by the time off of {listing(away, 3)}: only cover for "
            "them, less work there or looser links can bring it forward."
        )
    if cause and cause.kind == DATE and cause.when != table.expansion.calendar.status:
        when = f"hour {cause.when}" if isinstance(cause.when, int | float) else cause.when
        return (
            f"The end is set by {what}, which cannot start before {when}: only an earlier date, "
            "less work there or looser links can bring it forward."
        )
    return (
        f"The end is set by {what}: more people would not help, but less work there or looser "
        "links may."
    )


def _by_work(table: Timetable, names: Sequence[str]) -> str:
    """The group of people that is fullest with work which nobody else can do."""
    problem, status = table.problem, table.expansion.dates.status
    work: Counter[bytes] = Counter()
    for task, needs in enumerate(problem.needs):
        for able, seats in zip(needs.able, needs.seats, strict=True):
            percent = WHOLE if problem.percents is None else int(problem.percents[task, able].min())
            work[able.tobytes()] += seats * int(problem.hours[task]) * percent
    if not work:
        return ""
    roles = np.array([np.frombuffer(key, bool) for key in work])
    largest = np.argsort([-own for own in work.values()])[:_MOST_GROUPS]
    groups = np.vstack([roles[largest], roles.any(axis=0)])
    there = np.array([problem.axis.present(who, table.end, status) for who in problem.availability])
    within = (~groups).astype(np.float32) @ roles.T.astype(np.float32) == 0
    shares = within @ np.array(list(work.values()), float) / WHOLE / np.maximum(groups @ there, 1)
    best = int(np.lexsort([groups.sum(axis=1), -shares])[0])
    if shares[best] < _NEARLY_FULL:
        return ""
    booked = "fully booked" if shares[best] >= 1 else f"{int(WHOLE * shares[best])}% booked"
    verb = "is" if groups[best].sum() == 1 else "are"
    return (
        f"{_group_text(table, groups[best], names)} {verb} {booked} up to the end, with work that "
        f"nobody else can do: a {'much ' * int(shares[best] < 1)}shorter plan needs less of that "
        "work, or help with it."
    )


def _in_this_plan(table: Timetable, causes: Causes, names: Sequence[str]) -> str:
    chain, position = causes.chain(), table.expansion.staff.position
    found = filter(None, map(causes.of, chain))
    busy = Counter(cause.person for cause in found if cause.kind == PERSON and cause.person)
    waits = [f"for {names[position[name]]} to finish other work" for name, _ in busy.most_common(1)]
    waits += [f"for {name}'s time off" for name in _absentees(table, causes, chain, names)[:1]]
    tail = f", which waits {' and '.join(waits)}" * bool(waits)
    return f"In this plan the end hangs on {_chain_text(table, chain, 'tasks')}{tail}."


def _absentees(
    table: Timetable, causes: Causes, chain: list[int], names: Sequence[str]
) -> list[str]:
    people = []
    for task in chain:
        cause, start = causes.of(task), table.starts[task]
        waits = bool(cause and cause.kind == ABSENCE)
        people += causes.absentees(task, start - waits, table.finishes[task])
    return [names[person] for person, _ in Counter(people).most_common()]


def _chain_text(table: Timetable, chain: list[int], of: str = "linked tasks") -> str:
    work = table.expansion.work
    names = [work[task].name or work[task].id for task in chain]
    if len(names) == 1:
        return f"task {names[0]}"
    shown = names if len(names) <= _MOST_NAMED else [*names[:2], "...", *names[-2:]]
    return f"a chain of {len(names)} {of} ({' > '.join(shown)})"


def _group_text(table: Timetable, group: Flags, names: Sequence[str]) -> str:
    people = [names[person] for person in np.flatnonzero(group).tolist()]
    if len(people) == 1:
        return people[0]
    if group.all():
        return f"All {len(people)} people"
    for task in table.expansion.work:
        for role in roles_of(task):
            if role.skills and (table.expansion.staff.holders(role.skills) == group).all():
                skills = [f"{name} at level {n}" if n else name for name, n in role.skills.items()]
                return f"The {len(people)} people with {listing(skills)}"
    return listing(people, _MOST_NAMED)
