"""MiniZinc data of MSPSP-InstLib. The bounds and derived sets in it are not read."""

import re
from pathlib import Path

from gpu_aco.formats.benchmarks.common import Activity, Numbers, draft
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.text import read_text
from gpu_aco.model import limits
from gpu_aco.model.errors import InputError, refusal

_PUNCTUATION = re.compile(r"array\dd\s*\([^\[]*|[\[\]|()]")


def read_project(path: Path, options: Options) -> Draft:
    text = re.sub(r"%.*", "", read_text(path, options.encoding))
    items: dict[str, list[tuple[int, str]]] = {}
    line = 1
    for statement in text.split(";"):
        name, _, value = statement.partition("=")
        value = _PUNCTUATION.sub(" ", value.lower()).replace("true", "1").replace("false", "0")
        items[name.strip().lower()] = list(enumerate(value.split("\n"), line + name.count("\n")))
        line += statement.count("\n")

    def numbers(name: str) -> Numbers:
        if name.lower() not in items:
            raise InputError(f"{path}: not an MSPSP-InstLib project: {name} is missing")
        return Numbers(path, items[name.lower()])

    tasks = numbers("nActs").take("nActs", limits.TASKS)
    skills = numbers("nSkills").take("nSkills", limits.SKILLS)
    heads = numbers("nResources").take("nResources", limits.RESOURCES)
    links = numbers("nPrecs").take("nPrecs", limits.RELATIONS)
    durations, needs, mastery, earlier, later = map(
        numbers, ("dur", "sreq", "mastery", "pred", "succ")
    )
    successors: list[list[int]] = [[] for _ in range(tasks)]
    for _ in range(links):
        if not (task := earlier.take("a predecessor", tasks)):
            raise refusal(earlier.origin, "tasks are numbered from 1")
        successors[task - 1].append(later.take("a successor", tasks))
    activities = [
        Activity(
            durations.take("a duration"), needs.several(skills, "a head count"), after, needs.origin
        )
        for after in successors
    ]
    people = [
        (list(map(bool, mastery.several(skills, "a mastery", 1))), mastery.origin)
        for _ in range(heads)
    ]
    for rest in (durations, needs, mastery, earlier, later):
        rest.end("those that nActs, nSkills, nResources and nPrecs count")
    return draft(activities, people)
