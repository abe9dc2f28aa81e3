"""Decides how a job's runs fill the CPU's vectors, and how many make a batch."""

from dataclasses import dataclass

import numpy as np

from gpu_aco.backends.packing.colony import Shape, fill_pack, finish_slots, hour_type
from gpu_aco.backends.packing.memory import HostMemory, Structs
from gpu_aco.backends.protocol import Job

_ANT_GROUP = 4  # as in kernels/native/colony/pack.hpp
_CALL_WORK = 20_000_000  # edges × ants in one call: some tens of milliseconds
_BATCH_RUNS = 512
_BATCH_ITERATIONS = 2**13  # where runs are very short, a batch has so many iterations in all
_BATCH_CELLS = 4_000_000  # runs × tasks in one batch's results
_LANE_CELLS = 2_000_000  # above this many cells for each run, a pack holds one run at a time
_LEAST_ABREAST = 9  # fewer ants in a vector are no faster than plain code


@dataclass(frozen=True)
class VectorLayout:
    size: int  # in bytes; 0 for none
    lanes: int  # runs side by side
    group: int  # ants walked together

    @classmethod
    def of(cls, job: Job, widest: int) -> "VectorLayout":
        """A run in each lane or, where runs are few or huge, an ant in each lane."""
        runs, ants, hour = len(job.repeats), job.rules.ants, hour_type(job.problem).itemsize

        def fitting(count: int) -> int:
            """Half-empty vectors of 64 bytes are slower than full ones of 32."""
            return widest if count * hour > 32 else min(widest, 32)

        abreast = min(ants, fitting(ants) // hour)
        small = len(job.initial) + ants * job.problem.tasks <= _LANE_CELLS
        if widest and small and runs > max(abreast // 2, 1):
            return cls(fitting(runs), fitting(runs) // hour, _ANT_GROUP)
        if abreast < _LEAST_ABREAST:
            return cls(0, 1, _ANT_GROUP)
        return cls(fitting(ants), 1, fitting(ants) // hour)

    def pack(self, job: Job) -> Structs:
        slots, hour = finish_slots(job.problem), hour_type(job.problem)
        rows = 2 * job.problem.resources + int(slots.max()) + 1
        ant_rows = job.rules.ants + -job.rules.ants % self.group
        pack = Structs("Pack", 1, HostMemory())
        shape = Shape(lanes=self.lanes, ant_rows=ant_rows, dense=False)
        fill_pack(pack, job, shape, hour)
        work = _CALL_WORK // (16 if job.timed else 1)
        iterations = max(work // (job.problem.size * ant_rows), 1)
        pack.assign(finish_slots=slots.max() + 1, iterations_each_call=iterations)
        pack.share("finish_slot", slots, np.int32)
        pack.reserve("timetables", hour, rows * self.group * self.lanes)
        return pack


def batch_size(job: Job, widest: int, shares: int) -> int:
    """The runs in one batch of a job, so that so many threads can share its batches evenly."""
    runs = len(job.repeats)
    if job.search or job.timed or not runs:  # runs that shared a pack would share their time
        return 1
    lanes = VectorLayout.of(job, widest).lanes
    most = max(_BATCH_RUNS, _BATCH_ITERATIONS // job.rules.max_iterations)
    batches = -(-runs // max(min(most, _BATCH_CELLS // job.problem.tasks), lanes))
    return -(-runs // (batches + -batches % shares))
