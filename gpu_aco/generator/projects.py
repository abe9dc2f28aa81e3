"""Makes random projects from a seed."""

import random
from collections.abc import Collection
from decimal import Decimal

from gpu_aco.generator.rules import RandomRules, checked_rules
from gpu_aco.model import limits
from gpu_aco.model.rows import Resource, Task
from gpu_aco.project.project import Project

# Table 1 of the paper: tasks, resources, and then relations for 9 and for 15 skills.
_TABLE_1 = [
    (100, 20, (23, 47, 65), (22, 46, 65)),
    (100, 10, (27, 47, 64), (26, 48, 65)),
    (100, 5, (20, 48, 64), (22, 46, 64)),
    (200, 40, (45, 90, 130), (45, 91, 133)),
    (200, 20, (55, 97, 150), (54, 97, 145)),
    (200, 10, (50, 84, 135), (50, 85, 128)),
]
PAPER_SHAPES = [
    (tasks, resources, relations, skills)
    for tasks, resources, *counts in _TABLE_1
    for skills, group in zip((9, 15), counts, strict=True)
    for relations in group
]
_SKILLS_EACH = 6


def generate(
    tasks: int,
    resources: int,
    relations: int | None = None,
    skills: int | None = None,
    *,
    seed: int = 0,
    rules: Collection[str] | str = (),
) -> Project:
    """Make a random project like the paper's. The same arguments give the same one everywhere.

    Tasks take 8 to 40 hours, salaries are 10 to 100, and each resource has six skills at levels
    0 to 2.

    Args:
        tasks: How many tasks.
        resources: How many people.
        relations: How many links; by default half as many as tasks.
        skills: How many kinds of skill; by default nine.
        seed: Of the random choices.
        rules: What to add beyond the paper's problem: "all", or any of "teams", "waits",
            "part-time", "absences", "lags", "fractions" and "dates". Beside those, "efficiency",
            "hours-by" and "shares" must be named: "all" keeps giving the same projects.

    Returns:
        The project, named after its shape.

    Raises:
        InputError: An argument is out of range.
    """
    limits.require("tasks", tasks, 1, limits.TASKS, whole=True)
    most = min(limits.RESOURCES, limits.CELLS // tasks)
    limits.require("resources", resources, 1, most, whole=True)
    relations = tasks // 2 if relations is None else relations
    skills = min(9, _SKILLS_EACH * resources) if skills is None else skills
    most = min(limits.RELATIONS, tasks * (tasks - 1) // 2)
    limits.require("relations", relations, 0, most, whole=True)
    limits.require("skills", skills, 1, min(limits.SKILLS, _SKILLS_EACH * resources), whole=True)
    limits.require("seed", seed, 0, limits.SEED, whole=True)
    name = f"gen_{tasks}_{resources}_{relations}_{skills}"
    source = random.Random(f"{name} {seed}")

    def below(count: int) -> int:
        return int(source.random() * count)  # the one stream that Python promises to keep

    staff = []
    for index in range(resources):
        held = set(range(index, skills, resources))  # so that someone has each skill
        while len(held) < min(_SKILLS_EACH, skills):
            held.add(below(skills))
        levels = {f"Q{skill}": below(3) for skill in sorted(held)}
        staff.append(Resource(str(index + 1), Decimal(100 + below(901)) / 10, levels))
    highest = dict(sorted(pair for resource in staff for pair in resource.skills.items()))
    before: list[set[int]] = [set() for _ in range(tasks)]
    while relations:
        first, second = sorted((below(tasks), below(tasks)))
        if first != second and first not in before[second]:
            before[second].add(first)
            relations -= 1
    work = []
    for index in range(tasks):
        skill = f"Q{below(skills)}"
        needs = {skill: below(highest[skill] + 1)}
        links = [str(other + 1) for other in sorted(before[index])]
        work.append(Task(str(index + 1), 8 + below(33), needs, links))
    if chosen := checked_rules(rules):
        span = sum(int(task.hours) for task in work) // resources + 1
        more = RandomRules(chosen, below, span)
        work, staff = [more.task(task, staff) for task in work], list(map(more.resource, staff))
    return Project(work, staff, name)
