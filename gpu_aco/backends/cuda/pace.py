"""How long a launch may last.

Kernels watch the device's clock, and pause when they have had their cycles. They can pause only
between two pieces of work: iterations of a colony, or steps of a search. So a launch lasts its
cycles and at most two pieces more, one on either side.
"""

LAUNCH_SECONDS = 0.1  # well under the two seconds after which Windows resets a display GPU
HERTZ = 1.7e9  # of a usual card
LONGEST_PIECE = 0.07 * HERTZ  # in cycles; work with longer pieces goes to the CPU
_LAUNCHES_IN_A_TIME_LIMIT = 10


class Pace:
    """Gives each launch its cycles, and fewer on a card that proves slower than usual."""

    def __init__(self) -> None:
        self._hertz = HERTZ

    def cycles(self, time_limit: float) -> int:
        """The cycles for the next launch of runs that have this time limit."""
        seconds = min(LAUNCH_SECONDS, time_limit / _LAUNCHES_IN_A_TIME_LIMIT)
        return max(int(seconds * self._hertz), 1)

    def learn(self, cycles: int, seconds: float) -> None:
        """Takes in how long a kernel ran, by the device's own timer, when given those cycles."""
        self._hertz = min(cycles / max(seconds, 1e-9), 2 * self._hertz, HERTZ)
