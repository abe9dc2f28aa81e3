"""The part of a project that its user has stated, which is all that the check may see."""

from collections.abc import Sequence
from typing import Protocol

from gpu_aco.model.calendar import Calendar
from gpu_aco.model.rows import Resource, Task


class ProjectRows(Protocol):
    @property
    def tasks(self) -> Sequence[Task]: ...

    @property
    def resources(self) -> Sequence[Resource]: ...

    @property
    def calendar(self) -> Calendar: ...
