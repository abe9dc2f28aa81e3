"""Small random projects that mix all the rules, and a plain model of them, hour by hour.

It shares no code with the product's own reading of the rules. A working day has four hours.
"""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations, count, permutations, product

from gpu_aco import Calendar, InputError, Link, Project, Resource, Role, Task

DAY = 4
WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri"]


@cache
def mixed_project(seed, tasks=4, people=3, calendars=True, speeds=False):
    for attempt in count():
        try:
            project = _draw(random.Random(f"{seed} {attempt}"), tasks, people)
            if speeds:
                project = _with_speeds_and_shares(random.Random(seed), project)
        except InputError:  # such as a team that nobody can fill
            continue
        always = [replace(r, away=[], days=None, hours_a_day=None) for r in project.resources]
        return project if calendars else replace(project, resources=always)


def _with_speeds_and_shares(source, project):
    """Every length stays a whole number of hours."""
    staff = [replace(each, efficiency=source.choice([1, 1, 0.5])) for each in project.resources]
    work = []
    for task in project.tasks:
        [role, *_] = task.team or [Role(task.skills, task.people)]
        able = [each.id for each in staff if role.skills.keys() <= each.skills.keys()]
        if role.people and task.hours and source.random() < 0.4:
            task = replace(task, hours_by={source.choice(staff).id: source.choice([2, 2, 4, 6])})
        if role.people and source.random() < 0.5:
            [name, *_] = task.assigned or able
            task = replace(task, assigned=[name], shares={name: source.choice([0.25, 0.5, 0.75])})
        work.append(task)
    return replace(project, tasks=work, resources=staff)


def _draw(source, tasks, people):
    def sometimes(share, value, otherwise=None):
        return value if source.random() < share else otherwise

    def skills():
        return dict.fromkeys(source.sample("ab", source.randint(0, 1)), 0)

    staff = [
        Resource(
            f"p{index}",
            source.choice([1, 2, 5]),
            dict.fromkeys(source.sample("ab", source.randint(1, 2)), 1),
            count=sometimes(0.15, 2, 1),
            away=sometimes(0.3, [(at := source.randrange(6), at + source.randint(1, 4))], []),
            days=sometimes(0.2, source.sample(WEEK[:3], 2) + WEEK[3:]),
            hours_a_day=sometimes(0.2, 2),
        )
        for index in range(people)
    ]
    work = []
    for index in range(tasks):
        links = [
            Link(
                f"t{other}",
                sometimes(0.5, source.choice(["SS", "FF", "SF"]), "FS"),
                sometimes(0.4, source.randint(-2, 3), 0),
            )
            for other in range(index)
            if source.random() < 1.3 / tasks
        ]
        team = source.choice(
            [[Role(skills())]] * 3
            + [[Role(skills(), 2)], [Role(skills()), Role(skills())], [Role({}, 0)]]
        )
        single = [each.id for each in staff if each.count == 1]
        task = Task(
            f"t{index}",
            source.choice([0, 2, 2, 2, 4, 4])
            if (done := sometimes(0.15, 0.5, 0))
            else source.choice([0, 1, 2, 3, 3, 4, 5]),
            predecessors=links,
            team=team,
            assigned=sometimes(0.15, source.sample(single, min(len(single), 1)), []),
            not_before=sometimes(0.2, source.randrange(6)),
            due=sometimes(0.25, source.randint(2, 9)),
            done=done,
        )
        work.append(task)
    return Project(work, staff, "mixed", calendar=Calendar(hours_a_day=DAY))


