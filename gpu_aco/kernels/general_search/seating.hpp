// Picks a team for a task: its most preferred people among those who can be had.
#pragma once
#include "annealer.hpp"

constexpr int MOST_ROLES = 32;

namespace {  // see ACO_FN

template <int W>
struct Seating {
  const GeneralProblem& problem;
  const Demand* role;
  int roles, missing;
  int* role_of;
  int open[MOST_ROLES];
  unsigned closed;  // roles from which no reseating leads to an open seat
  People<W> team;

  ACO_METHOD Seating(const TeamAnnealer& a, int task)
      : problem(a.problem),
        role(a.problem.demand + a.problem.first_demand[task]),
        roles(a.problem.roles[task]),
        missing(seats_of(a.problem, task)),
        role_of(a.role_of),
        closed(0),
        team(a.problem.words) {
    for (int i = 0; i < roles; i++) open[i] = role[i].people;
  }

  ACO_METHOD bool fits(int person, int i) const {
    return holds(set_at(problem, role[i].set), person);
  }

  // Seats someone, and moves others to other roles if that makes room.
  ACO_METHOD void offer(int person) {
    for (int i = 0; i < roles; i++)
      if (open[i] && fits(person, i)) return seat(person, i, i);
    // A search in breadth over the full roles. `mover` would go to a role from the one before it.
    int queue[MOST_ROLES], mover[MOST_ROLES], count = 0;
    unsigned seen = closed;
    const auto reach_from = [&](int someone) {
      for (int i = 0; i < roles; i++) {
        if (seen >> i & 1 || !fits(someone, i)) continue;
        seen |= 1u << i;
        mover[queue[count++] = i] = someone;
      }
    };
    reach_from(person);
    for (int at = 0; at < count; at++) {
      int to = queue[at];
      if (!open[to]) {
        team.each_in(set_at(problem, role[to].set), [&](int member) {
          if (role_of[member] == to) reach_from(member);
        });
        continue;
      }
      const int filled = to;
      while (mover[to] != person) {
        const int from = role_of[mover[to]];
        role_of[mover[to]] = to;
        to = from;
      }
      return seat(person, to, filled);
    }
    closed = seen;
  }

  ACO_METHOD void seat(int person, int own_role, int filled_role) {
    role_of[person] = own_role;
    team.add(person);
    open[filled_role]--;
    missing--;
  }
};

}  // namespace

// Offers the task's first `reach` preferred people, as far as `can_come`, until all seats are
// taken. Returns how many were offered.
template <int W, class Test>
ACO_FN int fill_seats(const TeamAnnealer& a, int task, int reach, Seating<W>& seating,
                      Test can_come) {
  const short* preferred = a.preference + a.problem.first_edge[task];
  int offered = 0;
  for (; seating.missing && offered < reach; offered++)
    if (can_come(preferred[offered])) seating.offer(preferred[offered]);
  return offered;
}
