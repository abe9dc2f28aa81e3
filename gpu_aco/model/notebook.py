"""What results and long calls show in a notebook: tables, and a line of progress."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from itertools import islice
from threading import Event, Thread

_MOST_ROWS = 100
_SECONDS = 1  # before progress is first shown, and between its updates


def html_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[object]], note: str = ""
) -> str:
    """All of it is text. A pair of dollar signs must not turn into mathematics either."""

    def text(value: object) -> str:
        return escape(str(value)).replace("$", "<span>$</span>")

    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{text(cell)}</{tag}>" for cell in cells) + "</tr>"

    left = iter(rows)
    body = "".join(line("td", row) for row in islice(left, _MOST_ROWS))
    if more := sum(1 for _ in left):
        note = f"And {more:,} more rows. {note}"
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{text(title)}</b></p><table><thead>'
        f"{line('th', header)}</thead><tbody>{body}</tbody></table><p>{text(note)}</p></div>"
    )


@contextmanager
def showing(progress: Callable[[], str]) -> Iterator[None]:
    """In a notebook, keeps that text in view while a long block runs. Elsewhere it does nothing."""
    ipython = sys.modules.get("IPython")
    if not (ipython and hasattr(ipython.get_ipython(), "kernel")):
        yield
        return
    ended = Event()

    def show() -> None:
        handle = ipython.display.DisplayHandle()
        update = handle.display
        while not ended.wait(_SECONDS):
            update({"text/plain": progress()}, raw=True)
            update = handle.update
        if update == handle.update:
            update({"text/plain": ""}, raw=True)

    (thread := Thread(target=show, daemon=True)).start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
