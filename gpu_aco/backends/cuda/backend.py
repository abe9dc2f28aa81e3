"""The GPU backend. Work that cannot be cut into short launches is passed to the CPU."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import partial

from gpu_aco.backends.cuda.batches import BatchLoop, Driver
from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.drivers.colonies import ColonyDriver
from gpu_aco.backends.cuda.drivers.general_search import DECODERS, GeneralSearchDriver
from gpu_aco.backends.cuda.drivers.paper_search import PaperSearchDriver
from gpu_aco.backends.cuda.drivers.stepper import CudaStepper
from gpu_aco.backends.cuda.evaluator import CudaEvaluator, ViaHost, fits_a_launch
from gpu_aco.backends.cuda.pace import LONGEST_PIECE
from gpu_aco.backends.protocol import (
    Backend,
    BatchEvaluator,
    GeneralSearch,
    Job,
    Outcome,
    PaperSearch,
    Sampler,
    Stepper,
    Stop,
)
from gpu_aco.backends.run_queue import RunQueue
from gpu_aco.backends.workers import EndedBatch, run_workers
from gpu_aco.model.errors import BackendError, notify
from gpu_aco.problem.paper import PaperProblem


class CudaBackend:
    name = "cuda"
    threads = 1
    searchers = 256
    decoders = DECODERS

    def __init__(self, device: int, cpu: Backend) -> None:
        self.device, self._cpu = Device(device), cpu
        self.populations = GeneralSearchDriver(self.device).capacity
        self._noted: set[str] = set()

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        queue = RunQueue(jobs)
        shares = self._jobs_by_driver(queue, queue.order)
        passed_on = sorted(set(queue.order).difference(*shares.values()))
        for job in (jobs[index] for index in passed_on):
            self._pass_on("local search" if job.search else "a colony", job.problem)
        yield from run_workers(queue, stop, [partial(self._work, queue, shares)])
        for at, outcome in self._cpu.run([jobs[index] for index in passed_on], stop):
            yield passed_on[at], replace(outcome, backend=self._cpu.name)

    def join(
        self, queue: RunQueue, indices: Sequence[int], stop: Stop
    ) -> Generator[EndedBatch, None, None]:
        """Works beside the CPU on those of these jobs that fit a launch."""
        return self._work(queue, self._jobs_by_driver(queue, indices), stop)

    def _jobs_by_driver(self, queue: RunQueue, indices: Sequence[int]) -> dict[Driver, list[int]]:
        """Leaves out the jobs that would hold the GPU for too long."""
        jobs = {index: queue.jobs[index] for index in indices}
        colonies = ColonyDriver(self.device, self._cpu, [j for j in jobs.values() if not j.search])
        searches: dict[type, Driver] = {
            PaperSearch: PaperSearchDriver(self.device),
            GeneralSearch: GeneralSearchDriver(self.device),
        }
        shares: dict[Driver, list[int]] = {}
        for index, job in jobs.items():
            driver = searches[type(job.search)] if job.search else colonies
            if driver.piece_cycles(job) <= LONGEST_PIECE:
                shares.setdefault(driver, []).append(index)
        return shares

    def _work(
        self, queue: RunQueue, shares: dict[Driver, list[int]], stop: Stop
    ) -> Generator[EndedBatch, None, None]:
        for driver, indices in shares.items():
            yield from BatchLoop(self.device, driver, queue, indices).run(stop)

    def stepper(self, job: Job) -> Stepper:
        driver = ColonyDriver(self.device, self._cpu, [job], most_turns=1)
        if driver.piece_cycles(job) <= LONGEST_PIECE:
            return CudaStepper(job, self.device, driver)
        self._pass_on("a colony", job.problem)
        return self._cpu.stepper(job)

    def sampler(self, job: Job) -> Sampler:
        from gpu_aco.backends.cuda.sampler import CudaSampler

        return CudaSampler(job, self.device)

    def evaluator(self, problem: PaperProblem, threads: int | None = None) -> BatchEvaluator:
        if fits_a_launch(problem):
            return CudaEvaluator(problem, self.device)
        self._pass_on("evaluation", problem)
        return ViaHost(self._cpu.evaluator(problem, threads), self.device)

    def _pass_on(self, work: str, problem: PaperProblem) -> None:
        cause = f"{work} of this size ({problem.tasks:,} tasks) would hold the GPU for too long"
        if work == "local search" and not self._cpu.searchers:
            raise BackendError(f"{cause}, and the native backend is missing: see 'gpu-aco info'")
        if cause not in self._noted:
            self._noted.add(cause)
            notify(f"{cause}, so it runs on the {self._cpu.name} backend")
