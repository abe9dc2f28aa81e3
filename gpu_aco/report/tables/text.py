"""Tables in the terminal, Markdown and HTML."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from html import escape

from gpu_aco.report.console import Column, say, show_table
from gpu_aco.report.tables.cells import is_text
from gpu_aco.study.statistics.table import Marked, Table, cells_of


def show(table: Table, short: Mapping[str, str] | None = None) -> None:
    rows = [
        [f"*{c}" if isinstance(c, Marked) else c for c in row] for row in cells_of(table, short)
    ]
    titles = ["\n".join(title.rsplit(" ", 1)) for title in table.columns]
    if table.closing:  # its headings are methods, and get a line for each word
        rows.insert(len(table.rows), [""] * len(table.columns))
        titles = [re.sub(" |(?<=_)(?=.)|(?<==)", "\n", title) for title in table.columns]
    show_table(
        list(map(Column, titles, zip(*rows, strict=True), is_text(table))),
        table.title,
        fold=not table.closing,
    )
    if table.note:
        say(textwrap.fill(table.note, 79))


def markdown(table: Table) -> str:
    def cell(words: str) -> str:
        text = re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", words)
        return f"**{text}**" if isinstance(words, Marked) else text

    rule = ["---" if text else "---:" for text in is_text(table)]
    rows = (
        f"| {' | '.join(map(cell, row))} |" for row in [list(table.columns), rule, *cells_of(table)]
    )
    return "\n".join(
        [f"## {table.title}", "", *rows, "", *[cell(table.note), ""] * bool(table.note)]
    )


def html(table: Table) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        kinds = (
            "text" if text else "best" * isinstance(c, Marked)
            for c, text in zip(cells, is_text(table), strict=True)
        )
        classes = (f' class="{kind}"' * bool(kind) for kind in kinds)
        tagged = (f"<{tag}{k}>{escape(c)}</{tag}>" for c, k in zip(cells, classes, strict=True))
        return f"<tr>{''.join(tagged)}</tr>"

    lines, count = [line("td", row) for row in cells_of(table)], len(table.rows)
    body, closing = "\n".join(lines[:count]), "\n".join(lines[count:])
    return (
        f"<h3>{escape(table.title)}</h3>"
        * bool(table.title)
        + f'<div class="scroll{" whole" * bool(closing)}"><table>'
        f"<thead>{line('th', list(table.columns))}</thead>"
        f"<tbody>{body}</tbody><tfoot>{closing}</tfoot></table></div>"
        f'<p class="note">{escape(table.note)}</p>'
    )
