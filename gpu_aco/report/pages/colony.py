"""The page of a colony, with a frame for each of some iterations."""

import base64
from typing import Any

import numpy as np

from gpu_aco.methods.custom.stepping import Colony
from gpu_aco.methods.settings import Settings, labels, value_of
from gpu_aco.model.arrays import Floats
from gpu_aco.model.rows import label_of
from gpu_aco.problem.objective import Objective
from gpu_aco.project.project import Project, paper_problem_of
from gpu_aco.report.pages.page import page, with_plotly
from gpu_aco.schedule.bars import names_of_people

_MOST_SHOWN_TASKS, _MOST_SHOWN_RESOURCES = 300, 60
_FRAME_GROWTH = 25  # a frame comes a twenty-fifth of the iterations so far after the last
_UNABLE = 255  # in place of a share, which takes the other values of a byte
_CONTENT = """<p><label><b id="caption"></b>
<input id="slider" type="range" min="0" value="0" aria-label="Iteration"></label></p>
<div id="table"></div><p class="note">Each resource's share of a task's pheromone in the first run;
grey where it cannot do the task. Dots mark the best schedule so far.</p><div id="curves"></div>
<p class="note">Entropy is 1 while all capable resources are equally likely, and 0 once the choice
is certain. It is the mean over the tasks that have a choice. The bold line is the first run.</p>"""


def entropy(pheromone: Floats) -> Floats:
    """Each run's Shannon entropy, from 0 to 1, as the mean over the tasks with a choice."""
    choices = np.count_nonzero(pheromone[0], axis=1)
    levels = pheromone[:, choices > 1].astype(float)
    shares = levels / levels.sum(axis=2, keepdims=True)
    nats = -(shares * np.log(np.where(shares > 0, shares, 1))).sum(axis=2)
    return (nats / np.log(choices[choices > 1])).sum(axis=1) / max(levels.shape[1], 1)


def colony_page(colony: Colony, project: Project, settings: Settings) -> str:
    """Steps the colony to its end."""
    method, mode, update, variant = labels(settings)
    frames = [_frame(colony, project, settings)]
    going = True
    while going:
        going = colony.step(1 + frames[-1]["iteration"] // _FRAME_GROWTH)
        frames.append(_frame(colony, project, settings))
    data: dict[str, Any] = {
        "tasks": [label_of(task) for task in project.tasks[:_MOST_SHOWN_TASKS]],
        "resources": names_of_people(project)[:_MOST_SHOWN_RESOURCES],
        "measure": {"duration": "hours", "cost": "cost"}.get(mode, "objective"),
        "unable": _UNABLE,
        "frames": frames,
    }
    facts = {
        "colony": f"{method} {update} {variant}".strip(),
        "mode": mode,
        "runs": f"{len(colony.iterations):,}",
        "iterations at most": f"{frames[-1]['iteration']:,}",
    }
    if (len(data["tasks"]), len(data["resources"])) != paper_problem_of(project).capable.shape:
        facts["tasks × resources are drawn"] = (
            f"the first {len(data['tasks'])} × {len(data['resources'])}"
        )
    return page(project.name, facts, {"Pheromone": _CONTENT}, with_plotly("colony.js", data))


def _frame(colony: Colony, project: Project, settings: Settings) -> dict[str, Any]:
    table, best, problem = colony.pheromone, colony.best, paper_problem_of(project)
    table = table if isinstance(table, np.ndarray) else table.get()
    shares = table[0] / table[0].sum(axis=1, keepdims=True)
    cells = np.where(problem.capable, np.rint(shares * (_UNABLE - 1)), _UNABLE).astype(np.uint8)
    objective = Objective.of(problem, value_of(settings, "weight"))
    measure = labels(settings)[1]
    return {
        "iteration": int(colony.iterations.max()),
        "shares": base64.b64encode(
            cells[:_MOST_SHOWN_TASKS, :_MOST_SHOWN_RESOURCES].tobytes()
        ).decode(),
        "chosen": best[0].assignment[:_MOST_SHOWN_TASKS].tolist() if best else [],
        "entropy": entropy(table).round(4).tolist(),
        "best": [
            getattr(each, measure)
            if measure in ("duration", "cost")
            else float(objective(each.duration, problem.cost(each.assignment)))
            for each in best
        ],
    }
