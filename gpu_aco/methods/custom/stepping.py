"""Lets a user advance a colony step by step, look at it, and steer it."""

from dataclasses import replace

import numpy as np

from gpu_aco.backends.choice import choose
from gpu_aco.backends.protocol import Stepper
from gpu_aco.formats.files import AnyPath, as_project
from gpu_aco.methods.case import Case
from gpu_aco.methods.custom.steered import SteeredStepper
from gpu_aco.methods.paper.colony import colony_job
from gpu_aco.methods.runner import probe_for, require_room
from gpu_aco.methods.settings import Settings
from gpu_aco.model import limits
from gpu_aco.model.arrays import DeviceOrHostArray, Ints
from gpu_aco.model.errors import InputError, quoted
from gpu_aco.project.project import Project, paper_problem_of, with_staffed_milestones
from gpu_aco.schedule.schedule import Schedule, verified

_NEVER = 2**31 - 1


class Colony:
    """Many runs of one of the paper's colonies, which advance when they are told to.

    Run r is repeat r of `run_study`, and ends as that does, by `patience` or a budget. It then
    keeps its state while the others go on.

    Args:
        project: One of the paper's kind, or its path.
        settings: With the method "hantco" or "aco", and no time limit. By default the paper's.
        runs: How many independent runs.
        backend: "auto", "cuda", "native" or "numpy". With "auto" it stays on the CPU.
        threads: How many CPU threads to use; by default all cores.
        device: The number of the CUDA device.
        update: Whether it evaporates and deposits by itself. If not, assign to `pheromone`.
        name: Of its method, where `compare` sets it beside a study.

    Raises:
        InputError: The project, the settings or an argument cannot be used.
        BackendError: The backend cannot be used.
    """

    def __init__(
        self,
        project: Project | AnyPath,
        settings: Settings | None = None,
        *,
        runs: int = 1,
        backend: str = "auto",
        threads: int | None = None,
        device: int = 0,
        update: bool = True,
        name: str = "colony",
    ) -> None:
        settings, self.name = settings or Settings(), str(name)
        self._project = with_staffed_milestones(as_project(project))
        if not isinstance(settings, Settings):
            raise InputError(f"expected a Settings, not {quoted(settings)}")
        if settings.method not in ("aco", "hantco") or settings.time_limit:
            raise InputError("a colony is stepped with the method hantco or aco, and no time limit")
        problem = paper_problem_of(self._project, settings.method)
        limits.require(
            "runs",
            runs,
            1,
            min(limits.STEPPED_CELLS // problem.capable.size, limits.REPEATS),
            whole=True,
        )
        require_room(problem, settings)
        self._case = Case(self._project, settings, np.arange(runs))
        self._backend = choose(backend, threads, device, probe=probe_for([self._case]))
        self._job = job = colony_job(problem, settings, self._case.repeats)
        self._evaluate = self._backend.evaluator(problem)
        # A stepper goes on with every run. Here, one that has ended is no longer read.
        self._endless = replace(
            job, rules=replace(job.rules, patience=_NEVER, max_iterations=_NEVER)
        )
        self._begin(self._backend.stepper(self._endless) if update else self._new_steered(False))

    def _begin(self, stepper: Stepper) -> None:
        self._stepper, runs = stepper, len(self._job.repeats)
        self._going, self._iterations = np.ones(runs, bool), np.zeros(runs, np.int64)
        self._stalls = np.zeros(runs, np.int64)
        self._choices = np.tile(self._job.first_path, (runs, 1))

    def _new_steered(self, updates: bool) -> SteeredStepper:
        sampler = self._backend.sampler(self._endless)
        return SteeredStepper(self._endless, self._evaluate, sampler, updates)

    def _steered(self) -> SteeredStepper:
        """The backends' own steppers keep no ants, so a slower one catches up and takes over."""
        if isinstance(self._stepper, SteeredStepper):
            return self._stepper
        made = int(self._iterations.max())
        self._begin(stepper := self._new_steered(True))
        self.step(made)
        return stepper

    def step(self, iterations: int = 1) -> bool:
        """Advance every run that has not ended.

        Args:
            iterations: At most so many.

        Returns:
            Whether any run goes on, so that `while colony.step(): ...` finishes them all.
        """
        limits.require("iterations", iterations, 0, limits.ITERATIONS, whole=True)
        rules, going = self._job.rules, self._going
        while iterations and going.any():
            until_an_end = min(
                rules.patience - self._stalls[going].max(),
                rules.max_iterations - self._iterations.max(),
            )
            self._stepper.advance(steps := int(min(iterations, until_an_end)))
            iterations -= steps
            self._iterations[going] += steps
            self._stalls = self._stepper.stalls()
            self._choices[going] = self._stepper.best_choices()[going]
            ended = going & (
                (self._stalls >= rules.patience) | (self._iterations >= rules.max_iterations)
            )
            if ended.any():
                self._stepper.copy_pheromone(ended)
                going &= ~ended
        return bool(going.any())

    @property
    def iterations(self) -> Ints:
        """How many each run has made."""
        return self._iterations.copy()

    @property
    def pheromone(self) -> DeviceOrHostArray:
        """A copy, as run × task × resource in float32: CuPy's array on a GPU, and else NumPy's.

        It is 0 where a resource cannot do a task. A task that only one can do keeps its first
        level. Assign a table to it, and the next ants are drawn from that.
        """
        return self._stepper.copy_pheromone(self._going & (self._iterations > 0)).copy()

    @pheromone.setter
    def pheromone(self, table: DeviceOrHostArray) -> None:
        self._steered().set_pheromone(table)

    @property
    def ants(self) -> DeviceOrHostArray:
        """The last iteration's, as run × ant × task: the position of each task's resource."""
        return (stepper := self._steered()).for_user(stepper.ants)

    @property
    def objectives(self) -> DeviceOrHostArray:
        """Of those ants, as run × ant: the paper's weighted objective, which is to be lowered."""
        return (stepper := self._steered()).for_user(stepper.objectives)

    @property
    def best(self) -> list[Schedule]:
        """Each run's best schedule so far, verified. Plain ACO has none before its first step."""
        if self._job.first_best is None and not self._iterations.any():
            return []
        problem = self._job.problem
        assignments = problem.edges[1][problem.first_edge[:-1] + self._choices].astype(np.int16)
        return verified(self._project, assignments, self._evaluate(assignments, starts=True).starts)

    def __repr__(self) -> str:
        return (
            f"<Colony on {self._project.name!r}: {self._going.sum()} of {len(self._going)} runs "
            f"going, at iteration {self._iterations.max()}>"
        )


def case_of(colony: Colony) -> Case:
    return colony._case
