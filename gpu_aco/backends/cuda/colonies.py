"""Drives the paper's colonies on a GPU."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gpu_aco.backends.cuda.batches import Batch, on_device
from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.layout import BLOCKS_EACH, THREADS, Layout, Variant
from gpu_aco.backends.cuda.pace import LONGEST_PIECE, Pace
from gpu_aco.backends.packing.colony import deal_runs, unpack
from gpu_aco.backends.packing.memory import Structs
from gpu_aco.backends.packing.steps import QUAD, STEP_GROUP
from gpu_aco.backends.protocol import Backend, Job, Outcome
from gpu_aco.model import limits

_WAVES = 2  # the device holds blocks enough to fill it so many times
_MOST_TURNS = 8


class Colonies:
    """A `Driver` whose places are blocks."""

    def __init__(
        self, device: Device, cpu: Backend, jobs: Sequence[Job], most_turns: int = _MOST_TURNS
    ) -> None:
        self._device, self._cpu, self._pace = device, cpu, Pace()
        resident = BLOCKS_EACH * device.processors
        self.capacity = _WAVES * resident
        # Few runs are spread over the card, since a run is quickest with a block to itself.
        self._most_lanes = -(-sum(len(job.repeats) for job in jobs) // resident)
        self._layouts: dict[tuple[int, int], Layout] = {}
        # Lanes take turns only where there are more runs than the device holds at once.
        blocks = sum(len(job.repeats) // self.layout(job).lanes for job in jobs)
        self._turns = min(max(blocks // self.capacity, 1), most_turns)

    def layout(self, job: Job) -> Layout:
        key = id(job.initial), len(job.repeats)  # the parts of a job share its arrays
        if key not in self._layouts:
            self._layouts[key] = Layout(job, self._device, self._most_lanes)
        return self._layouts[key]

    def piece_cycles(self, job: Job) -> float:
        return self.layout(job).iteration_cycles

    def runs_in(self, places: int, job: Job) -> int:
        return places * self.layout(job).lanes * (1 if job.timed else self._turns)

    def places_of(self, batch: Batch) -> int:
        return int(batch.unfinished.sum())

    def bytes_each(self, job: Job) -> int:
        return self.layout(job).bytes_each

    def pack(self, job: Job) -> Structs:
        problem, layout = job.problem, self.layout(job)
        steps, lanes = layout.steps, layout.lanes
        blocks = Structs("Block", -(-len(job.repeats) // self.runs_in(1, job)), self._device)
        deal_runs(
            blocks, job, lanes=lanes, ant_rows=layout.ant_rows, assignment_shape=(1, problem.tasks)
        )
        blocks.assign(
            tasks=problem.tasks,
            resources=problem.resources,
            step_count=steps.step_count,
            open_count=len(steps.open_tasks),
            timetable_rows=steps.timetable_rows,
            most_iterations=limits.ITERATIONS,
        )
        blocks.share("steps", steps.steps, np.int32)
        blocks.share("joins", steps.joins, np.int32)
        blocks.share("join_counts", steps.join_counts, np.int32)
        blocks.share("open_tasks", np.pad(steps.open_tasks, [(0, THREADS), (0, 0)]), np.int32)
        blocks.share("owner", steps.owners, np.int32)
        blocks.share("salary", np.pad(problem.salaries, (0, 1 + STEP_GROUP)), np.int64)
        blocks.share("initial", steps.in_quads(job.initial), np.float32)
        blocks.share("bias", steps.in_quads(job.bias), np.float32)
        blocks.reserve("pheromone", np.float32, layout.row_quads, problem.tasks, lanes, QUAD)
        blocks.reserve("paths", np.int32, problem.tasks, lanes)
        if not layout.variant.in_shared:
            blocks.reserve("tables", np.uint64, -(-layout.table_bytes(lanes) // 8))
        return blocks

    def advance(self, batches: list[Batch]) -> None:
        """Batches share a launch if they need the same kernel and the same share of memory."""
        groups: dict[tuple[Variant, int], list[Batch]] = {}
        for batch in batches:
            layout = self.layout(batch.job)
            groups.setdefault((layout.variant, layout.blocks_each), []).append(batch)
        for (variant, blocks_each), group in groups.items():
            self._advance_group(group, variant, blocks_each * self._device.processors)

    def _advance_group(self, batches: list[Batch], variant: Variant, resident: int) -> None:
        """Blocks beyond those that are resident wait for a second wave, so waves share the time."""
        device = self._device
        kernel = device.kernel(variant.source, "advance_colonies")
        batches = sorted(batches, key=lambda batch: -self.piece_cycles(batch.job))  # slowest first
        blocks = [(batch, row) for batch in batches for row in np.flatnonzero(batch.unfinished)]
        shared = max(self.layout(batch.job).shared_bytes for batch in batches)
        time_limit = min(batch.job.time_limit for batch in batches)
        while blocks:
            most_waves = max(int(LONGEST_PIECE / self.piece_cycles(blocks[0][0].job)), 1)
            some, blocks = blocks[: most_waves * resident], blocks[most_waves * resident :]
            waves, parts = -(-len(some) // resident), [(batch, [row]) for batch, row in some]
            with self._pace.launch(time_limit) as cycles, on_device(device, parts) as records:
                device.launch(kernel, len(some), THREADS, records, cycles // waves, shared=shared)

    def unpack(self, batch: Batch) -> Outcome:
        """The CPU works out the starts: one decode a run is not worth another kernel."""
        problem, found = batch.job.problem, unpack(batch.job, batch.structs)
        assignments = problem.edges[1][problem.first_edge[:-1] + found.assignments].astype(np.int16)
        starts = self._cpu.evaluator(problem)(assignments, starts=True).starts
        return replace(found, assignments=assignments, starts=starts)
