"""Decides how a colony's runs fill a GPU's blocks and their shared memory."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gpu_aco.backends.cuda.device import Device
from gpu_aco.backends.cuda.pace import LONGEST_PIECE
from gpu_aco.backends.packing.steps import QUAD, STEP_GROUP, Steps, steps_of
from gpu_aco.backends.protocol import CHECKPOINTS, UPDATES, Job
from gpu_aco.kernels.layout import structs
from gpu_aco.kernels.source import cuda_source

THREADS = 160  # of a block
BLOCKS_EACH = 4  # on a multiprocessor at once: the kernel's registers are held to that
WARP = 32
_PIECE_QUADS = 2  # as in kernels/cuda/sample.hpp
_GLOBAL_SLOWDOWN = 4  # of an iteration whose tables are not in shared memory
_LEAST_WARP_FILL = 0.9


@dataclass(frozen=True)
class Variant:
    """The choices that a colony kernel is compiled for. kernels/cuda/tables.hpp explains them."""

    hour_bytes: int
    choice_bytes: int
    in_shared: bool
    weighted: bool
    by_rank: bool
    priced: bool

    @property
    def source(self) -> str:
        names = {1: "unsigned char", 2: "unsigned short", 4: "unsigned"}
        return cuda_source(
            "colony",
            f"typedef {names[self.hour_bytes]} Hour;\n"
            f"typedef {names[self.choice_bytes]} Choice;\n"
            f"constexpr bool IN_SHARED = {int(self.in_shared)}, WEIGHTED = {int(self.weighted)};\n"
            f"constexpr bool BY_RANK = {int(self.by_rank)}, PRICED = {int(self.priced)};\n"
            f"constexpr int BLOCK_THREADS = {THREADS}, BLOCKS_EACH = {BLOCKS_EACH};\n",
        )


class ColonyLayout:
    """The blocks of one job.

    Each block takes a fixed share of a multiprocessor's shared memory, and holds as many runs as
    fit there. So large and small problems share a launch, and none crowds out the others.
    """

    def __init__(self, job: Job, device: Device, most_lanes: int) -> None:
        problem, self._job = job.problem, job
        self.steps: Steps = steps_of(problem)
        self.ant_rows = job.rules.ants + -job.rules.ants % QUAD
        self.row_quads = _PIECE_QUADS * -(-problem.resources // (_PIECE_QUADS * QUAD))
        self._hour_bytes = 2 if problem.total_hours < 2**16 else 4
        self._choice_bytes = 1 if np.diff(problem.first_edge).max() <= 2**8 else 2
        rooms = {
            blocks: device.shared_bytes_each(blocks) - structs()["Block"].itemsize
            for blocks in range(BLOCKS_EACH, 0, -1)
        }
        fitting = [blocks for blocks, room in rooms.items() if self.table_bytes(1) <= room]
        most = max(min(most_lanes, len(job.repeats), THREADS // self.ant_rows), 1)
        if fitting and most > _GLOBAL_SLOWDOWN and self.table_bytes(2) > rooms[BLOCKS_EACH]:
            fitting = []  # a block of many runs in global memory then beats one of a single run
        self.variant = Variant(
            hour_bytes=self._hour_bytes,
            choice_bytes=self._choice_bytes,
            in_shared=bool(fitting),
            weighted=job.weighted,
            by_rank=UPDATES[job.rules.update] == "all",
            priced=job.objective.per_cost > 0,
        )
        self.blocks_each = fitting[0] if fitting else BLOCKS_EACH
        self.lanes = self._best_lanes(most, rooms[fitting[0]] if fitting else float("inf"))

    def table_bytes(self, lanes: int) -> int:
        """Of `Tables` in kernels/cuda/tables.hpp."""
        columns = lanes * self.ant_rows
        scores_amounts_streams = columns * (8 + 4 + 2)
        timetables = self.steps.timetable_rows * min(columns, THREADS) * self._hour_bytes
        choices = (self.steps.step_count + STEP_GROUP) * columns * self._choice_bytes
        return lanes * structs()["Colony"].itemsize + scores_amounts_streams + timetables + choices

    @property
    def shared_bytes(self) -> int:
        return structs()["Block"].itemsize + self.table_bytes(self.lanes) * self.variant.in_shared

    @property
    def bytes_each(self) -> int:
        """A little more than the device memory that one run takes while it has a lane."""
        tasks = self._job.problem.tasks
        pheromone = 4 * tasks * (QUAD * self.row_quads + 1)
        results = 2 * tasks + 8 * len(CHECKPOINTS) + 1024
        return pheromone + results + self.table_bytes(1) * (not self.variant.in_shared)

    @cached_property
    def iteration_cycles(self) -> float:
        return self._iteration_cycles(self.lanes)

    def _iteration_cycles(self, lanes: int) -> float:
        """A high estimate for one block on a full card."""
        problem, ants = self._job.problem, self.ant_rows
        in_shared, rounds = self.variant.in_shared, -(-lanes * ants // THREADS)
        records = len(self.steps.steps) + len(self.steps.joins) + problem.resources
        walking = rounds * records * (400 if in_shared else 4000)
        ranking = ants * (1 + rounds) * (100 if in_shared else 1000)
        # Each quad of pheromone goes to memory and back, and is compared with every ant's draw.
        quads = len(problem.edges[0]) / QUAD + problem.tasks
        drawing = lanes * quads * (100 + ants * (4 if in_shared else 12))
        # A thread takes a whole row, however few rows there are.
        longest_row = self.row_quads * (2000 + ants * (100 if in_shared else 400))
        return walking + ranking + drawing + longest_row

    def _best_lanes(self, most: int, room: float) -> int:
        """The most that fit; or a few less, if their ants then fill whole warps."""
        fit = [
            lanes
            for lanes in range(most, 1, -1)
            if self.table_bytes(lanes) <= room and self._iteration_cycles(lanes) <= LONGEST_PIECE
        ]
        for lanes in fit[: 1 + len(fit) // 4]:
            columns = lanes * self.ant_rows
            if columns >= _LEAST_WARP_FILL * (columns + -columns % WARP):
                return lanes
        return fit[0] if fit else 1
