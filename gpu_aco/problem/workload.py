"""Keeps how much of one person's time is taken, from moment to moment."""

from bisect import bisect_right

from gpu_aco.model.hours import WHOLE


class Workload:
    """A step function. kernels/native/left_shift.cpp has its twin."""

    def __init__(self) -> None:
        self._times, self._percents = [0], [0]  # each holds from its time until the next

    def free_from(self, start: int, finish: int, hours: int, percent: int) -> int:
        """The start itself if that much of their time is free until the finish. Otherwise a later
        time, before which they have no room for so many hours.
        """
        times, percents = self._times, self._percents
        at = bisect_right(times, start) - 1
        while at < len(times) and times[at] < finish:
            if percents[at] + percent > WHOLE:
                start, finish = times[at + 1], times[at + 1] + hours
            at += 1
        return start

    def occupy(self, start: int, finish: int, percent: int) -> None:
        first, end = self._split(start), self._split(finish)
        for at in range(first, end):
            self._percents[at] += percent
        for at in (end, first):
            if at and self._percents[at] == self._percents[at - 1]:
                del self._times[at], self._percents[at]

    def _split(self, time: int) -> int:
        """The step that begins at that time."""
        at = bisect_right(self._times, time)
        if self._times[at - 1] == time:
            return at - 1
        self._times.insert(at, time)
        self._percents.insert(at, self._percents[at - 1])
        return at
