"""The headings that people and planning tools give to each column."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from gpu_aco.formats.words import key_of, translations

_BRACKETED = re.compile(r"\s*[(\[][^)\]]*[)\]]\s*$")


@dataclass(frozen=True)
class Layout:
    """The headings that each column may have, the likeliest first, without spaces or case."""

    kind: str
    sheets: str  # the names that its sheet may have in a workbook
    headings: Mapping[str, str]
    required: Sequence[Sequence[str]]  # it needs a column of each of these
    repeated: Sequence[str] = ()  # columns that may stand several times
    inert: str = ""  # headings that say nothing of a schedule, and are carried along in silence
    own: Mapping[str, str] = field(default_factory=dict)  # the user's own heading for some columns

    @cached_property
    def keys(self) -> frozenset[str]:
        """Those of all the headings that it knows."""
        return frozenset(" ".join(self.headings.values()).split())


@lru_cache(2**12)  # the same cells are tried under each layout
def keys_of(heading: str) -> tuple[str, str]:
    """As it stands, and without a unit or a remark in brackets, or "in days" and the like."""
    bare = re.sub(r"(?i)[ _,]in[ _](minutes|hours|days|weeks)$", "", _BRACKETED.sub("", heading))
    return key_of(heading), key_of(bare)


def _in_all_languages(layout: Layout) -> Layout:
    def joined(english: str, table: str, ours: str) -> str:
        return " ".join([english, *translations(table, ours)])

    return replace(
        layout,
        sheets=joined(layout.sheets, "sheets", layout.kind),
        headings={name: joined(own, layout.kind, name) for name, own in layout.headings.items()},
        inert=joined(layout.inert, layout.kind, "inert"),
    )


_REMARKS = "notes note comments comment description remarks details url link weblink colour color "
_TASKS = Layout(
    "tasks",
    "tasks task tasktable plan tasklist activities projectplan issues",
    {
        "id": (
            "id taskid issuekey key # no nr number taskno tasknumber activityid taskcode code ref "
            "row rownumber rowid"
        ),
        "uid": "uid uniqueid",
        "wbs": "wbs wbsid wbsno wbscode wbsnumber outlinenumber",
        "name": (
            "name taskname task title summary activity activityname nametitle tasktitle item "
            "workitem primary primarycolumn"
        ),
        "hours": (
            "hours durationhours durationh durationinhours estimatedhours esthours hoursestimated "
            "plannedhours hrs"
        ),
        "duration": (
            "duration durationdays durationd durationweeks durationminutes days workingdays "
            "workdays weeks minutes estimatedduration plannedduration originalduration "
            "estimateddays estdays length"
        ),
        "work": (
            "work effort originalestimate estimate estimatedtime timeestimate estimatedeffort "
            "efforthours workhours manhours personhours mandays persondays time"
        ),
        "hours_by": "hoursbyperson hoursby durationbyperson",
        "skills": (
            "skills skill requiredskills requiredskill skillsrequired skillrequired skillsneeded "
            "skillneeded role requiredrole trade discipline"
        ),
        "level": "level skilllevel requiredlevel",
        "team": "team crew roles",
        "people": "people persons headcount crewsize teamsize numberofpeople peopleneeded workers",
        "assigned": (
            "assigned assignedto assignee assignees owner owners resourcenames resources resource "
            "resourcename responsible who person taskowner lead resourcelist"
        ),
        "predecessors": (
            "predecessors predecessor predecessorids dependson after dependencies dependency "
            "blockedby blockedbydependencies inwardissuelinkblocks prerequisites prerequisite "
            "follows depends preds"
        ),
        "successors": (
            "successors successor blocks blocking blockingdependencies outwardissuelinkblocks"
        ),
        "not_before": (
            "notbefore earlieststart earlieststartdate startnoearlierthan noearlierthan "
            "availablefrom releasedate"
        ),
        "due": "due duedate deadline dueby duebydate dueon finishby finishnolaterthan",
        "constraint": "constrainttype constraint primaryconstraint",
        "constraint_date": "constraintdate primaryconstraintdate",
        "done": (
            "done percentcomplete percentdone complete completion progress percentcompleted "
            "percentworkcomplete completed percent activitypercentcomplete"
        ),
        "status": "status state activitystatus",
        "started": "started actualstart actualstartdate startedon startedat actualbegin",
        "finished": (
            "finished actualfinish actualfinishdate actualend actualenddate finishedon completedat "
            "resolved completedon completiondate datecompleted"
        ),
        "remaining": "remaining remainingduration remaininghours remainingdays hoursleft daysleft",
        "remaining_work": "remainingwork remainingestimate remainingeffort",
        "status_date": "statusdate datadate asof asofdate",
        "parent": "parent parenttask parentid parentkey",
        "other_id": "issueid",
        "outline": "outlinelevel indent indentlevel hierarchy hierarchylevel",
        "start": "start startdate begindate begin plannedstart starts startson scheduledstart",
        "finish": (
            "finish finishdate enddate end plannedfinish plannedend ends endson scheduledfinish"
        ),
        "active": "active",
    },
    [("id", "name", "wbs", "uid"), ("hours", "duration", "work", "start")],
    repeated=("predecessors", "successors"),
    inert=_REMARKS
    + (
        "taskmode created createdat updated lastmodified modified reporter creator labels tags "
        "projects projectkey projectname sectioncolumn section phase category issuetype type "
        "assigneeemail assigneeid reporterid cost taskcolor coordinator indicators milestone "
        "parentsummary resolution statuscategory"
    ),
)
_RESOURCES = Layout(
    "resources",
    "resources resource resourcetable team people staff rsrc",
    {
        "id": "id resourceid resource person resourcename name employee member teammember who",
        "name": "name resourcename resource person employee",
        "salary": (
            "salary rate hourlyrate hourlysalary salaryperhour costperhour standardrate stdrate "
            "rateperhour ratehr rateh costhr costh hourlycost payrate wage dayrate dailyrate "
            "rateperday costperday"
        ),
        "skills": "skills skill role roles trade discipline defaultrole",
        "level": "level skilllevel",
        "group": "group",
        "count": "count headcount quantity people number",
        "away": (
            "away daysoff holiday holidays vacation vacations leave timeoff absence absences "
            "absent unavailable pto outofoffice sick"
        ),
        "days": "days workingdays workdays weekdays",
        "hours_a_day": "hoursaday hoursperday hoursday dailyhours",
        "availability": (
            "availability maxunits max fte capacity percentavailable allocation parttime"
        ),
        "efficiency": "efficiency productivity",
        "type": "type",
    },
    [("id",)],
    repeated=("away",),
    inert=_REMARKS
    + "initials email emailaddress phone materiallabel code accrueat totalcost totalload",
)
TASKS, RESOURCES = _in_all_languages(_TASKS), _in_all_languages(_RESOURCES)
SCHEDULE = Layout(
    "schedule's rows",
    "schedule",
    {
        "task": "task taskid",
        "resource": "resource resourceid person",
        "start": "start starthour",
        "finish": "finish finishhour end",
        "share": "share",
        "starts_on": "startson",
        "ends_on": "endson",
        "task name": "taskname",
        "uid": "uid",
        "resource name": "resourcename",
    },
    [("task",), ("resource",), ("start",)],
    inert=_REMARKS,
)
CALENDAR = Layout(
    "calendar's settings",
    "calendar",
    {
        "start": "start startdate",
        "days": "days workingdays weekdays",
        "hours_a_day": "hoursaday hoursperday",
        "holidays": "holidays holiday",
        "status": "status statusdate datadate",
    },
    [("start", "days", "hours_a_day", "holidays", "status")],
    inert=_REMARKS + "name",
)
ASSIGNMENTS = Layout(
    "assignments",
    "assignmenttable assignments taskrsrc allocations",
    {
        "task": "taskid activityid taskname task activityname activity",
        "resource": "resourcename resource resourceid person assignee owner",
        "units": "units share allocation",
    },
    [("task",), ("resource",)],
    inert=_REMARKS + "percentworkcomplete work taskname activityname resourceid",
)
LINKS = Layout(
    "links",
    "links taskpred dependencies predecessors relationships relations precedences",
    {
        "predecessor": "predecessor predecessorid predecessors predtaskid dependson from source",
        "successor": "successor successorid taskid task activityid id to target",
        "type": "type relationshiptype predtype linktype",
        "lag": "lag laghrcnt",
    },
    [("predecessor",), ("successor",)],
    inert=_REMARKS,
)
OVERVIEW = Layout(
    "overview",
    "overview",
    {"task": "id", "starts_on": "starts", "ends_on": "ends"},
    [("task",), ("starts_on",)],
)
