"""Gantt charts in SVG. They need no script, and come in blocks that each fit a printed page."""

from collections.abc import Iterator, Sequence
from html import escape

from rich.cells import cell_len, set_cell_size

from gpu_aco.model.calendar import Dates
from gpu_aco.report import time_axis

ROW = 20  # in the chart's units, which are about pixels
WIDTH, LEFT, RIGHT = 1140, 400, 1125
_HEAD = 22
_BLOCK_ROWS = 30
_MOST_MARKS = 11
_CHARACTER = 6.3  # a usual one's width


def text(x: float, y: float, words: str, room: float, kind: str = "") -> str:
    """Cut to the room that it has, with the whole as its tooltip."""
    most, tip = int(room / _CHARACTER), ""
    if cell_len(words) > most:
        words, tip = set_cell_size(words, max(most - 1, 0)) + "…", f"<title>{escape(words)}</title>"
    return f'<text class="{kind}" x="{x:.0f}" y="{y + 4:.0f}">{escape(words)}{tip}</text>'


def room_for(words: str) -> float:
    return (cell_len(words) + 1) * _CHARACTER


class Chart:
    """Rows are counted from the top of the whole chart, and times are in minutes."""

    def __init__(self, dates: Dates, end: int, rows: int) -> None:
        self._end, self._rows = max(end, 1), rows
        self._marks = time_axis.marks(dates, end, _MOST_MARKS)
        self._blocks: list[list[str]] = [[] for _ in range(0, rows, _BLOCK_ROWS)]

    def x(self, minute: int) -> float:
        return LEFT + (RIGHT - LEFT) * min(max(minute / self._end, 0), 1)

    def y(self, row: int) -> float:
        return ROW * (row + 0.5)

    def add(self, markup: str, *rows: int) -> None:
        """To the blocks that hold any of these rows."""
        for block in {row // _BLOCK_ROWS for row in rows}:
            self._blocks[block].append(markup)

    def box(
        self,
        row: int,
        start: int,
        finish: int,
        kind: str,
        tip: str,
        height: float = 13,
        lane: int = 0,
        lanes: int = 1,
    ) -> None:
        """It takes one of so many lanes, which share the row."""
        height = height if lanes == 1 else round((ROW - 2) / lanes, 2)
        x, y = self.x(start), round(self.y(row) + (lane - lanes / 2) * height, 2)
        size = f'width="{max(self.x(finish) - x, 1.5):.1f}" height="{height}"'
        self.add(
            f'<rect class="{kind}" x="{x:.1f}" y="{y}" {size}><title>{escape(tip)}</title></rect>',
            row,
        )

    def mark(self, row: int, minute: int, kind: str, shape: str, tip: str) -> None:
        """The shape is a path from the point itself."""
        path = f"M{self.x(minute):.1f} {self.y(row)}{shape}"
        self.add(f'<path class="{kind}" d="{path}"><title>{escape(tip)}</title></path>', row)

    def html(self, name: str) -> str:
        return f'<div class="chart" id="{name}">{"".join(self._svgs())}</div>'

    def _svgs(self) -> Iterator[str]:
        for index, parts in enumerate(self._blocks):
            first = index * _BLOCK_ROWS
            rows = range(first, min(first + _BLOCK_ROWS, self._rows))
            top, height = first * ROW, len(rows) * ROW
            labels = "".join(
                text(self.x(at) + 2, _HEAD / 2, label, WIDTH, "axis") for at, label in self._marks
            )
            yield (
                f'<svg class="block" viewBox="0 0 {WIDTH} {_HEAD + height}">{labels}'
                f'<svg y="{_HEAD}" height="{height}" viewBox="0 {top} {WIDTH} {height}">'
                f"{self._grid(rows)}{''.join(parts)}</svg></svg>\n"
            )

    def _grid(self, rows: Sequence[int]) -> str:
        stripes = "".join(f"M0 {row * ROW}h{WIDTH}v{ROW}H0z" for row in rows[::2])
        lines = "".join(
            f"M{self.x(at):.1f} {rows[0] * ROW}v{len(rows) * ROW}" for at, _ in self._marks
        )
        return f'<path class="stripe" d="{stripes}"/><path class="grid" d="{lines}"/>'
