"""iMOPSE's `.sol` schedules: on each line a start hour, then resource-task pairs."""

import re
from functools import lru_cache
from pathlib import Path
from urllib.parse import quote, unquote

from gpu_aco.formats.draft import Options
from gpu_aco.formats.output import write_text
from gpu_aco.formats.text import hours_in, read_text
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, notify, quoted, refusal
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.schedule.verdict import Entry

_HEADER = "Hour \t Resource assignments (resource ID - task ID) "
_NOBODY = "%"  # in place of the resource of a wait; no escaped ID is this
_FROM_ZERO = "# hours count from 0"  # for a schedule whose first task starts at hour 1


def read_schedule(path: Path, options: Options) -> list[Entry]:
    entries: list[Entry] = []
    from_one = False
    lines = read_text(path, options.encoding).split("\n")
    header = next(
        (i for i, line in enumerate(lines) if re.match(r"(?i)\W*(hour|time)\b", line)), -1
    )
    if header >= 0:
        from_one = bool(re.match(r"(?i)\W*time", lines[header]))
    for index, line in enumerate(lines[header + 1 :], header + 2):
        origin = f"{path}, line {index}"
        words = re.sub(r"(?<=\S) ?[-–] ?", "-", " ".join(re.split(r'[\s;,"]+', line))).split()
        if not words or words[0].startswith("#"):
            continue
        start = hours_in(words[0], "start hour", origin)
        for pair in words[1:]:
            if len(ids := pair.split("-")) != 2 or not all(ids):
                raise refusal(origin, f"expected a resource-task pair, not {quoted(pair)}")
            entries.append(
                Entry(
                    unquote(ids[1]),
                    "" if ids[0] == _NOBODY else unquote(ids[0]),
                    start,
                    None,
                    origin,
                )
            )
        if len(entries) > limits.SEATS:
            raise refusal(origin, f"more than the limit of {limits.SEATS:,} rows")
    if _FROM_ZERO in lines:
        return entries
    if not entries:
        raise InputError(f"{path}: no assignments found")
    first = min(entry.start for entry in entries)
    if first == 1 and not from_one:
        notify(f"{path}: counts from hour 1, so every start is read one hour earlier")
    if first == 1 or (from_one and first > 0):
        return [entry._replace(start=entry.start - 1) for entry in entries]
    return entries


def write_schedule(schedule: Schedule, path: Path) -> None:
    write_text(path, render(schedule))


def render(schedule: Schedule) -> str:
    parts, hour = [_HEADER], None
    if not len(schedule.starts) or schedule.starts.min() == 1:
        parts.append(f"\n{_FROM_ZERO}")
    for task, resource, start, _ in schedule:
        if start != hour:
            parts.append(f"\n{round(hour := start, 4)}")
        parts.append(f" {_escaped(resource) or _NOBODY}-{_escaped(task)}")
    return "".join(parts) + "\n"


@lru_cache(2**17)
def _escaped(name: str) -> str:
    """Percent-encode the characters that separate the fields."""
    return re.sub(r'[\s;,"%–-]', lambda found: quote(found[0]).replace("-", "%2D"), name)
