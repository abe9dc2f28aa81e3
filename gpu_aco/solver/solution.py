"""Defines the result of `solve`."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gpu_aco.model.errors import money
from gpu_aco.model.hours import hours_text
from gpu_aco.model.notebook import html_table
from gpu_aco.problem.objective import gap
from gpu_aco.schedule.dated import dated_rows
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry

OWN_BOUND, EXACT = "bound", "cp-sat"


class Move(NamedTuple):
    """A task that an earlier plan had with other people, or at another hour."""

    task: str
    old_people: tuple[str, ...]
    people: tuple[str, ...]
    old_start: float
    start: float


@dataclass(frozen=True)
class Solution:
    """A verified schedule, and how far from the best it can be.

    Args:
        schedule: Every task in it starts as early as it can.
        minimised: "duration", "cost" or "weighted".
        value: The schedule's figure in that measure.
        bound: A figure that no schedule within the deadline or budget can beat, unless it is later.
        lower_bound: On the duration of any schedule at all.
        backend: The one that searched, or "native+cuda" where a GPU searched beside the CPU.
        interrupted: Whether Ctrl-C ended the search.
        lateness_bound: No schedule within the deadline or budget is less late.
        bound_by: What proved the bounds: "bound" for our own, or "cp-sat".
        moved: With a `start`, the tasks whose people or hour differ from it.
        dropped: With a `start`, a row of each of its tasks that the project no longer has.
        old_duration: With a `start`, the hour at which that ended, if its rows say.
    """

    schedule: Schedule
    minimised: str
    value: float
    bound: float
    lower_bound: float
    backend: str
    interrupted: bool
    lateness_bound: float = 0
    bound_by: str = OWN_BOUND
    moved: tuple[Move, ...] = field(default=())
    dropped: tuple[Entry, ...] = ()
    old_duration: float | None = None

    @property
    def duration(self) -> float:
        """The schedule's, in hours."""
        return self.schedule.duration

    @property
    def cost(self) -> float:
        """The schedule's."""
        return self.schedule.cost

    @property
    def lateness(self) -> float:
        """The total hours by which the schedule misses due dates."""
        return self.schedule.lateness

    @property
    def optimal(self) -> bool:
        """Whether it meets its bounds, on lateness and on what was minimised."""
        return self.lateness <= self.lateness_bound and self.value <= self.bound

    @property
    def gap(self) -> float | None:
        """The share by which it exceeds its bound; None above a bound of zero."""
        return gap(self.value, self.bound)

    def _repr_html_(self) -> str:
        names = {task.id: task.name for task in self.schedule.project.tasks}
        records = dated_rows(self.schedule)
        keys = list(dict.fromkeys(key for record in records for key in record))
        rows = (  # only a share can be missing, and is then whole
            [*(record.get(key, 1) for key in keys), names[record["task"]]] for record in records
        )
        return html_table(
            f"{self.schedule.project.name}. {repr(self)[1:-1]}", [*keys, "name"], rows
        )

    def __repr__(self) -> str:
        status = "optimal" if self.optimal else f"{self.minimised} bound {self.bound:g}"
        late = f", {hours_text(self.lateness)} hours late" * bool(self.lateness)
        hours = hours_text(self.duration)
        return f"<Solution: {hours} hours, cost {money(self.cost)}{late}, {status}>"
