"""The flexible job shop: each operation of a job takes one of some machines, for their hours."""

from pathlib import Path

from gpu_aco.formats.benchmarks.common import Numbers
from gpu_aco.formats.draft import Draft, Options
from gpu_aco.formats.text import number, read_text
from gpu_aco.model import limits
from gpu_aco.model.errors import refusal
from gpu_aco.model.rows import Resource, Task


def read_project(path: Path, options: Options) -> Draft:
    """Each operation is a task with a skill of its own, which its machines hold."""
    numbered = enumerate(read_text(path, options.encoding).split("\n"), 1)
    (first, header), *lines = [pair for pair in numbered if pair[1].strip()] or [(1, "")]
    words = header.split()
    sizes = Numbers(path, [(first, " ".join(words[:2] + words[3:]))])
    jobs = sizes.take("the number of jobs", limits.TASKS)
    machines = sizes.take("the number of machines", limits.RESOURCES)
    sizes.end("the numbers of jobs, of machines, and of machines an operation")
    for mean in words[2:3]:  # of machines for an operation, which means nothing
        number(mean, "the header's third number", sizes.origin)
    numbers, tasks = Numbers(path, lines or [(first, "")]), list[Task]()
    held: dict[str, dict[str, int]] = {str(machine + 1): {} for machine in range(machines)}
    for _ in range(jobs):
        for step in range(numbers.take("a job's number of operations", limits.SKILLS)):
            name, hours = str(len(tasks) + 1), _hours_by_machine(numbers, machines)
            if not min(hours.values()):  # it takes no time, so only such machines count
                hours = {machine: 0 for machine, own in hours.items() if not own}
            for machine in hours:
                held[machine][name] = 0
            task = Task(
                name,
                min(hours.values()),
                {name: 0},
                [tasks[-1].id] if step else [],
                hours_by={machine: own for machine, own in hours.items() if own},
                origin=numbers.origin,
            )
            tasks.append(task)
    numbers.end(f"the last of the {jobs} jobs")
    return Draft(tasks, [Resource(m, None, own, origin=sizes.origin) for m, own in held.items()])


def _hours_by_machine(numbers: Numbers, machines: int) -> dict[str, int]:
    hours: dict[str, int] = {}
    if not (count := numbers.take("an operation's number of machines", machines)):
        raise refusal(numbers.origin, "an operation has no machine")
    for _ in range(count):
        if not 1 <= (machine := numbers.take("a machine")) <= machines:
            cause = f"machines are numbered from 1 to {machines}, so there is no machine {machine}"
            raise refusal(numbers.origin, cause)
        if str(machine) in hours:
            raise refusal(numbers.origin, f"an operation lists machine {machine} twice")
        hours[str(machine)] = numbers.take("an operation's hours", limits.TASK_HOURS)
    return hours
