"""Drives the paper's colonies on a GPU."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.drivers.colony_layout import BLOCKS_EACH, THREADS, ColonyLayout, Variant
from gpu_aco.backends.cuda.launches import Batch, Launches, first_rows
from gpu_aco.backends.cuda.pace import LONGEST_PIECE
from gpu_aco.backends.packing.colony import deal_runs
from gpu_aco.backends.packing.memory import Memory, Structs
from gpu_aco.backends.packing.steps import QUAD, STEP_GROUP
from gpu_aco.backends.protocol import Backend, Job, Outcome

_WAVES = 2  # the device holds blocks enough to fill it so many times
_MOST_TURNS = 8
_NO_LAST_ITERATION = -1


class ColonyDriver:
    """A `Driver` whose places are blocks."""

    def __init__(
        self, device: Device, cpu: Backend, jobs: Sequence[Job], most_turns: int = _MOST_TURNS
    ) -> None:
        self._device, self._cpu = device, cpu
        self.last_iteration = _NO_LAST_ITERATION  # at which a stepper wants the runs to pause
        resident = BLOCKS_EACH * device.processors
        self.capacity = _WAVES * resident
        # Few runs are spread over the card, since a run is quickest with a block to itself.
        self._most_lanes = -(-sum(len(job.repeats) for job in jobs) // resident)
        self._layouts: dict[int, ColonyLayout] = {}
        # Lanes take turns only where there are more runs than the device holds at once.
        blocks = sum(len(job.repeats) // self.layout(job).lanes for job in jobs)
        self._turns = min(max(blocks // self.capacity, 1), most_turns)

    def layout(self, job: Job) -> ColonyLayout:
        key = id(job.initial)  # the batches of a job share its arrays
        if key not in self._layouts:
            self._layouts[key] = ColonyLayout(job, self._device, self._most_lanes)
        return self._layouts[key]

    def piece_cycles(self, job: Job) -> float:
        return self.layout(job).iteration_cycles

    def runs_in(self, places: int, job: Job) -> int:
        return places * self.layout(job).lanes * (1 if job.timed else self._turns)

    def places_of(self, batch: Batch) -> int:
        return int(batch.unfinished.sum())

    def bytes_each(self, job: Job) -> int:
        return self.layout(job).bytes_each

    def pack(self, job: Job, memory: Memory) -> Structs:
        problem, layout = job.problem, self.layout(job)
        steps, lanes = layout.steps, layout.lanes
        blocks = Structs("Block", -(-len(job.repeats) // self.runs_in(1, job)), memory)
        deal_runs(
            blocks, job, lanes=lanes, ant_rows=layout.ant_rows, assignment_shape=(1, problem.tasks)
        )
        blocks.assign(
            tasks=problem.tasks,
            resources=problem.resources,
            step_count=steps.step_count,
            open_count=len(steps.open_tasks),
            timetable_rows=steps.timetable_rows,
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

    def advance(self, batches: list[Batch], launches: Launches) -> None:
        """Batches share a launch if they need the same kernel and the same share of memory."""
        groups: dict[tuple[Variant, int], list[Batch]] = {}
        for batch in batches:
            layout = self.layout(batch.job)
            groups.setdefault((layout.variant, layout.blocks_each), []).append(batch)
        for (variant, blocks_each), group in groups.items():
            self._advance_group(group, variant, blocks_each * self._device.processors, launches)

    def _advance_group(
        self, batches: list[Batch], variant: Variant, resident: int, launches: Launches
    ) -> None:
        """Blocks beyond those that are resident wait for a second wave, so waves share the time."""
        kernel = self._device.kernel(variant.source, "advance_colonies")
        batches = sorted(batches, key=lambda batch: -self.piece_cycles(batch.job))  # slowest first
        shared = max(self.layout(batch.job).shared_bytes for batch in batches)
        waiting = deque((batch, np.flatnonzero(batch.unfinished)) for batch in batches)
        while waiting:
            most_waves = max(int(LONGEST_PIECE / self.piece_cycles(waiting[0][0].job)), 1)
            parts = first_rows(waiting, most_waves * resident)
            blocks, cycles = sum(len(rows) for _, rows in parts), launches.cycles(batches)
            waves = -(-blocks // resident)
            arguments = launches.entries(parts), cycles // waves, self.last_iteration
            launches.add(kernel, blocks, THREADS, *arguments, shared=shared, cycles=cycles)

    def complete(self, job: Job, found: Outcome) -> Outcome:
        """The CPU works out the starts: one decode a run is not worth another kernel."""
        problem = job.problem
        owners = problem.edges[1].astype(np.int16)
        assignments = owners.take(problem.first_edge[:-1] + found.assignments)
        starts = self._cpu.evaluator(problem, 1)(assignments, starts=True).starts
        return replace(found, assignments=assignments, starts=starts)
