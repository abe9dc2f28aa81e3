"""Multi-skill project scheduling (MS-RCPSP) with hybrid ant colonies, on GPU and CPU."""

import re
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gpu_aco.version import __version__ as __version__

if TYPE_CHECKING:
    from gpu_aco.api import front as front
    from gpu_aco.api import solve as solve
    from gpu_aco.formats.files import read as read
    from gpu_aco.formats.files import validate as validate
    from gpu_aco.generator.projects import generate as generate
    from gpu_aco.methods.custom.evaluator import Evaluator as Evaluator
    from gpu_aco.methods.custom.stepping import Colony as Colony
    from gpu_aco.methods.settings import Settings as Settings
    from gpu_aco.methods.settings import grid as grid
    from gpu_aco.model.calendar import Calendar as Calendar
    from gpu_aco.model.errors import BackendError as BackendError
    from gpu_aco.model.errors import Error as Error
    from gpu_aco.model.errors import InputError as InputError
    from gpu_aco.model.errors import Notice as Notice
    from gpu_aco.model.errors import UnmetError as UnmetError
    from gpu_aco.model.rows import Link as Link
    from gpu_aco.model.rows import Resource as Resource
    from gpu_aco.model.rows import Role as Role
    from gpu_aco.model.rows import Task as Task
    from gpu_aco.project.project import Project as Project
    from gpu_aco.report.plots.front import plot_front as plot_front
    from gpu_aco.report.plots.gantt import plot_gantt as plot_gantt
    from gpu_aco.report.plots.ranks import plot_critical_difference as plot_critical_difference
    from gpu_aco.report.plots.study import plot_convergence as plot_convergence
    from gpu_aco.report.plots.study import plot_distributions as plot_distributions
    from gpu_aco.report.plots.study import plot_gaps as plot_gaps
    from gpu_aco.report.plots.study import plot_run_lengths as plot_run_lengths
    from gpu_aco.report.writing import write as write
    from gpu_aco.schedule.schedule import Schedule as Schedule
    from gpu_aco.schedule.verdict import Verdict as Verdict
    from gpu_aco.solver.front.front import Front as Front
    from gpu_aco.solver.front.front import Point as Point
    from gpu_aco.solver.solution import Solution as Solution
    from gpu_aco.study.execution import run_study as run_study
    from gpu_aco.study.results import Study as Study
    from gpu_aco.study.results import open_study as open_study
    from gpu_aco.study.statistics.comparison import compare as compare

# Those imports are made on first use, so that the command line starts quickly.
_IMPORTS = re.findall(r"(?m)^    from (\S+) import (\w+) as", Path(__file__).read_text("utf-8"))
_MODULE_OF = {name: module for module, name in _IMPORTS}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
