"""Tasks and resources. Each checks itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from functools import lru_cache

from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, printable, quoted, refusal
from gpu_aco.model.spelling import tidy


@dataclass(frozen=True)
class Task:
    """Work of whole hours, for one resource that holds every listed skill at its level or above.

    A task of zero hours is a milestone. `origin` is where it was read, for messages.
    """

    id: str
    hours: int
    skills: Mapping[str, int] = field(default_factory=dict)
    predecessors: Sequence[str] = ()
    name: str = field(default="", kw_only=True)
    origin: str = field(default="", kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        try:
            _tidy_names(self)
            limits.require("hours", self.hours, 0, limits.TASK_HOURS, whole=True)
            if isinstance(self.predecessors, str) or not hasattr(self.predecessors, "__iter__"):
                raise InputError("predecessors must be a list of IDs")
            before = tuple(dict.fromkeys(map(_identifier, map(str, self.predecessors))))
        except InputError as error:
            raise refusal(self.origin, f"task {self.id!s:.60}: {error}") from None
        vars(self).update(hours=int(self.hours), predecessors=before)


@dataclass(frozen=True)
class Resource:
    """Someone who does one task at a time, for an hourly salary. The salary is kept exact."""

    id: str
    salary: Decimal | float | str
    skills: Mapping[str, int] = field(default_factory=dict)
    name: str = field(default="", kw_only=True)
    origin: str = field(default="", kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        try:
            _tidy_names(self)
            object.__setattr__(self, "salary", _exact_salary(self.salary))
        except InputError as error:
            raise refusal(self.origin, f"resource {self.id!s:.60}: {error}") from None


def label_of(row: Task | Resource) -> str:
    return f"{row.id} {row.name}".strip()


def _text(value: object) -> str:
    text = " ".join(tidy(str(value)).split())
    if len(text) > limits.NAME_LENGTH:
        raise InputError(f"{quoted(text)} is longer than {limits.NAME_LENGTH} characters")
    if printable(text) != text:
        raise InputError(f"{quoted(text)} holds a control character")
    return text


@lru_cache(2**12)  # skills and IDs recur, within a file and between files
def _identifier(value: str) -> str:
    if text := _text(value):
        return text
    raise InputError("an ID or a skill's name is empty")


def _tidy_names(row: Task | Resource) -> None:
    if not hasattr(row.skills, "items"):
        raise InputError("skills must map each name to a level, as in {'Python': 2}")
    skills, fields = {}, vars(row)  # frozen for all others
    for skill, level in row.skills.items():
        if type(level) is not int or not 0 <= level <= limits.LEVEL:
            limits.require(f"the level of {skill}", level, 0, limits.LEVEL, whole=True)
        skills[_identifier(str(skill))] = int(level)
    fields["id"], fields["skills"] = _identifier(str(row.id)), skills
    fields["name"] = _text(row.name) if row.name else ""


def _exact_salary(value: object) -> Decimal:
    try:
        salary = Decimal(str(value))
        limits.require("salary", salary, 0, limits.SALARY)
    except InvalidOperation:
        raise InputError(f"salary must be a number, not {quoted(value)}") from None
    rounded = round(salary, limits.SALARY_DECIMALS)
    if salary != rounded:
        raise InputError(f"round salary {quoted(value)} to {limits.SALARY_DECIMALS} decimals")
    return Decimal(f"{abs(rounded).normalize():f}")
