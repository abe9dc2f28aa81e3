"""The numbers that Microsoft's schema gives to kinds of things."""

from enum import IntEnum

NAMESPACE = "http://schemas.microsoft.com/project"
LINK_TYPES = ("FF", "FS", "SF", "SS")  # by their code
LAG_UNITS_A_MINUTE = 10
HOURS_FORMAT, PERCENT_FORMATS, PER_HOUR = 5, (19, 20, 51, 52), 2
ELAPSED_FORMATS = (4, 6, 8, 10, 12, 36, 38, 40, 42, 44)
UNITS = {3: "hours", 5: "hours", 37: "hours", 9: "weeks", 41: "weeks"}  # by format; else days
DAILY, YEARLY, WEEKLY, BY_DAY_COUNT = 1, 2, 6, 7  # how a calendar's exception recurs
WORK_RESOURCE = 1
NO_CURRENCY = "XXX"  # in ISO 4217
TEAM_CALENDAR = "Team of task"  # begins the name of a calendar that only says when its people meet


class Constraint(IntEnum):
    AS_SOON_AS_POSSIBLE = 0
    AS_LATE_AS_POSSIBLE = 1
    MUST_START_ON = 2
    MUST_FINISH_ON = 3
    START_NO_EARLIER_THAN = 4
    START_NO_LATER_THAN = 5
    FINISH_NO_EARLIER_THAN = 6
    FINISH_NO_LATER_THAN = 7


def day_type(weekday: int) -> int:
    """Of a weekday that counts from Monday as 0. Theirs count from Sunday as 1."""
    return (weekday + 1) % 7 + 1
