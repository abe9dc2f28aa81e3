// Picks a team for a task: the first people offered to it who can all have a seat.
#pragma once
#include "../ant.hpp"

constexpr int MOST_ROLES = 32;

namespace {  // see ACO_FN

// For up to four roles. By Hall's theorem, people can all be seated unless some set of roles has
// fewer seats than there are people who can take no other. So a byte counts those for each of the
// 16 sets, from 127 less its seats, and no matching is needed.
template <int W>
struct CountingSeats {
  static constexpr Word OVERFLOWS = 0x8080808080808080ull;
  const GeneralProblem& problem;
  Word low, high;
  int missing;
  People<W> team;

  ACO_METHOD CountingSeats(const GeneralProblem& p, int task, int*)
      : problem(p),
        low(p.role_room[2 * task]),
        high(p.role_room[2 * task + 1]),
        missing(seats_of(p, task)),
        team(p.words) {}

  ACO_METHOD void offer(int person, int edge) {
    const Word* const counted = problem.role_supersets + 2 * problem.role_bits[edge];
    const Word more_low = low + counted[0], more_high = high + counted[1];
    if ((more_low | more_high) & OVERFLOWS) return;
    low = more_low, high = more_high;
    team.add(person);
    missing--;
  }
};

// For any number of roles, by a bipartite matching.
template <int W>
struct MatchingSeats {
  const GeneralProblem& problem;
  const Demand* role;
  int roles, missing;
  int* role_of;  // by person
  int open[MOST_ROLES];
  unsigned closed;  // roles from which no reseating leads to an open seat
  People<W> team;

  ACO_METHOD MatchingSeats(const GeneralProblem& p, int task, int* scratch)
      : problem(p),
        role(p.demand + p.first_demand[task]),
        roles(p.roles[task]),
        missing(seats_of(p, task)),
        role_of(scratch),
        closed(0),
        team(p.words) {
    ACO_ROLLED for (int i = 0; i < roles; i++) open[i] = role[i].people;
  }

  ACO_METHOD bool fits(int person, int i) const {
    return holds(set_at(problem, role[i].set), person);
  }

  // Seats someone, and moves others to other roles if that makes room.
  ACO_METHOD void offer(int person, int) {
    ACO_ROLLED for (int i = 0; i < roles; i++) {
      if (open[i] && fits(person, i)) return seat(person, i, i);
    }
    // A breadth-first search over the full roles. `mover` would go to a role from the one before
    // it.
    int queue[MOST_ROLES], mover[MOST_ROLES], count = 0;
    unsigned seen = closed;
    const auto reach_from = [&](int someone) {
      ACO_ROLLED for (int i = 0; i < roles; i++) {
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

// Offers the task's people until all seats are taken: the required, then those in `first`, then
// those in `second`, and then the others, each in the task's own order. It passes over those who
// are `out`, and asks of the rest whether they `can_come`.
template <class Seats, int W, class Test>
ACO_FN void fill_seats(Seats& seats, int task, const People<W>& first, const People<W>& second,
                       const People<W>& out, Test can_come) {
  const GeneralProblem& p = seats.problem;
  const int begin = p.first_edge[task];
  People<W> left(p.words), group(p.words);
  left.add_all(set_at(p, p.demand[p.first_demand[task + 1] - 1].set));
  left.remove_all(out.word);
  ACO_ROLLED for (int turn = p.required[task] < 0; turn < 4 && seats.missing; turn++) {
    group = left;
    if (turn < 3)
      group.keep(turn == 0 ? set_at(p, p.required[task]) : turn == 1 ? first.word : second.word);
    left.remove_all(group.word);
    ACO_ROLLED for (int edge = begin; seats.missing && group.meets(group.word); edge++) {
      const int person = p.owner[edge];
      if (!group.has(person)) continue;
      group.remove(person);
      if (can_come(person)) seats.offer(person, edge);
    }
  }
}
