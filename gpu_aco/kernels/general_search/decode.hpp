// The serial scheme: each task in turn goes to the earliest gap in which a team is free.
//
// Backward, time runs from the project's end, and calendars and due dates are left out.
#pragma once
#include "seating.hpp"
#include "timeline.hpp"

namespace {  // see ACO_FN

// What links and limits ask of a task, given the tasks before it.
struct Earliest {
  int start, finish;
  int event;  // the one that holds back its start, or -1
};

ACO_FN Earliest earliest_of(const TeamAnnealer& a, int task, int backward) {
  const GeneralProblem& p = a.problem;
  Earliest e = {0, 0, -1};
  if (!backward) e = {larger(p.release[task], a.hold[task]), p.finish_floor[task], -1};
  const int* first = p.first_link + backward * p.tasks + task;
  for (int at = first[0], end = first[1]; at < end; at++) {
    const TimeLink link = p.link[at];
    if (link.event < 0) {
      e.finish = larger(e.finish, a.time[~link.event] + link.lag);
    } else {
      const int time = a.time[link.event] + link.lag;
      e.event = time > e.start ? link.event : e.event;
      e.start = larger(time, e.start);
    }
  }
  return e;
}

template <int W>
struct Placement {
  int start, finish, period;
  People<W> team;
};

// Tries to find a team at `at.start`, with those in `out` busy. If there is none, lowers `wake` to
// the next time at which someone's calendar could change that.
template <int W>
ACO_FN bool staff_by_calendar(const TeamAnnealer& a, const Timeline<W>& line, int task,
                              People<W> out, Placement<W>& at, int& wake) {
  const GeneralProblem& p = a.problem;
  const int hours = p.hours[task], reach = a.reach[task], start = at.start;
  const bool has_choice = reach > seats_of(p, task);
  const auto can_come = [&](int person) {
    if (out.has(person)) return false;
    if (!holds(p.limited, person)) return true;
    int from = next_stretch(p, person, start).begin;
    if (from == start && has_choice) {  // not someone who is about to leave for long
      const Absence away = next_absence(p, person, start);
      if (away.begin < start + hours && away.end - away.begin > hours) from = away.end;
    }
    if (from > start) wake = smaller(wake, from);
    return from == start;
  };
  while (true) {
    Seating<W> seating(a, task);
    fill_seats(a, task, reach, seating, can_come);
    if (seating.missing) return false;
    if (p.required[task] >= 0 && seating.team.others_in(set_at(p, p.required[task]))) return false;
    at.team = seating.team;
    at.finish = finish_of(p, at.team, start, hours);
    if (at.finish == start + hours) return true;
    // Its pauses make it longer, so someone may be needed elsewhere before it ends.
    People<W> busy(p.words);
    for (int i = at.period; line.period[i].begin < at.finish; i = line.period[i].next)
      busy.add_all(line.busy(i));
    if (!busy.meets(at.team.word)) return true;
    busy.each_in(at.team.word, [&](int person) { out.add(person); });
  }
}

// Moves `at` on from its start to the first time with a team.
template <int W>
ACO_FN void find_gap(const TeamAnnealer& a, const Timeline<W>& line, int task, bool by_calendar,
                     Placement<W>& at) {
  const GeneralProblem& p = a.problem;
  const Demand *const demand = p.demand + p.first_demand[task], *const everyone =
                                                                    p.demand +
                                                                    p.first_demand[task + 1] - 1;
  const Word* const eligible = set_at(p, everyone->set);
  const int hours = p.hours[task], seats = everyone->people, reach = a.reach[task];
  People<W> excluded(p.words);
  for (int i = reach, end = eligible_for(p, task); i < end; i++)
    excluded.add(a.preference[p.first_edge[task] + i]);
  for (int last = at.period;;) {
    while (line.end_of(last) < at.start + hours) last = line.period[last].next;
    // From the end of the window back, so that a crowded period lets us jump past it.
    People<W> out = excluded;
    int blocked = last;
    for (;; blocked = line.period[blocked].previous) {
      out.add_all(line.busy(blocked));
      if (blocked == at.period || out.others_in(eligible) < seats) break;
    }
    bool enough = out.others_in(eligible) >= seats;
    for (const Demand* d = demand; enough && d < everyone; d++)
      enough = out.others_in(set_at(p, d->set)) >= d->people;
    if (p.required[task] >= 0) enough &= !out.meets(set_at(p, p.required[task]));
    int wake = line.end_of(blocked);
    if (enough && by_calendar) {
      if (staff_by_calendar(a, line, task, out, at, wake)) return;
    } else if (enough) {
      Seating<W> seating(a, task);
      fill_seats(a, task, reach, seating, [&](int person) { return !out.has(person); });
      at.team = seating.team;
      at.finish = at.start + hours;
      if (!seating.missing) return;
    }
    at.start = wake;
    at.period = wake == line.end_of(blocked) ? line.period[blocked].next : blocked;
    if (line.period[last].begin < line.period[at.period].begin) last = at.period;
  }
}

// Tasks start no earlier than the earliest of a block of tasks before them. In a large project that
// keeps the search for a gap short, and the whole decode linear.
struct Lookback {
  int floor = 0, earliest = FOREVER, left;

