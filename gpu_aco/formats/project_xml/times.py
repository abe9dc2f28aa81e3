"""Reads the dates and the progress of a task in a Project file."""

from datetime import date
from decimal import Decimal
from typing import Any

from gpu_aco.formats.project_xml.codes import Constraint
from gpu_aco.formats.project_xml.context import Context
from gpu_aco.formats.project_xml.nodes import Node
from gpu_aco.model.calendar import When
from gpu_aco.model.errors import notify
from gpu_aco.model.hours import hours_of

# Which constraints limit a task from below, which from above, and which name its finish.
_FROM_BELOW = {Constraint.START_NO_EARLIER_THAN, Constraint.FINISH_NO_EARLIER_THAN}
_FROM_ABOVE = {Constraint.START_NO_LATER_THAN, Constraint.FINISH_NO_LATER_THAN}
_PINNED = {Constraint.MUST_START_ON, Constraint.MUST_FINISH_ON}
_ON_FINISH = {
    Constraint.MUST_FINISH_ON,
    Constraint.FINISH_NO_EARLIER_THAN,
    Constraint.FINISH_NO_LATER_THAN,
}


def stated_days(node: Node) -> tuple[date, date | None] | None:
    start, finish = node.moment("Start"), node.moment("Finish")
    return (start.date(), finish.date() if finish else None) if start else None


def limits_of(
    node: Node, id_: str, minutes: int, summary: bool, context: Context
) -> dict[str, When]:
    """Limits from above become due dates, which may be missed."""
    kind, starts, finishes = node.whole("ConstraintType"), [], []
    if kind == Constraint.AS_LATE_AS_POSSIBLE:
        context.ignored.add(node.origin, f"that task {id_} is to be as late as possible")
    elif moment := node.moment("ConstraintDate"):
        start = context.minute(moment) - minutes * (kind in _ON_FINISH)
        starts += [(start, moment)] * (kind in _FROM_BELOW | _PINNED)
        finishes += [start + minutes] * (kind in _FROM_ABOVE | _PINNED)
    if is_external := node.whole("ExternalTask"):
        notify(f"{node.origin}: task {id_} is external, so it keeps the dates of its own project")
    if (node.whole("Manual") or is_external) and not summary and (moment := node.moment("Start")):
        starts.append((context.minute(moment), moment))
    is_going = node.minutes("ActualDuration") and not (summary or node.moment("ActualFinish"))
    if (
        is_going
        and (moment := node.moment("Resume"))
        and context.minute(moment) > context.dates.status
    ):
        starts.append((context.minute(moment), moment))
    if moment := node.moment("Deadline"):
        finishes.append(context.minute(moment))
    limits = {"due": context.when(min(finishes), ending=True)} if finishes else {}
    if starts and (latest := max(starts))[0] > 0:
        # A date would put a milestone of the evening on the next morning.
        is_evening = not minutes and context.dates.date_of(latest[0]) > latest[1].date()
        limits["not_before"] = hours_of(latest[0]) if is_evening else context.when(latest[0])
    return limits


def progress_of(node: Node, minutes: int, pace: Decimal, context: Context) -> dict[str, Any]:
    """`pace` is the part of the task's duration in which its team works."""
    spent, left = node.minutes("ActualDuration"), node.minutes("RemainingDuration")
    done = spent / minutes if 0 < spent < minutes else float(node.number("PercentComplete") / 100)
    started = context.actual(node.moment("ActualStart"))
    finished = context.actual(node.moment("ActualFinish"), ending=True)
    if node.moment("ActualStart") == node.moment("ActualFinish"):  # an evening is no next morning
        started = None
    says_more = left and finished is None and abs(left - minutes * (1 - done)) >= 1
    return {
        "done": done,
        "started": started,
        "finished": finished,
        "remaining": hours_of(max(round(left * pace), 1)) if says_more else None,
    }
