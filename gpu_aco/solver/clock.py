"""The time that a search has, and Ctrl-C."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class Clock:
    began: float
    seconds: float
    interrupted: bool = False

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
        clock.interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield clock
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
