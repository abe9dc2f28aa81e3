"""The GPU backend. Work that cannot be cut into short launches is passed to the CPU."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gpu_aco.backends.cuda.batches import run_batches
from gpu_aco.backends.cuda.colonies import Colonies
from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.evaluator import CudaEvaluator, ViaHost, fits_a_launch
from gpu_aco.backends.cuda.pace import LONGEST_PIECE
from gpu_aco.backends.cuda.searches import Searches
from gpu_aco.backends.cuda.stepper import CudaStepper
from gpu_aco.backends.cuda.teams import TeamSearches
from gpu_aco.backends.protocol import (
    Backend,
    BatchEvaluator,
    Job,
    LocalSearch,
    Outcome,
    Stepper,
    Stop,
    TeamSearch,
)
from gpu_aco.model.errors import BackendError, notify
from gpu_aco.model.problem import Problem


class CudaBackend:
    name = "cuda"
    threads = 1
    searchers = 256

    def __init__(self, device: int, cpu: Backend) -> None:
        self.device, self._cpu = Device(device), cpu
        self._noted: set[str] = set()

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        colonies = Colonies(self.device, self._cpu, [job for job in jobs if not job.search])
        drivers = {LocalSearch: Searches(self.device), TeamSearch: TeamSearches(self.device)}
        queues: dict[Colonies | Searches, list[tuple[int, Job]]] = {}
        passed_on = []
        for index, job in enumerate(jobs):
            driver = drivers[type(job.search)] if job.search else colonies
            if driver.piece_cycles(job) <= LONGEST_PIECE:
                queues.setdefault(driver, []).append((index, job))
            else:
                self._pass_on("local search" if job.search else "a colony", job.problem)
                passed_on.append(index)
        for driver, queue in queues.items():
            yield from run_batches(self.device, driver, queue, stop)
        for at, outcome in self._cpu.run([jobs[index] for index in passed_on], stop):
            yield passed_on[at], replace(outcome, backend=self._cpu.name)

    def stepper(self, job: Job) -> Stepper:
        driver = Colonies(self.device, self._cpu, [job], most_turns=1)
        if driver.piece_cycles(job) <= LONGEST_PIECE:
            return CudaStepper(job, self.device, driver)
        self._pass_on("a colony", job.problem)
        return self._cpu.stepper(job)

    def evaluator(self, problem: Problem, threads: int | None = None) -> BatchEvaluator:
        if fits_a_launch(problem):
            return CudaEvaluator(problem, self.device)
        self._pass_on("evaluation", problem)
        return ViaHost(self._cpu.evaluator(problem, threads), self.device)

    def _pass_on(self, work: str, problem: Problem) -> None:
        cause = f"{work} of this size ({problem.tasks:,} tasks) would hold the GPU for too long"
        if work == "local search" and not self._cpu.searchers:
            raise BackendError(f"{cause}, and the native backend is missing: see 'gpu-aco info'")
        if cause not in self._noted:
            self._noted.add(cause)
            notify(f"{cause}, so it runs on the {self._cpu.name} backend")