  ACO_METHOD void pass(int start, int block) {
    earliest = smaller(earliest, start);
    if (--left) return;
    floor = earliest;
    earliest = FOREVER;
    left = block;
  }
};

// Names the people of each task.
template <int W>
struct NamedPeople {
  static constexpr bool NAMES = true;
  static constexpr int WORDS = W;

  // Returns the duration. It gives up, and returns more than `most`, once that is certain.
  ACO_FN int decode(TeamAnnealer& a, const int* order, int backward, int most) {
    const GeneralProblem& p = a.problem;
    const int* const tail = p.tail + backward * p.tasks;
    Timeline<W> line(a);
    Lookback lookback = {0, FOREVER, p.lookback};
    int duration = 0, near = 0;
    for (int position = 0; position < p.tasks; position++) {
      const int task = order[position], hours = p.hours[task];
      const Earliest e = earliest_of(a, task, backward);
      Placement<W> at = {larger(e.start, e.finish - hours), 0, near, People<W>(p.words)};
      if (e.event >= 0) at.period = a.period_of[e.event];
      int finish_period = at.period;
      if (hours && seats_of(p, task)) {
        const Word* eligible = set_at(p, p.demand[p.first_demand[task + 1] - 1].set);
        People<W> limited(p.words);
        limited.add_all(p.limited);
        const bool by_calendar = !backward && limited.meets(eligible);
        if (by_calendar && e.finish > e.start + hours && a.reach[task] == seats_of(p, task))
          at.start = first_to_end_after(p, preferred_team(a, task), e.start, hours, e.finish);
        if (at.start < lookback.floor) at.start = lookback.floor, at.period = near;
        at.period = line.find(at.start, at.period);
        find_gap(a, line, task, by_calendar, at);
        near = at.period = line.split(at.period, at.start);
        finish_period = line.occupy(at.team, at.period, at.finish);
        lookback.pass(at.start, p.lookback);
      } else {
        at.finish = at.start + hours;
        if (seats_of(p, task)) at.team = preferred_team(a, task);
      }
      at.team.store(a.team + Long(task) * p.words);
      a.time[2 * task] = at.start, a.time[2 * task + 1] = at.finish;
      a.period_of[2 * task] = at.period, a.period_of[2 * task + 1] = finish_period;
      duration = larger(duration, larger(at.finish, at.start + tail[task]));
      if (duration > most) break;
    }
    return duration;
  }

  ACO_FN People<W> preferred_team(const TeamAnnealer& a, int task) {
    Seating<W> seating(a, task);
    fill_seats(a, task, a.reach[task], seating, [](int) { return true; });
    return seating.team;
  }
};

// Counts the people of each pool at each tick, all pools in one word.
struct CountedPeople {
  static constexpr bool NAMES = false;
  static constexpr int WORDS = MOST_WORDS;

  ACO_FN int decode(TeamAnnealer& a, const int* order, int backward, int most) {
    const GeneralProblem& p = a.problem;
    const Pools pools = a.search.pools;
    const int* const tail = p.tail + backward * p.tasks;
    Word* const used = a.busy;
    int duration = 0, reached = 0;
    for (int position = 0; position < p.tasks && duration <= most; position++) {
      const int task = order[position], hours = p.hours[task];
      const Earliest e = earliest_of(a, task, backward);
      int start = larger(e.start, e.finish - hours);
      if (const Word usage = pools.usage[task]) {
        const Word room = pools.capacity - usage;
        // From the end of the window back to what is known to be free, and then past any fault.
        for (int tick = start + hours - 1, known = start; tick >= known; tick--) {
          if (((room - used[tick]) & pools.guards) == pools.guards) continue;
          known = start + hours;
          start = tick + 1;
          tick = start + hours;
        }
        for (int tick = start; tick < start + hours; tick++) used[tick] += usage;
        reached = larger(reached, start + hours);
      }
      a.time[2 * task] = start, a.time[2 * task + 1] = start + hours;
      duration = larger(duration, start + tail[task]);
    }
    for (int tick = 0; tick < reached; tick++) used[tick] = 0;
    return duration;
  }
};

}  // namespace
