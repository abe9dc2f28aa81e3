"""Tables in the terminal, CSV, Markdown, LaTeX and HTML. Names stay text."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from gpu_aco.formats import csv_file
from gpu_aco.formats.output import write_text
from gpu_aco.report.terminal.console import Column, say, show_table
from gpu_aco.study.statistics.table import METHOD, ROUGH, Table

_LATEX = {c: f"\\{c}" for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "×": r"$\times$",
    "–": "--",
}


def _is_text(table: Table) -> list[bool]:
    return [form in ("", METHOD) for form in table.columns.values()]


def _cells(table: Table, short: Mapping[str, str] | None = None) -> list[list[str]]:
    def cell(value: Any, form: str) -> str:
        if form == METHOD:
            return short[str(value)] if short else str(value)
        if value is None:
            return "-"
        if form == ROUGH:
            form = ".0f" if abs(value) >= 100 else ".3g"
        return format(value, form)

    return [list(map(cell, row, table.columns.values())) for row in table.rows]


def show(table: Table, short: Mapping[str, str] | None = None) -> None:
    cells = zip(*_cells(table, short), strict=True)
    titles = ["\n".join(title.rsplit(" ", 1)) for title in table.columns]
    show_table(list(map(Column, titles, cells, _is_text(table))), table.title)
    if table.note:
        say(textwrap.fill(table.note, 79))


def show_comparison(tables: Sequence[Table]) -> None:
    """Methods are numbered, so that the tables fit a terminal."""
    labels = dict.fromkeys(record["method"] for record in tables[0].records())
    short = {label: f"M{number}" for number, label in enumerate(labels, 1)}
    say("\n".join(f"{key}: {label}" for label, key in short.items()))
    for table in tables:
        say("")
        show(table, short) if table.rows else say(f"{table.title}: needs two methods in one mode.")


def markdown(table: Table) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", c) for c in cells) + " |"

    rule = ["---" if text else "---:" for text in _is_text(table)]
    rows = map(line, [list(table.columns), rule, *_cells(table)])
    return "\n".join([f"## {table.title}", "", *rows, "", *[table.note, ""] * bool(table.note)])


def latex(table: Table) -> str:
    def text(words: str) -> str:
        return "".join(_LATEX.get(character, character) for character in words)

    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(text, cells)) + r" \\"

    alignment = "".join("l" if flag else "r" for flag in _is_text(table))
    caption = text(f"{table.title}. {table.note}".strip())
    head = [
        rf"\caption{{{caption}}} \\",
        r"\toprule",
        line(list(table.columns)),
        r"\midrule",
        r"\endhead",
    ]
    body = [*map(line, _cells(table)), r"\bottomrule", r"\end{longtable}", ""]
    return "\n".join([rf"\begin{{longtable}}{{{alignment}}}", *head, *body])


def html(table: Table) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        kinds = [' class="text"' * flag for flag in _is_text(table)]
        return (
            "<tr>"
            + "".join(f"<{tag}{k}>{escape(c)}</{tag}>" for c, k in zip(cells, kinds, strict=True))
            + "</tr>"
        )

    body = "\n".join(line("td", row) for row in _cells(table))
    return (
        f'<h3>{escape(table.title)}</h3><div class="scroll"><table><thead>'
        f"{line('th', list(table.columns))}</thead><tbody>{body}</tbody></table></div>"
        f'<p class="note">{escape(table.note)}</p>'
    )


def save(tables: Sequence[Table], folder: Path) -> None:
    for table in tables:
        csv_file.write(folder / f"{table.name}.csv", list(table.columns), table.rows)
    filled = [table for table in tables if table.rows]
    write_text(folder / "tables.md", "\n".join(map(markdown, filled)))
    preamble = "% Needs \\usepackage{booktabs,longtable}\n"
    write_text(folder / "tables.tex", "\n".join([preamble, *map(latex, filled)]))
