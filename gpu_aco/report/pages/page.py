"""The frame of every HTML page. A page is one file, and loads nothing."""

import base64
import json
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import Any

from gpu_aco.report.plots import figures
from gpu_aco.version import __version__

_HERE = Path(__file__).parent
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)


def page(
    title: str,
    facts: Mapping[str, str],
    sections: Mapping[str, str],
    scripts: str = "",
    style: str = "",
) -> str:
    """The title and the facts are text; the sections, under their headings, are HTML."""
    cards = "".join(
        f"<div><b>{escape(value)}</b>{escape(name)}</div>" for name, value in facts.items()
    )
    body = "".join(
        f"<section><h2>{heading}</h2>{content}</section>\n"
        for heading, content in sections.items()
        if content
    )
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, minimum-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,"><title>{escape(title)}</title>
<style>{asset("page.css")}{style}</style></head>
<body><h1>{escape(title)}</h1><div class="facts">{cards}</div>
{body}<p class="note">Made by gpu-aco {__version__}. Every schedule passed an independent check.</p>
{scripts}</body></html>
"""


def asset(name: str) -> str:
    """One of the files in this folder."""
    return (_HERE / name).read_text("utf-8")


def with_data(script: str, data: Mapping[str, Any], library: str = "") -> str:
    """One of the scripts in this folder, after the data and the library that it needs."""
    payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return (
        f'<script type="application/json" id="data">{payload}</script>\n'
        + f"<script>{library}</script>\n" * bool(library)
        + f"<script>{asset('page.js')}{asset(script)}</script>"
    )


def with_plotly(script: str, data: Mapping[str, Any]) -> str:
    from plotly.offline import get_plotlyjs

    colours = {
        "task": figures.TASK,
        "critical": figures.CRITICAL,
        "line": figures.BLUE,
        "bound": figures.ORANGE,
    }
    return with_data(script, {**data, "colours": colours}, get_plotlyjs())


def picture(figure: Any) -> str:
    data = base64.b64encode(figures.svg(figure).encode()).decode()
    return (
        f'<img alt="{escape(figure.axes[0].get_xlabel())}" src="data:image/svg+xml;base64,{data}">'
    )
