"""Threads that work through a queue of runs, while the caller verifies and stores their results."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from queue import Empty, Full, Queue
from threading import Event, Thread
from threading import enumerate as live_threads
from typing import NamedTuple

from gpu_aco.backends.protocol import Outcome, Stop
from gpu_aco.backends.run_queue import RunQueue
from gpu_aco.model.arrays import Ints
from gpu_aco.model.errors import BackendError, notify

_OPTIONAL_THREAD = "optional worker"
_POLL_SECONDS = 0.05  # on Windows, Ctrl-C cannot break into a wait
_MOST_UNREAD_BATCHES = 64  # beyond that the workers wait, so that memory stays bounded


class EndedBatch(NamedTuple):
    """Runs that a worker has finished. They are unpacked later, so that it can go on at once."""

    job: int  # its position in the queue
    repeats: Ints
    unpack: Callable[[], Outcome]


Worker = Callable[[Stop], Generator[EndedBatch, None, None]]


def run_workers(
    queue: RunQueue, stop: Stop, workers: Sequence[Worker], optional: Worker | None = None
) -> Iterator[tuple[int, Outcome]]:
    """Gives each worker a thread, and yields every run once, from the first worker to end it.

    Nobody waits for the `optional` worker, and its failure is only a note.
    """
    channel = _Channel(stop)
    threads = [Thread(target=channel.serve, args=(worker, True)) for worker in workers]
    try:
        for thread in threads:
            thread.start()
        if optional:
            Thread(target=channel.serve, args=(optional, False), name=_OPTIONAL_THREAD).start()
        working = len(threads)
        while working and queue.runs_left:
            match channel.receive():
                case None:
                    working -= 1
                case str(note):
                    notify(note)
                case BaseException() as error:
                    raise error
                case EndedBatch(index, repeats, unpack):
                    if (first := queue.mark_ended(index, repeats)).any():
                        yield index, unpack() if first.all() else unpack().rows(first)
    finally:
        channel.closed.set()
        for thread in filter(Thread.is_alive, threads):
            thread.join()


def optional_worker_is_busy() -> bool:
    """Whether it is in a long call, such as a compile, that Python would wait for at exit."""
    threads = [thread for thread in live_threads() if thread.name == _OPTIONAL_THREAD]
    for thread in threads:
        thread.join(4 * _POLL_SECONDS)
    return any(map(Thread.is_alive, threads))


_Message = EndedBatch | BaseException | str | None  # a string is a note, and None a worker's end


class _Channel:
    """Carries the workers' results to the caller. It is also their signal to stop."""

    def __init__(self, stop: Stop) -> None:
        self._stop, self.closed = stop, Event()
        self._messages = Queue[_Message](_MOST_UNREAD_BATCHES)

    def is_set(self) -> bool:
        return self.closed.is_set() or self._stop.is_set()

    def serve(self, worker: Worker, required: bool) -> None:
        try:
            with closing(worker(self)) as batches:
                for batch in batches:
                    self._send(batch)
        except BaseException as error:
            excused = not required and isinstance(error, BackendError)
            self._send(f"using the native backend: {error}" if excused else error)
        if required:
            self._send(None)

    def receive(self) -> _Message:
        while True:
            with suppress(Empty):
                return self._messages.get(timeout=_POLL_SECONDS)

    def _send(self, message: _Message) -> None:
        while not self.closed.is_set():
            with suppress(Full):
                return self._messages.put(message, timeout=_POLL_SECONDS)
