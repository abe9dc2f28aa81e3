// Shifts every task of a feasible schedule as far left as it can go with its team, while the other
// tasks stand. problem/left_shift.py is its twin, for machines with no compiler.
#include <algorithm>
#include <new>
#include <vector>

#include "../general_search/ant.hpp"
#include "export.hpp"

namespace {

typedef People<MOST_WORDS> Team;

// The times at which someone becomes busy and free, in turn.
struct BusyTimes {
  std::vector<int> times;

  // The start itself if they are free until the finish; else a time that they cannot start before.
  int free_from(int start, int finish, int hours) const {
    size_t at = std::upper_bound(times.begin(), times.end(), start) - times.begin();
    if (at % 2 == 0 && (at == times.size() || times[at] >= finish)) return start;
    for (at |= 1; at + 1 < times.size() && times[at + 1] - times[at] < hours;) at += 2;
    return times[at];
  }

  void occupy(int start, int finish) {
    const auto at = std::upper_bound(times.begin(), times.end(), start);
    if (at != times.begin() && at[-1] == start)
      at[-1] = finish;
    else
      times.insert(at, {start, finish});
  }
};

struct LeftShift {
  const GeneralProblem& p;
  const short* assignment;
  std::vector<int> time;  // by event: 2 * task for its start, + 1 for its finish
  std::vector<BusyTimes> busy;

  Team team_of(int task) const {
    Team team(p.words);
    for (int seat = p.first_seat[task]; seat < p.first_seat[task + 1]; seat++)
      team.add(assignment[seat]);
    return team;
  }

  Stretch span(const Team& team, int earliest, int hours) const {
    if (!hours || !team.meets(p.limited)) return {earliest, earliest + hours};
    return {common_stretch(p, team, earliest).begin, finish_of(p, team, earliest, hours)};
  }

  Stretch first_span(int task, const Team& team) const {
    int start = p.release[task], finish = p.finish_floor[task];
    for (int at = p.first_link[task]; at < p.first_link[task + 1]; at++) {
      const TimeLink link = p.link[at];
      int& limit = link.event < 0 ? finish : start;
      limit = larger(limit, time[link.event < 0 ? ~link.event : link.event] + link.lag);
    }
    const int hours = p.hours[task];
    if (hours && team.meets(p.limited))
      return span(team, first_to_end_after(p, team, start, hours, finish), hours);
    return span(team, larger(start, finish - hours), hours);
  }

  // Returns whether the task has moved.
  bool place(int task) {
    const Team team = team_of(task);
    const int hours = p.hours[task], was = time[2 * task];
    const short *const first = assignment + p.first_seat[task], *const end =
                                                                    first +
                                                                    (hours ? seats_of(p, task) : 0);
    Stretch at = first_span(task, team);
    for (const short* member = first; at.begin < was && member < end;) {
      const int free = busy[*member].free_from(at.begin, at.end, hours);
      member = free > at.begin ? first : member + 1;
      if (free > at.begin) at = span(team, free, hours);
    }
    if (at.begin < was) time[2 * task] = at.begin, time[2 * task + 1] = at.end;
    for (const short* member = first; member < end; member++)
      busy[*member].occupy(time[2 * task], time[2 * task + 1]);
    return at.begin < was;
  }

  // Tasks are placed again in order of start. Where links cross, a task may come before its
  // predecessor, which can then still move, so the pass is repeated until nothing does.
  void shift(const int* topological, int* start) {
    for (int task = 0; task < p.tasks; task++) {
      time[2 * task] = start[task];
      time[2 * task + 1] = span(team_of(task), start[task], p.hours[task]).end;
    }
    for (bool moved = true; moved; moved = moved && p.crossing_links) {
      std::vector<int> order(topological, topological + p.tasks);
      std::stable_sort(order.begin(), order.end(),
                       [&](int one, int other) { return time[2 * one] < time[2 * other]; });
      for (BusyTimes& person : busy) person.times.clear();
      moved = false;
      for (const int task : order) moved |= place(task);
    }
    for (int task = 0; task < p.tasks; task++) start[task] = time[2 * task];
  }
};

}  // namespace

// Changes the starts of so many rows. Returns 0, or 1 if there was no memory for the work.
ACO_EXPORT int left_shift_schedules(const GeneralSearch* search, int rows, const int* topological,
                                    const short* assignment, int* start) try {
  const GeneralProblem& p = search->problem;
  LeftShift shifter = {p, assignment, std::vector<int>(2 * p.tasks),
                       std::vector<BusyTimes>(p.people)};
  for (; rows--; shifter.assignment += p.first_seat[p.tasks], start += p.tasks)
    shifter.shift(topological, start);
  return 0;
} catch (const std::bad_alloc&) {
  return 1;
}
