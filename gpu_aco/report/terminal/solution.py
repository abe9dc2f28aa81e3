"""What `solve` prints."""

from typing import Any

from gpu_aco.formats.json_file import schedule_record
from gpu_aco.model.errors import money
from gpu_aco.model.rows import label_of
from gpu_aco.model.schedule import HOURS_PER_DAY
from gpu_aco.report.terminal.console import Column, percent, say, show_table
from gpu_aco.solver.single import Solution


def record(solution: Solution) -> dict[str, Any]:
    keys = "duration cost lower_bound optimal minimised value bound gap backend interrupted"
    return {key: getattr(solution, key) for key in keys.split()} | schedule_record(
        solution.schedule
    )


def show(solution: Solution) -> None:
    project, rows = solution.schedule.project, list(solution.schedule)
    tasks, staff = (
        {row.id: label_of(row) for row in group} for group in (project.tasks, project.resources)
    )
    show_table(
        [
            Column("task", [tasks[row.task] for row in rows], text=True),
            Column("resource", [staff[row.resource] for row in rows], text=True),
            Column("start", [str(row.start) for row in rows]),
            Column("finish", [str(row.finish) for row in rows]),
        ]
    )
    hours, cost = solution.duration, money(solution.cost)
    say(f"\n{project.name}: {hours} hours ({hours / HOURS_PER_DAY:.1f} days), cost {cost}")
    bound = {
        "duration": f"duration: {solution.bound:.0f} hours",
        "cost": f"cost: {money(solution.bound)}",
        "weighted": f"the objective ({solution.value:.6f}): {solution.bound:.6f}",
    }[solution.minimised]
    status = "0%, proven" if solution.optimal else f"{percent(solution.gap)}, not proven"
    say(f"Lower bound on {bound}. Gap: {status} optimal.")
    ending = " before Ctrl-C" * solution.interrupted
    say(f"Found on the {solution.backend} backend{ending}, and verified.")
