"""The structs of layout.hpp as NumPy dtypes, so that one file defines them for both sides."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

FOLDER = Path(__file__).parent
_SCALARS = {"int": "i4", "unsigned": "u4", "Long": "i8", "float": "f4", "double": "f8"}


@cache
def structs() -> dict[str, np.dtype[Any]]:
    text = re.sub(r"//.*", "", (FOLDER / "layout.hpp").read_text("ascii"))
    found: dict[str, np.dtype[Any]] = {}
    for name, body in re.findall(r"struct (\w+) \{(.*?)\};", text, re.DOTALL):
        fields = [
            (field, "u8" if pointer else _SCALARS.get(kind) or found[kind])
            for kind, pointer, field in re.findall(r"(\w+)(\*?) (\w+);", body)
        ]
        found[name] = np.dtype(fields, align=True)
    return found
