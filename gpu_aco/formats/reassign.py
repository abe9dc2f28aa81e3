"""Frees a project's assigned people, where skills or groups say who else can do their work."""

from collections import Counter
from dataclasses import replace

from gpu_aco.model.errors import listing, notify
from gpu_aco.model.rows import Resource, Role, Task, people_in
from gpu_aco.model.spelling import Spellings


def freed(tasks: list[Task], resources: list[Resource]) -> list[Task]:
    """A task that names its skills keeps just those. Any other gets a seat for each of its people,
    which needs all the skills (or the group) that they have. Someone with none stays assigned,
    and so does someone who has a share in it.
    """
    people = {name: each for each in resources for name in (each.id, *people_in(each))}
    person_id, kept, shared = Spellings(people), set[str](), set[str]()

    def free(task: Task) -> Task:
        assigned = [person_id(name) for name in task.assigned]
        if not assigned or not people.keys() >= set(assigned):
            return task
        sharers = {person_id(name) for name in task.shares}
        shared.update(sharers)
        if task.skills or task.team:
            return replace(task, assigned=[name for name in assigned if name in sharers])
        seats = Counter(tuple(people[name].skills.items()) for name in assigned)
        seats[()] += max(task.people - len(assigned), 0)
        kept.update(name for name in assigned if not people[name].skills)
        staying = [name for name in assigned if name in sharers or not people[name].skills]
        team = [Role(dict(skills), count) for skills, count in seats.items()]
        return replace(task, people=1, team=team, assigned=staying)

    tasks = list(map(free, tasks))
    if kept:
        notify(
            "nothing says who else could do their work, so these stay assigned: "
            f"{listing(sorted(kept))}"
        )
    if shared:
        notify(f"these stay assigned where they have a share: {listing(sorted(shared))}")
    return tasks
