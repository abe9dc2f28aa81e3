"""Keeps track of a search's time limit, and of Ctrl-C."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

_INSTANT = 1e-9


@dataclass
class Clock:
    began: float
    seconds: float
    ctrl_c: threading.Event = field(default_factory=threading.Event)

    @property
    def interrupted(self) -> bool:
        return self.ctrl_c.is_set()

    @property
    def spent(self) -> float:
        """The share of the time that has passed."""
        return 1 - self.left / self.seconds

    def part(self, share: float) -> "Clock":
        """A clock from now, for that share of the time that is left."""
        return Clock(time.monotonic(), max(share * self.left, _INSTANT), self.ctrl_c)

    @property
    def left(self) -> float:
        return 0 if self.interrupted else max(self.at(1) - time.monotonic(), 0)

    def at(self, share: float) -> float:
        return self.began + share * self.seconds

    def alarm(self, share: float = 1) -> "Alarm":
        return Alarm(self, self.at(share))


@dataclass(frozen=True)
class Alarm:
    """Tells a backend to stop at a moment, or on Ctrl-C."""

    clock: Clock
    moment: float

    @property
    def left(self) -> float:
        return max(self.moment - time.monotonic(), 0)

    def is_set(self) -> bool:
        return self.clock.interrupted or time.monotonic() > self.moment


@contextmanager
def running(seconds: float) -> Iterator[Clock]:
    """A clock that starts now. The first Ctrl-C runs it out; a second is raised as usual."""
    clock = Clock(time.monotonic(), seconds)
    ours = threading.current_thread() is threading.main_thread()
    if not ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield clock
        return

    def interrupt(*_: object) -> None:
        clock.ctrl_c.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield clock
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
