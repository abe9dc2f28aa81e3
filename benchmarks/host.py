"""What a study costs beside its colonies' iterations."""

import tempfile
from collections.abc import Iterator
from statistics import median

from benchmarks.common import Setup, command, prose, python, table

TITLE = "The host's share"
_IMPORTS = "import numpy, typer, rich.console, rich.table"
_FEW = 50


def measure(setup: Setup) -> Iterator[str]:
    def study(repeats: int, *flags: object, stored: bool = False) -> float:
        with tempfile.TemporaryDirectory() as folder:
            words = "run", "--instances", *setup.d36, "--backend", "native", "--repeats", repeats
            return command(*words, *flags, *("--out", folder) * stored).cpu_seconds

    def each_further_run(more: int, *flags: object, stored: bool = False) -> float:
        few, many = (study(_FEW + extra, *flags, stored=stored) for extra in (0, more))
        return (many - few) / (more * len(setup.d36))

    short, more = ("--max-iterations", 1), setup.amount(5000, 500)
    rounds = [
        (
            each_further_run(more // 20),
            each_further_run(more, *short),
            each_further_run(more, *short, stored=True),
        )
        for _ in range(setup.amount(3, 1))
    ]
    whole, bare, stored = map(median, zip(*rounds, strict=True))
    yield prose(f"""CPU time of whole processes on `d36`, as the difference between {_FEW} repeats
        and many more. Each figure is the median of three, taken in turn.""")
    yield table(
        ["each further run", "µs", "of a whole run"],
        (
            [name, f"{seconds * 1e6:.1f}", f"{seconds / whole:.1%}"]
            for name, seconds in [
                ("whole", whole),
                ("with `--max-iterations 1`", bare),
                ("the same with `--out`", stored),
            ]
        ),
    )
    pairs = [
        (study(_FEW, *short), python("-c", _IMPORTS).cpu_seconds)
        for _ in range(setup.amount(11, 1))
    ]
    fixed, imports = map(median, zip(*pairs, strict=True))
    yield prose(f"""`--repeats {_FEW} --max-iterations 1` takes {fixed:.2f} CPU s, which is
        {fixed / imports:.1f} times what `python -c "{_IMPORTS}"` takes.""")
