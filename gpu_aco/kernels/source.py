"""The kernels' source: as CuPy gets it, and as a digest that tells a stale native library."""

import hashlib
import re
from functools import cache
from pathlib import Path

from gpu_aco.kernels.layout import FOLDER, structs

# No fused multiply-add: the GPU must round as the CPU does. The last option is for lambdas.
OPTIONS = ("--std=c++17", "--fmad=false", "-default-device")


@cache
def cuda_source(name: str, preamble: str = "") -> str:
    """A file of cuda/ with all that it includes, after the choices that it is compiled for.

    It is one string, since CuPy's cache would not notice a change in an included file. It ends by
    asserting that the compiler lays out every struct as NumPy does.
    """
    seen: set[Path] = set()

    def expand(path: Path) -> str:
        if (path := path.resolve()) in seen:
            return ""
        seen.add(path)
        text = path.read_text("ascii").replace("#pragma once\n", "")
        return re.sub(r'#include "(.+)"', lambda found: expand(path.parent / found[1]), text)

    source = preamble + expand(FOLDER / "cuda" / f"{name}.cu")
    checks = [
        f'static_assert(sizeof({struct}) == {dtype.itemsize}, "layout of {struct}");\n'
        for struct, dtype in structs().items()
        if re.search(rf"struct (alignas\S+ )?{struct} {{", source)
    ]
    return source + "".join(checks)


def native_digest() -> str:
    """Of the files that the native library is built from. CMakeLists.txt works out the same."""
    paths = (path for path in FOLDER.rglob("*.[ch]pp") if path.parent.name != "cuda")
    digests = sorted(hashlib.sha256(path.read_bytes()).hexdigest() for path in paths)
    return hashlib.sha256("".join(digests).encode()).hexdigest()
