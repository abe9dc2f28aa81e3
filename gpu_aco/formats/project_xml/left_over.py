"""Finds the elements of a Project file that no reader took, and that could bear on a plan."""

import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from functools import cache

from gpu_aco.formats.project_xml.nodes import Node

# Labels, settings of Project's own window, and figures that follow from what is read.
_ANYWHERE = (
    "UID GUID ID Name IsNull Notes Hyperlink* ExtendedAttribute* OutlineCode* Baseline* Creat*Date "
    "*Format *Variance Start Finish Stop Resume Work RegularWork Actual* Remaining* Cost "
    "Percent*Complete ACWP BCW? CV SV VAC Over[Aa]llocated PeakUnits Milestone Summary "
    "TimephasedData AssnOwner* EarnedValueMethod Enterprise*"
)
_INERT = {
    "Project": (
        "SaveVersion BuildNumber Title Subject Category Company Manager Author Revision LastSaved "
        "StartDate FinishDate FYStartDate CriticalSlackLimit Currency* Default* MinutesPer* "
        "DaysPerMonth EditableActualCosts HonorConstraints InsertedProjectsLikeSummary "
        "MultipleCriticalPaths NewTask* SplitsInProgressTasks Spread* TaskUpdatesResource "
        "FiscalYearStart WeekStartDay Move* Auto* CurrentDate MicrosoftProjectServerURL "
        "ProjectExternallyEdited ExtendedCreationDate RemoveFileProperties AdminProject "
        "UpdateManually* KeepTaskOn* WBSMasks Views Filters Groups Tables Maps Reports Drawings "
        "DataLinks VBAProjects Agile* Sprint* Board*"
    ),
    "Task": (
        "Type Contact WBS* OutlineNumber ResumeValid EffortDriven Recurring Estimated Critical "
        "DisplayAsSummary IsSubprojectReadOnly Early* Late* *Slack FixedCostAccrual Duration "
        "LevelAssignments LevelingCanSplit PreLeveled* HideBar Rollup PhysicalPercentComplete "
        "IsPublished StatusManager Commitment* Manual* *Text ExternalTaskProject SubprojectName "
        "ConstraintDate Board* Sprint* ShowOnBoard"
    ),
    "Resource": (
        "Initials Phonetics NTAccount MaterialLabel Code WorkGroup EmailAddress CanLevel AccrueAt "
        "Overtime* IsGeneric IsEnterprise BookingType ActiveDirectoryGUID CostCenter Available*"
    ),
    "Assignment": (
        "RateScale Confirmed HasFixedRateUnits FixedMaterial LinkedFields ResponsePending "
        "UpdateNeeded BookingType Budget* f40*"
    ),
    "PredecessorLink": "CrossProjectName",
}
_DEFAULT = re.compile(r"(?i)|-?0*\.?0*|false|PT0H0M0S|NA")
_USUAL_PRIORITY = "500"


def left_over(nodes: Iterable[Node]) -> Iterator[tuple[str, str]]:
    """For each such tag: where it first stands, and what it is, in words."""
    found: dict[tuple[str, str], list[Node]] = {}
    for node in nodes:
        for tag, [child, *_] in node.children.items():
            if not (child.is_taken or _is_inert(node.tag, tag) or _says_nothing(child)):
                found.setdefault((node.tag, tag), []).append(child)
    for (kind, tag), children in found.items():
        count = len(children)
        whose = "the project" if kind == "Project" else f"{count} {kind}" + "s" * (count > 1)
        yield children[0].origin, f"the element {tag} of {whose.lower()}"


@cache
def _is_inert(kind: str, tag: str) -> bool:
    return any(fnmatchcase(tag, each) for each in f"{_ANYWHERE} {_INERT.get(kind, '')}".split())


def _says_nothing(node: Node) -> bool:
    text = node.content.strip()
    is_default = _DEFAULT.fullmatch(text) or (node.tag, text) == ("Priority", _USUAL_PRIORITY)
    return bool(is_default) and not node.children