class Plain:
    def __init__(self, project):
        self.tasks = {task.id: task for task in project.tasks}
        self.people = {
            f"{each.id} {number}" if each.count > 1 else each.id: each
            for each in project.resources
            for number in range(1, each.count + 1)
        }
        self._finish = cache(lambda name, *rest: self.finish(self.tasks[name], *rest))

    def hours(self, task, team):
        people = [self.people[name] for name in team]
        own = [task.hours_by.get(each.id, task.hours / each.efficiency) for each in people]
        return round(max(own, default=task.hours) * (1 - task.done))

    def share(self, task, name):
        return task.shares.get(self.people[name].id, 1)

    def works(self, name, hour):
        person = self.people[name]
        return (
            WEEK[hour // DAY % 5] in (person.days or WEEK)
            and hour % DAY < (person.hours_a_day or DAY)
            and not any(begin <= hour < end for begin, end in person.away)
        )

    def teams(self, task):
        seats = [
            role.skills
            for role in task.team or [Role(task.skills, task.people)]
            for _ in range(role.people)
        ]
        return [
            team
            for team in combinations(sorted(self.people), len(seats))
            if set(task.assigned) <= {self.people[name].id for name in team}
            and any(
                all(
                    seat.keys() <= self.people[name].skills.keys()
                    for name, seat in zip(order, seats, strict=True)
                )
                for order in permutations(team)
            )
        ]

    def finish(self, task, team, start):
        """None if the team cannot start then."""
        left, hour = self.hours(task, team), start
        if left and not all(self.works(name, start) for name in team):
            return None
        while left:
            left -= all(self.works(name, hour) for name in team)
            hour += 1
        return hour

    def fits(self, task, team, start, placed):
        """Its finish, if it can start then beside the placed tasks: (team, start, finish) by ID."""
        finish = self._finish(task.id, team, start)
        if finish is None or start < (task.not_before or 0):
            return None
        times = {name: {"S": own[1], "F": own[2]} for name, own in placed.items()}
        times[task.id] = {"S": start, "F": finish}
        for name in times:
            for link in self.tasks[name].predecessors:
                link = Link(link) if isinstance(link, str) else link
                if (
                    link.task in times
                    and times[name][link.type[1]] < times[link.task][link.type[0]] + link.lag
                ):
                    return None
        for person, hour in product(team, range(start, finish)):
            others = sum(
                self.share(self.tasks[name], person)
                for name, (members, begin, end) in placed.items()
                if name != task.id and person in members and begin <= hour < end
            )
            if others + self.share(task, person) > 1:
                return None
        return finish

    def measures(self, placed):
        """Lateness, duration and cost."""
        rows = [(self.tasks[name], team, finish) for name, (team, _, finish) in placed.items()]
        return (
            sum(max(finish - task.due, 0) for task, _, finish in rows if task.due is not None),
            max(finish for _, _, finish in rows),
            sum(
                self.hours(task, team) * self.share(task, name) * int(self.people[name].salary)
                for task, team, _ in rows
                for name in team
            ),
        )

    def check(self, schedule):
        """It is feasible, and no task could start earlier. Returns its measures."""
        placed = {}
        for task, person, start, finish in schedule:
            team = placed.get(task, [()])[0]
            placed[task] = tuple(sorted(filter(None, [*team, person]))), start, finish
        assert placed.keys() == self.tasks.keys()
        for name, (team, start, finish) in placed.items():
            task = self.tasks[name]
            assert team in self.teams(task)
            assert self.fits(task, team, start, placed) == finish
            assert [
                hour for hour in range(start) if self.fits(task, team, hour, placed) is not None
            ] == []
        return self.measures(placed)

    def frontier(self, horizon):
        """The unbeaten measures of all schedules that end by the horizon: every team, every
        hour.
        """
        found, tasks = set(), list(self.tasks.values())
        options = [
            [
                (team, start, end, self.measures({task.id: (team, start, end)}))
                for team in self.teams(task)
                for start in range(horizon + 1)
                if (end := self.fits(task, team, start, {})) is not None and end <= horizon
            ]
            for task in tasks
        ]

        def joined(one, other):
            return one[0] + other[0], max(one[1], other[1]), one[2] + other[2]

        def no_worse(one, other):
            return one[0] <= other[0] and one[1] <= other[1] and one[2] <= other[2]

        # What the tasks from each on add at the least, even if each had everyone to itself.
        rest = [(0, 0, 0)]
        for own in reversed(options):
            least = [min(each[3][measure] for each in own) for measure in range(3)]
            rest.insert(0, joined(rest[0], least))

        def extend(placed, so_far):
            if (at := len(placed)) == len(tasks):
                found.difference_update([known for known in found if no_worse(so_far, known)])
                return found.add(so_far)
            for team, start, end, own in options[at]:
                at_best = joined(with_it := joined(so_far, own), rest[at + 1])
                if any(no_worse(known, at_best) for known in found):
                    continue
                if self.fits(tasks[at], team, start, placed) is not None:
                    extend(placed | {tasks[at].id: (team, start, end)}, with_it)

        extend({}, (0, 0, 0))
        return sorted(found)
