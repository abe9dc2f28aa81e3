"""The structs of the layout.hpp files as NumPy dtypes, so that each is defined once."""

import re
from functools import cache
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parent
_HEADERS = (
    "layout.hpp",
    "colony/layout.hpp",
    "paper_search/layout.hpp",
    "general_search/layout.hpp",
)
_SCALARS = {
    "int": "i4",
    "unsigned": "u4",
    "Long": "i8",
    "Word": "u8",
    "float": "f4",
    "double": "f8",
}
_POINTER = "u8"
STRUCT = re.compile(r"struct (?:alignas\(\d+\) )?(\w+) \{(.*?)\};", re.DOTALL)


@cache
def structs() -> dict[str, np.dtype[np.void]]:
    """Each struct's dtype, by its name. A pointer is an unsigned address."""
    text = re.sub(r"//.*", "", "".join((FOLDER / name).read_text("ascii") for name in _HEADERS))
    found: dict[str, np.dtype[np.void]] = {}
    for name, body in STRUCT.findall(text):
        fields = [
            (field, _POINTER if pointer else _SCALARS.get(kind) or found[kind])
            for kind, pointer, field in re.findall(r"(\w+)(\*?) (\w+);", body)
        ]
        found[name] = np.dtype(fields, align=True)
    return found
