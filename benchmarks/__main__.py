"""Reruns the benchmarks and writes their page: python -m benchmarks INSTANCES"""

import argparse
import re
import sys
import warnings
from pathlib import Path

from benchmarks import (
    driver,
    fidelity,
    fronts,
    host,
    optimum,
    pheromone,
    proofs,
    real,
    rivals,
    scale,
    schedules,
    speed,
    studies,
    teams,
)
from benchmarks.common import Setup, hardware
from gpu_aco import Error, Notice

SECTIONS = {
    module.__name__.rpartition(".")[2]: module
    for module in (
        speed,
        host,
        driver,
        fidelity,
        rivals,
        optimum,
        teams,
        schedules,
        real,
        proofs,
        pheromone,
        fronts,
        scale,
        studies,
    )
}
INTRODUCTION = """# Benchmarks

This page is written by one command, from a clone with the `bench` extra:

```text
git clone https://github.com/imopse/iMOPSE
pip install ".[bench]"
python -m benchmarks iMOPSE/configurations/problems/MSRCPSP --teams TEAMS --published TEAMS.csv
```

It takes about three quarters of an hour. `--quick` prints a short form in a minute or two, and
`--only NAME` renews one section. Any folder of instances will do; `d36`, the paper's set, is its
subfolder of that name if it has one. On a machine with a GPU, `cuda` rows appear by themselves.

`--teams` is optional: a folder with a subfolder of `.dzn`, `.msrcp`, `.sm`, `.rcp` or `.fjs` files
for each family. `--published` is a CSV with their best known durations, in the columns `instance`
(the file's name) and `published`. No solver sees it.
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, help="a folder of .def files, or of such folders")
    parser.add_argument("--teams", type=Path, help="a folder of families of team instances")
    parser.add_argument("--published", type=Path, help="a CSV of their best known durations")
    parser.add_argument("--quick", action="store_true", help="few instances and short runs")
    parser.add_argument("--only", choices=SECTIONS, action="append", help="renew these alone")
    parser.add_argument("--out", type=Path, help="the page (docs/benchmarks.md, unless --quick)")
    options = parser.parse_args()
    warnings.simplefilter("ignore", Notice)
    setup = Setup.of(options.instances, options.teams, options.published, options.quick)
    out = options.out or (
        None if options.quick else Path(__file__).parents[1] / "docs/benchmarks.md"
    )
    for name in options.only or SECTIONS:
        title, body = SECTIONS[name].TITLE, "\n\n".join(SECTIONS[name].measure(setup))
        old = out.read_text("utf-8") if out and out.exists() else ""
        texts = {text.split("\n")[0][3:]: text.strip() for text in re.split(r"(?m)^(?=## )", old)}
        if not body:
            continue
        texts[title] = f"## {title}\n\n`--only {name}`, on {hardware()}.\n\n{body}"
        print(texts[title], end="\n\n", flush=True)
        if out:
            parts = [texts[each.TITLE] for each in SECTIONS.values() if each.TITLE in texts]
            out.write_text(INTRODUCTION + "\n" + "\n\n".join(parts) + "\n", "utf-8")


if __name__ == "__main__":
    try:
        main()
    except Error as error:
        sys.exit(f"error: {error}")
