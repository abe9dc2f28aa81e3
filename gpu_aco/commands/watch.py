"""`watch`: how a colony's pheromone develops."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import gpu_aco
from gpu_aco.commands import options
from gpu_aco.model.errors import InputError
from gpu_aco.report.console import say


@options.with_settings
def watch(
    path: options.ProjectPath,
    out: Annotated[Path, Option(metavar="FILE", help="The page.")] = Path("colony.html"),
    repeats: Annotated[int, Option(metavar="N", help="Runs. The first one's table is shown.")] = 8,
    backend: options.Backend = "auto",
    threads: options.Threads = None,
    device: options.Device = 0,
    encoding: options.Encoding = None,
    **flags: Any,
) -> None:
    """Draw a colony's pheromone, its entropy and its best result, with a slider over iterations."""
    from gpu_aco.formats.output import check_file, write_text
    from gpu_aco.report.pages.colony import colony_page

    settings = gpu_aco.grid(**options.parse_flags(flags))
    if len(settings) > 1:
        raise InputError("watch shows one colony: give each flag one value")
    if out.suffix.lower() != ".html":
        raise InputError(f"{out}: a colony is written as .html")
    check_file(out)
    project = gpu_aco.read(path, encoding=encoding)
    colony = gpu_aco.Colony(
        project, settings[0], runs=repeats, backend=backend, threads=threads, device=device
    )
    write_text(out, colony_page(colony, project, settings[0]))
    say(str(out))
