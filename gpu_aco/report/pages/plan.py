"""The page of one plan, for the people who will carry it out."""

from html import escape

from gpu_aco.model.errors import money
from gpu_aco.model.hours import WHOLE, hours_of, hours_text, minutes_of
from gpu_aco.model.rows import label_of, links_of
from gpu_aco.project.project import expansion_of
from gpu_aco.report import wording
from gpu_aco.report.pages.chart import LEFT, ROW, Chart, room_for, text
from gpu_aco.report.pages.page import page
from gpu_aco.report.tables.text import html
from gpu_aco.schedule.bars import Bar, bars_of, names_of_people, seats_of
from gpu_aco.schedule.schedule import Schedule
from gpu_aco.solver.solution import Solution
from gpu_aco.study.statistics.table import HOURS, Table

_DIAMOND, _TRIANGLE = "m0 -6l6 6l-6 6l-6 -6z", "m0 -1l-5 -8h10z"
_SECOND_COLUMN, _INDENT, _MARGIN = 255, 12, 6
_MOST_LINKS = 5_000  # beyond that, only the critical chain's are drawn
_HATCH = """<svg width="0" height="0" class="defs"><pattern id="hatch" width="5" height="5"
patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M1 0v5" stroke="#555"/>
</pattern></svg>"""
_TASK_KEY = """<p class="note key"><i class="work"></i>task <i class="critical"></i>critical chain
<i class="wait"></i>wait <i class="phase"></i>phase &nbsp;◆ milestone &nbsp;<span
class="late">▼</span> due &nbsp;<span class="late">red</span>: late. Point at a bar for
details.</p>"""
_PERSON_KEY = """<p class="note">Hatched: away. Load is a person's hours of work, as a share of the
hours that they are there.</p>"""


def plan_page(schedule: Schedule, solution: Solution | None = None) -> str:
    plan, project = _Plan(schedule), schedule.project
    verdict = wording.quality(solution) if solution else wording.ignored(project)
    sections = {
        "How good it is": "".join(f"<p>{escape(line)}</p>" for line in verdict),
        "Late tasks": html(plan.late_table()) if schedule.lateness else "",
        "By task": _TASK_KEY + plan.by_task(),
        "By person": _HATCH + _PERSON_KEY + plan.by_person() if project.resources else "",
        "All tasks": html(plan.task_table()),
    }
    return page(project.name, plan.facts(), sections)


