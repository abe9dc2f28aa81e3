"""The CUDA source as CuPy gets it."""

import re
from functools import cache

from gpu_aco.kernels.layout import FOLDER, structs

# No fused multiply-add: the GPU must round as the CPU does.
OPTIONS = ("--std=c++17", "--fmad=false")


@cache
def cuda_source() -> str:
    """One string, since CuPy's cache would not notice a change in an included file. It ends by
    asserting that the compiler lays out every struct as NumPy does.
    """
    seen: set[str] = set()

    def expand(name: str) -> str:
        if name in seen:
            return ""
        seen.add(name)
        text = (FOLDER / name).read_text("ascii").replace("#pragma once\n", "")
        return re.sub(r'#include "(.+)"', lambda found: expand(found[1]), text)

    checks = [
        f'static_assert(sizeof({name}) == {struct.itemsize}, "layout of {name}");\n'
        for name, struct in structs().items()
    ]
    return expand("cuda.cu") + "".join(checks)
