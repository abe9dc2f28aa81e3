"""Tables in LaTeX that fit the text of an article: 345 pt."""

import re
from collections.abc import Mapping, Sequence

from gpu_aco.report.tables.cells import in_blocks, is_text, numbered_methods
from gpu_aco.study.statistics.table import Marked, Table, cells_of

_ESCAPES = {c: f"\\{c}" for c in "&%$#_{}"} | {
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
_TEXT_WIDTH, _COLUMN_GAP = 345, 5  # in points
_SIZES = {"footnotesize": 4.5, "scriptsize": 4.1, "tiny": 3.5}  # with the width of a character
_MOST_METHODS = 7  # across one table
_LONGEST_CELL = 22  # characters, beyond which a column of text wraps


def document(results: Sequence[Table], details: Sequence[Table]) -> str:
    short = numbered_methods(details)
    key = Table(
        "methods",
        "The methods in the tables below",
        {"key": "", "method": ""},
        [(number, label) for label, number in short.items()],
    )
    tables = [block for table in results for block in in_blocks(table, _MOST_METHODS)]
    parts = (_table(table, short) for table in [*tables, key, *details])
    return "\n".join(["% Needs \\usepackage{booktabs,longtable}\n", *parts])


def _text(words: str) -> str:
    text = "".join(_ESCAPES.get(character, character) for character in words)
    return rf"\textbf{{{text}}}" if isinstance(words, Marked) else text


def _table(table: Table, short: Mapping[str, str]) -> str:
    headings = [re.split(" |(?<=[_=])(?=.)", title) for title in table.columns]
    rows = [
        [cell.replace(", both constant", " (const.)") if "," in cell else cell for cell in row]
        for row in cells_of(table, short)
    ]
    widths = [
        max(map(len, [*words, *cells])) for words, *cells in zip(headings, *rows, strict=True)
    ]
    longest = _LONGEST_CELL if len(widths) > 2 else 3 * _LONGEST_CELL
    characters = sum(min(width, longest) for width in widths)
    room = _TEXT_WIDTH - _COLUMN_GAP * (len(widths) - 1)
    size = next((name for name, each in _SIZES.items() if characters * each <= room), "tiny")
    wrapped = f"p{{{longest * _SIZES[size]:.0f}pt}}"
    kinds = [
        wrapped if width > longest else "l" if text else "r"
        for width, text in zip(widths, is_text(table), strict=True)
    ]

    def line(cells: Sequence[str]) -> str:
        texts = (
            _breakable(c) if kind == wrapped else _text(c)
            for c, kind in zip(cells, kinds, strict=True)
        )
        return " & ".join(texts) + r" \\"

    stacks = ("\\\\".join(rf"\strut {_text(word)}" for word in words) for words in headings)
    head = " & ".join(
        rf"\shortstack[{'r' if kind == 'r' else 'l'}]{{{stack}}}"
        for stack, kind in zip(stacks, kinds, strict=True)
    )
    ruled = rf"\toprule {head} \\ \midrule"
    lines = [
        rf"\begingroup\{size}\setlength{{\tabcolsep}}{{{_COLUMN_GAP / 2}pt}}",
        rf"\begin{{longtable}}{{@{{}}{''.join(kinds)}@{{}}}}",
        rf"\caption{{{_text(f'{table.title}. {table.note}'.strip())}}} \\",
        rf"{ruled} \endfirsthead",
        rf"{ruled} \endhead",
        *map(line, rows[: len(table.rows)]),
        *[r"\midrule"] * bool(table.closing),
        *map(line, rows[len(table.rows) :]),
        r"\bottomrule",
        r"\end{longtable}\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _breakable(words: str) -> str:
    pieces = (words[at : at + 8] for at in range(0, len(words), 8))
    return r"\hspace{0pt plus 4em}".join(map(_text, pieces))
