"""The backend that needs no compiler."""

import time
from collections.abc import Iterator, Sequence
from functools import partial

from gpu_aco.backends.numpy import decode
from gpu_aco.backends.numpy.colony import Colonies
from gpu_aco.backends.numpy.stepper import NumpyStepper
from gpu_aco.backends.protocol import BatchEvaluator, Job, Outcome, Stepper, Stop, split
from gpu_aco.problem.paper import PaperProblem

_BATCH_CELLS = 1_500_000  # in the tables of one batch: it bounds memory, and fits a cache


class NumpyBackend:
    name = "numpy"
    searchers = populations = decoders = 0
    threads = 1

    def evaluator(self, problem: PaperProblem, threads: int | None = None) -> BatchEvaluator:
        return partial(decode.evaluate, problem)

    def stepper(self, job: Job) -> Stepper:
        return NumpyStepper(job)

    def sampler(self, job: Job) -> None:
        return None

    def run(self, jobs: Sequence[Job], stop: Stop) -> Iterator[tuple[int, Outcome]]:
        for index, job in enumerate(jobs):
            cells = len(job.initial) + job.rules.ants * job.problem.tasks
            for part in split(job, 1 if job.timed else _BATCH_CELLS // cells):
                until = (began := time.monotonic()) + part.time_limit
                colonies = Colonies(part)
                while len(colonies.going):
                    colonies.step(halt=stop.is_set() or time.monotonic() > until)
                yield index, colonies.outcome().taking(time.monotonic() - began)
                if stop.is_set():
                    return
