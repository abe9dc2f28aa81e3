"""Multi-skill project scheduling (MS-RCPSP) with hybrid ant colonies, on GPU and CPU."""

from importlib import import_module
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
    from gpu_aco.report.plots.study import plot_convergence as plot_convergence
    from gpu_aco.report.plots.study import plot_distributions as plot_distributions
    from gpu_aco.report.plots.study import plot_gaps as plot_gaps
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

# Names are imported on first use, so that the command line starts quickly.
_HOMES = {
    "formats.files": ["read", "validate"],
    "api": ["front", "solve"],
    "solver.solution": ["Solution"],
    "solver.front.front": ["Front", "Point"],
    "methods.custom.evaluator": ["Evaluator"],
    "methods.custom.stepping": ["Colony"],
    "study.statistics.comparison": ["compare"],
    "report.writing": ["write"],
    "report.plots.front": ["plot_front"],
    "report.plots.gantt": ["plot_gantt"],
    "report.plots.study": ["plot_convergence", "plot_distributions", "plot_gaps"],
    "methods.settings": ["Settings", "grid"],
    "model.errors": ["BackendError", "Error", "InputError", "Notice", "UnmetError"],
    "generator.projects": ["generate"],
    "project.project": ["Project"],
    "model.calendar": ["Calendar"],
    "model.rows": ["Link", "Resource", "Role", "Task"],
    "schedule.schedule": ["Schedule"],
    "schedule.verdict": ["Verdict"],
    "study.execution": ["run_study"],
    "study.results": ["Study", "open_study"],
}
__all__ = sorted(name for names in _HOMES.values() for name in names)


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
