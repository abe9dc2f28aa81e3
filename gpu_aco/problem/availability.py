"""When people work, and so when a team can start a task and when it finishes.

kernels/general_search/decoding/working_time.hpp is its twin in C++.
"""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import mul

FOREVER = 2**62


@dataclass(frozen=True)
class Availability:
    """Of one person, or of a team as a whole. Times are in the ticks of an `Axis`."""

    daily: tuple[int, ...]  # worked from the start of each weekday
    away: tuple[tuple[int, int], ...]  # ascending, and apart

    @classmethod
    def of(cls, daily: Iterable[int], away: Iterable[tuple[int, int]]) -> "Availability":
        """From absences in any order, which may overlap."""
        merged: list[tuple[int, int]] = []
        for begin, end in sorted(away):
            if merged and begin <= merged[-1][1]:
                if end > merged[-1][1]:
                    merged[-1] = merged[-1][0], end
            elif begin < end > 0:
                merged.append((begin if begin > 0 else 0, end))
        return cls(tuple(daily), tuple(merged))

    def __hash__(self) -> int:
        """Of a few of its numbers only, since it is hashed very often."""
        return hash((self.daily, self.away[:1]))

    @cached_property
    def returns(self) -> list[int]:
        """When each absence ends."""
        return [end for _, end in self.away]

    def scaled(self, times: int, over: int) -> "Availability":
        """In another unit."""
        away = tuple((begin * times // over, end * times // over) for begin, end in self.away)
        return Availability(tuple(ticks * times // over for ticks in self.daily), away)


def together(people: Iterable[Availability | None]) -> Availability | None:
    """When all of them work. None stands for someone who always does."""
    limited = [person for person in people if person]
    if len(limited) < 2:
        return limited[0] if limited else None
    daily = map(min, *(person.daily for person in limited))
    return Availability.of(daily, (span for person in limited for span in person.away))


@dataclass(frozen=True)
class Axis:
    """The project's working time: days of so many ticks, one after another."""

    day: int
    weekdays: list[int]  # of the first days; the last `week_days` of them repeat for ever
    week_days: int

    def weekday(self, day: int) -> int:
        if day >= len(self.weekdays):
            day = len(self.weekdays) - self.week_days + (day - len(self.weekdays)) % self.week_days
        return self.weekdays[day]

    def is_part_time(self, who: Availability) -> bool:
        if who.daily not in self._part_time:
            self._part_time[who.daily] = min(map(who.daily.__getitem__, self._week)) < self.day
        return self._part_time[who.daily]

    @cached_property
    def _part_time(self) -> dict[tuple[int, ...], bool]:
        return {}

    @cached_property
    def _week(self) -> list[int]:
        return self.weekdays[-self.week_days :]

    @cached_property
    def _days_before(self) -> list[list[int]]:
        """For each listed day, how many of each weekday come before it."""
        counts = [[0] * 7]
        for weekday in self.weekdays:
            counts.append([n + (day == weekday) for day, n in enumerate(counts[-1])])
        return counts

    def worked(self, who: Availability, time: int) -> int:
        """The ticks before that time which their weekly pattern has, absences aside."""
        day, within = divmod(time, self.day)
        weeks = max(-((len(self.weekdays) - day) // self.week_days), 0)
        before = self._days_before[day - weeks * self.week_days]
        whole_days = sum(map(mul, before, who.daily)) + weeks * sum(
            who.daily[d] for d in self._week
        )
        return whole_days + min(within, who.daily[self.weekday(day)])

    def present(self, who: Availability | None, time: int, since: int = 0) -> int:
        """The ticks between those two times in which they work."""
        if who is None or time <= since:
            return max(time - since, 0)
        near = who.away[bisect_right(who.returns, since) : bisect_right(who.returns, time) + 1]
        spans = ((max(begin, since), min(end, time)) for begin, end in near if begin < time)
        absent = sum(self.worked(who, end) - self.worked(who, begin) for begin, end in spans)
        return self.worked(who, time) - self.worked(who, since) - absent

    def stretch(self, who: Availability | None, time: int) -> tuple[int, int]:
        """The first stretch of work from that time on. They must have some weekday."""
        if who is None:
            return time, FOREVER
        part_time = self.is_part_time(who)
        while True:
            index = bisect_right(who.returns, time)
            leaves, returns = who.away[index] if index < len(who.away) else (FOREVER, FOREVER)
            if leaves <= time:
                time = returns
            elif not part_time:
                return time, leaves
            else:
                day = time // self.day
                if time < (end := day * self.day + who.daily[self.weekday(day)]):
                    return time, min(end, leaves)
                time = (day + 1) * self.day

    def span(self, who: Availability | None, earliest: int, ticks: int) -> tuple[int, int]:
        """The start and the finish of so much work, begun as soon as they can."""
        if who is None or not ticks:
            return earliest, earliest + ticks
        start = (stretch := self.stretch(who, earliest))[0]
        while ticks > stretch[1] - stretch[0]:
            time, ticks = self._past_whole_days(who, stretch[1], ticks - (stretch[1] - stretch[0]))
            stretch = self.stretch(who, time)
        return start, stretch[0] + ticks

    def _past_whole_days(self, who: Availability, time: int, ticks: int) -> tuple[int, int]:
        """A short cut from the end of a part-timer's day, up to their next absence or last day:
        a later time, and the work that is then left.
        """
        if not self.is_part_time(who):
            return time, ticks
        day, within = divmod(time, self.day)
        if within:
            if within < who.daily[self.weekday(day)]:
                return time, ticks
            day += 1
        index = bisect_right(who.returns, time)
        last = who.away[index][0] // self.day if index < len(who.away) else FOREVER
        while day < last and (worked := who.daily[self.weekday(day)]) < ticks:
            day, ticks = day + 1, ticks - worked
        return day * self.day, ticks

    def span_ending(
        self, who: Availability | None, earliest: int, ticks: int, earliest_finish: int
    ) -> tuple[int, int]:
        """The first `span` that ends no earlier than it may. Pauses can let it start sooner."""
        low, high = earliest, max(earliest, earliest_finish - ticks)
        while who and low < high:
            middle = (low + high) // 2
            if self.span(who, middle, ticks)[1] < earliest_finish:
                low = middle + 1
            else:
                high = middle
        return self.span(who, high, ticks)
