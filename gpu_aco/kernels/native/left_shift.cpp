// Shifts every task of a feasible schedule as far left as it can go with its team, while the other
// tasks stand. problem/left_shift.py is its twin, for machines with no compiler.
#include <algorithm>
#include <new>
#include <vector>

#include "../general_search/decoding/speeds.hpp"
#include "export.hpp"

namespace {

typedef People<MOST_WORDS> Team;

// How much of someone's time is taken, as a step function.
struct Workload {
  struct Step {
    int begin, percent;
  };
  std::vector<Step> steps = {{0, 0}};

  size_t step_at(int time) const {
    const auto begins_after = [](int moment, const Step& step) { return moment < step.begin; };
    return std::upper_bound(steps.begin(), steps.end(), time, begins_after) - steps.begin() - 1;
  }

  // The start itself if they have room until the finish; else a time that they cannot start before.
  int free_from(int start, int finish, int hours, int percent) const {
    for (size_t at = step_at(start); at < steps.size() && steps[at].begin < finish; at++)
      if (steps[at].percent + percent > WHOLE) start = steps[at + 1].begin, finish = start + hours;
    return start;
  }

  // The step that begins at that time.
  size_t split(int time) {
    const size_t at = step_at(time);
    if (steps[at].begin == time) return at;
    steps.insert(steps.begin() + at + 1, {time, steps[at].percent});
    return at + 1;
  }

  void occupy(int start, int finish, int percent) {
    const size_t first = split(start), end = split(finish);
    for (size_t at = first; at < end; at++) steps[at].percent += percent;
    for (const size_t at : {end, first})
      if (at && steps[at].percent == steps[at - 1].percent) steps.erase(steps.begin() + at);
  }
};

struct LeftShift {
  const GeneralProblem& p;
  const short* assignment;
  std::vector<int> time;  // by event: 2 * task for its start, + 1 for its finish
  std::vector<Workload> busy;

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
    const int hours = length_of(p, task, team);
    if (hours && team.meets(p.limited))
      return span(team, first_to_end_after(p, team, start, hours, finish), hours);
    return span(team, larger(start, finish - hours), hours);
  }

  // Returns whether the task has moved.
  bool place(int task) {
    const Team team = team_of(task);
    const int hours = length_of(p, task, team), was = time[2 * task];
    const short* const first = assignment + p.first_seat[task];
    const short* const end = first + (hours ? seats_of(p, task) : 0);
    Stretch at = first_span(task, team);
    for (const short* member = first; at.begin < was && member < end;) {
      const int free =
          busy[*member].free_from(at.begin, at.end, hours, percent_of(p, task, *member));
      member = free > at.begin ? first : member + 1;
      if (free > at.begin) at = span(team, free, hours);
    }
    if (at.begin < was) time[2 * task] = at.begin, time[2 * task + 1] = at.end;
    for (const short* member = first; member < end; member++)
      busy[*member].occupy(time[2 * task], time[2 * task + 1], percent_of(p, task, *member));
    return at.begin < was;
  }

  // Tasks are placed again in order of start. Where links cross, a task may come before its
  // predecessor, which can then still move, so the pass is repeated until nothing does.
  void shift(const int* topological, int* start) {
    for (int task = 0; task < p.tasks; task++) {
      time[2 * task] = start[task];
      const Team team = team_of(task);
      time[2 * task + 1] = span(team, start[task], length_of(p, task, team)).end;
    }
    for (bool moved = true; moved; moved = moved && p.crossing_links) {
      std::vector<int> order(topological, topological + p.tasks);
      std::stable_sort(order.begin(), order.end(),
                       [&](int one, int other) { return time[2 * one] < time[2 * other]; });
      busy.assign(p.people, Workload());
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
                       std::vector<Workload>(p.people)};
  for (; rows--; shifter.assignment += p.first_seat[p.tasks], start += p.tasks)
    shifter.shift(topological, start);
  return 0;
} catch (const std::bad_alloc&) {
  return 1;
}