class _Plan:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._expansion = schedule, expansion_of(schedule.project)
        self._bars, self._people = bars_of(schedule), names_of_people(schedule.project)
        self._chain, self._end = set(schedule.critical_chain()), minutes_of(schedule.duration)
        self._dates = self._expansion.dates
        self._dated = schedule.project.calendar.start is not None
        self._problem = self._expansion.general_problem.in_minutes

    def facts(self) -> dict[str, str]:
        schedule, facts = self._schedule, {}
        if self._dated:
            facts["starts"], facts["ends"] = map(wording.day, self._dates.span(0, self._end))
        facts["hours"] = hours_text(schedule.duration)
        facts["working days"] = f"{self._end / self._dates.day_minutes:.1f}"
        if self._expansion.priced:
            facts["cost"] = money(schedule.cost)
        if "due dates" in self._expansion.features:
            facts["late tasks"] = f"{len(schedule.late):,}"
        return facts

    def by_task(self) -> str:
        dues = [bar.due for bar in self._bars if bar.due is not None and bar.due <= 1.2 * self._end]
        chart = Chart(self._dates, end := max([self._end, *dues]), len(self._bars))
        self._add_links(chart)
        for row, bar in enumerate(self._bars):
            left, y = _MARGIN + _INDENT * min(bar.depth, 8), chart.y(row)
            kind = "summary" if bar.is_summary else "late" if bar.late else ""
            chart.add(text(left, y, bar.name, _SECOND_COLUMN - left, kind), row)
            note = "done" if bar.task.done == 1 else self._team(bar)
            chart.add(text(_SECOND_COLUMN, y, note, LEFT - _SECOND_COLUMN - _MARGIN, "axis"), row)
            if bar.is_summary and bar.finish:
                chart.box(row, bar.start, bar.finish, "phase", self._tip(bar), height=6)
            elif bar.is_planned:
                self._add_bar(chart, row, bar)
            if bar.due is not None and bar.due <= end:
                chart.mark(row, bar.due, "due", _TRIANGLE, f"due {self._ending(bar.due)}")
        return chart.html("tasks")

    def _add_bar(self, chart: Chart, row: int, bar: Bar, lane: int = 0, lanes: int = 1) -> None:
        kind = "critical" if bar.task.id in self._chain else "work" if bar.team else "wait"
        if bar.minutes:
            chart.box(
                row,
                bar.start,
                bar.finish,
                kind + " overdue" * bool(bar.late),
                self._tip(bar),
                lane=lane,
                lanes=lanes,
            )
        else:
            chart.mark(row, bar.start, "milestone", _DIAMOND, self._tip(bar))

    def _add_links(self, chart: Chart) -> None:
        row_of = {bar.task.id: row for row, bar in enumerate(self._bars)}
        links = [(row, link) for row, bar in enumerate(self._bars) for link in links_of(bar.task)]
        for row, link in links:
            before, after = self._bars[source := row_of[link.task]], self._bars[row]
            critical = {before.task.id, after.task.id} <= self._chain
            if 1 in (before.task.done, after.task.done) or (
                len(links) > _MOST_LINKS and not critical
            ):
                continue
            begin, end = (
                chart.x(bar.finish if side == "F" else bar.start)
                for bar, side in zip((before, after), link.type, strict=True)
            )
            down = 1 if row > source else -1
            edge = chart.y(row) - down * (ROW / 2 - 3)
            arrow = f"m-2.5 {-4 * down}l2.5 {4 * down}l2.5 {-4 * down}"
            path = f"M{begin:.1f} {chart.y(source)}H{end:.1f}V{edge}{arrow}"
            chart.add(f'<path class="link" d="{path}"/>', source, row)

    def by_person(self) -> str:
        chart, worked = Chart(self._dates, self._end, len(self._people)), [0] * len(self._people)
        for person, bar, percent, lane, lanes in seats_of(self._bars):
            if not bar.minutes:
                continue
            worked[person] += round(bar.minutes * percent / WHOLE)
            self._add_bar(chart, person, bar, lane, lanes)
            left, right = chart.x(bar.start), chart.x(bar.finish)
            if lanes == 1 and right - left > min(room_for(bar.name), room_for("a word")):
                label = text(left + 3, chart.y(person), bar.name, right - left - 3, "inside")
                chart.add(label, person)
        for person, name in enumerate(self._people):
            who, y = self._problem.availability[person], chart.y(person)
            for begin, end in who.away if who else ():
                if begin < self._end:
                    chart.box(person, begin, end, "away", f"away, {self._span(begin, end)}", ROW)
            there = self._problem.axis.present(who, self._end)
            share = worked[person] / (there or 1)
            load = f"{hours_text(hours_of(worked[person]))} h, load {share:.0%}"
            part_time = " (part-time)" * bool(who and self._problem.axis.is_part_time(who))
            chart.add(text(_MARGIN, y, name + part_time, _SECOND_COLUMN - _MARGIN), person)
            chart.add(text(_SECOND_COLUMN, y, load, LEFT - _SECOND_COLUMN, "axis"), person)
        return chart.html("people")

    def late_table(self) -> Table:
        rows = [
            (
                label_of(bar.task),
                self._team(bar),
                self._ending(bar.finish - bar.late),
                self._ending(bar.finish),
                hours_of(bar.late),
            )
            for bar in self._bars
            if bar.late
        ]
        columns = {"task": "", "people": "", "due": "s", "ends": "s", "working hours late": HOURS}
        return Table("late", "", columns, rows)

    def task_table(self) -> Table:
        bars = sorted((bar for bar in self._bars if bar.is_planned), key=lambda bar: bar.start)
        columns = {"task": "", "people": "", "when": "s", "hours": HOURS}
        rows = [
            (label_of(b.task), self._team(b), self._span(b.start, b.finish), hours_of(b.minutes))
            for b in bars
        ]
        if not self._expansion.priced:
            return Table("tasks", "", columns, list(rows))
        costs = (money(bar.cost) for bar in bars)
        return Table(
            "tasks",
            "",
            columns | {"cost": "s"},
            [(*row, cost) for row, cost in zip(rows, costs, strict=True)],
        )

    def _team(self, bar: Bar) -> str:
        return ", ".join(bar.people(self._people))

    def _span(self, start: int, finish: int) -> str:
        if not self._dated:
            return f"hours {hours_text(hours_of(start))} to {hours_text(hours_of(finish))}"
        return " to ".join(map(wording.day, dict.fromkeys(self._dates.span(start, finish))))

    def _ending(self, minute: int) -> str:
        if self._dated:
            return wording.day(self._dates.date_of(minute, ending=True))
        return f"hour {hours_text(hours_of(minute))}"

    def _tip(self, bar: Bar) -> str:
        lines = [
            label_of(bar.task),
            self._team(bar),
            self._span(bar.start, bar.finish),
            f"{hours_text(hours_of(bar.minutes))} hours of work" * bool(bar.minutes),
            f"{hours_text(hours_of(bar.late))} hours late" * bool(bar.late),
            "on the critical chain" * (bar.task.id in self._chain),
        ]
        return "\n".join(filter(None, lines))
