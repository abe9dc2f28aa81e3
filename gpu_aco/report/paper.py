"""The paper's figures, to show beside ours. Instances are matched by content, never by name."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from gpu_aco.methods.settings import Settings


@cache
def _figures() -> dict[str, Any]:
    return json.loads(Path(__file__).with_suffix(".json").read_text("ascii"))


def paper_figure(fingerprint: str, settings: Settings, statistic: str) -> list[float] | None:
    """The paper's `best` or `mean` days and cost, if it has them for this instance and method."""
    if settings.weight is not None:
        return None
    key = f"{statistic} {settings.method} {settings.mode}"
    figures = _figures().get(fingerprint, {})
    return figures.get(key) or figures.get(f"{key} {settings.update}")
