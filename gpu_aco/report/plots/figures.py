"""What all figures share: colours, literal text, and saving with the fonts that they need."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gpu_aco.formats.output import replacing
from gpu_aco.model.errors import notify

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#555555"
COLOURS = [BLUE, ORANGE, "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
TASK, CRITICAL, LATE, AWAY = "#A6CEE8", "#F5A962", "#B00020", "#777777"


def literal(text: str, most: int = 60) -> str:
    """Text that Matplotlib will not read as mathematics."""
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")


def new_figure(
    width: float, height: float, rows: int = 1, **options: Any
) -> tuple["Figure", list[Any]]:
    from gpu_aco.report.plots.notebook_figure import NotebookFigure

    figure = NotebookFigure((width, height), layout="constrained")
    panels = list(figure.subplots(rows, squeeze=False, **options)[:, 0])
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6")
        axes.set_axisbelow(True)
    return figure, panels


def svg(figure: "Figure") -> str:
    """Its text stays text, which the viewer sets in any script."""
    from matplotlib import rc_context

    buffer = io.StringIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "gpu-aco"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure.savefig(
            buffer, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"])
        )
    return buffer.getvalue()


def save(figure: "Figure", path: Path) -> None:
    with replacing(path) as draft:
        if path.suffix.lower() == ".svg":
            draft.write_text(svg(figure), "utf-8")
            return
        if lacking := _find_fonts(figure):
            notify(f"{path}: no font here has {''.join(sorted(lacking)):.20}: use .svg or .html")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            figure.savefig(draft, format="png", dpi=150)


def _find_fonts(figure: "Figure") -> set[str]:
    """Give the figure's text the installed fonts that it needs. Returns what none of them has."""
    from matplotlib.font_manager import fontManager, get_font
    from matplotlib.text import Text

    texts = figure.findobj(Text)
    lacking = {
        character for text in texts for character in text.get_text() if not character.isascii()
    }
    families = ["DejaVu Sans"]
    for entry in sorted(
        fontManager.ttflist, key=lambda font: (font.name != families[0], "Sans" not in font.name)
    ):
        if lacking and entry.style == "normal" and "Last Resort" not in entry.name:
            font = get_font(entry.fname)
            if held := {character for character in lacking if font.get_char_index(ord(character))}:
                families.append(entry.name)
                lacking -= held
    for text in texts:
        text.set_fontfamily(families)
    return lacking
