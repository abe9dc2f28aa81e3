"""Keeps track of a search's time limit, and of Ctrl-C."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import FrameType

from gpu_aco.model.notebook import showing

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


# Where the last search was called from, if Ctrl-C ended it: frames, each with its instruction.
_interrupted_at: list[tuple[FrameType, int]] = []


@contextmanager
def running(seconds: float, caller: FrameType | None = None) -> Iterator[Clock]:
    """A clock that starts now. The first Ctrl-C runs it out; a second is raised as usual.

    The caller keeps that result. If it is in a loop and comes again, the Ctrl-C is raised then.
    """
    clock = Clock(time.monotonic(), seconds)
    ours = threading.current_thread() is threading.main_thread()
    if not ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield clock
        return
    places = [(frame, frame.f_lasti) for frame in (caller, caller and caller.f_back) if frame]
    comes_again = any(place in _interrupted_at for place in places)
    _interrupted_at.clear()
    if comes_again:
        raise KeyboardInterrupt

    def interrupt(*_: object) -> None:
        clock.ctrl_c.set()
        _interrupted_at[:] = places
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, interrupt)
    try:
        with showing(lambda: f"searching for {clock.spent * seconds:.0f} of at most {seconds:g} s"):
            yield clock
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
