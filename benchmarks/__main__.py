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
    library,
    longer,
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
        optimum,
        teams,
        schedules,
        library,
        longer,
        real,
        proofs,
        fronts,
        pheromone,
        rivals,
        fidelity,
        speed,
        host,
        driver,
        scale,
        studies,
    )
}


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
        if body:
            print(
                text := f"## {title}\n\n`--only {name}`, on {hardware()}.\n\n{body}",
                end="\n\n",
                flush=True,
            )
            if out:
                _replace_section(out, title, text)


def _replace_section(page: Path, title: str, text: str) -> None:
    """The sections that no benchmark writes stay first, as they are."""
    old = page.read_text("utf-8") if page.exists() else "# Benchmarks"
    texts = {part.split("\n")[0][3:]: part.strip() for part in re.split(r"(?m)^(?=## )", old)}
    texts[title] = text
    measured = [texts.pop(each.TITLE) for each in SECTIONS.values() if each.TITLE in texts]
    page.write_text("\n\n".join([*texts.values(), *measured]) + "\n", "utf-8")


if __name__ == "__main__":
    try:
        main()
    except Error as error:
        sys.exit(f"error: {error}")
