// Who a task would like: the pheromone, the people's scarcity or salary, and chance.
#pragma once
#include "seating.hpp"

template <bool Dense>
ACO_FN float& pheromone_at(const GeneralSearch& s, int task, int edge) {
  const GeneralProblem& p = s.problem;
  return s.pack.pheromone[Dense ? Long(task) * p.people + p.owner[edge] : edge];
}

// Sorts a list of people by their keys: Shell's sort, which needs no memory.
ACO_FN void sort_by_key(short* people, int count, const float* keys) {
  int gap = 1;
  while (gap < count / 3) gap = 3 * gap + 1;
  for (; gap; gap /= 3) {
    for (int at = gap; at < count; at++) {
      const short person = people[at];
      int to = at;
      for (; to >= gap && keys[people[to - gap]] > keys[person]; to -= gap)
        people[to] = people[to - gap];
      people[to] = person;
    }
  }
}

// Draws a task's preferences afresh. The required come first, and then those in `first`, if any.
template <bool Dense>
ACO_FN void draw_preference(TeamAnnealer& a, int task, float noise, const Word* first) {
  const GeneralSearch& s = a.search;
  const GeneralProblem& p = a.problem;
  const Word* required = p.required[task] < 0 ? nullptr : set_at(p, p.required[task]);
  for (int edge = p.first_edge[task]; edge < p.first_edge[task + 1]; edge++) {
    const int person = a.preference[edge] = p.owner[edge];
    const float appeal =
        log_weight(pheromone_at<Dense>(s, task, edge), s.pack.rules.alpha, s.pack.bias[edge]);
    float key = s.thrift * p.dearness[person] + (1 - s.thrift) * p.scarcity[person];
    key += noise * (uniform(a) - 0.5f);
    key -= smaller(larger(PHEROMONE_WEIGHT * appeal, -MOST_APPEAL), MOST_APPEAL);
    if (first && holds(first, person)) key -= AHEAD;
    if (required && holds(required, person)) key -= 2 * AHEAD;
    a.keys[person] = key;
  }
  sort_by_key(a.preference + p.first_edge[task], eligible_for(p, task), a.keys);
}

// Makes the task wait for its most preferred team: that goes to the front of its list, and its
// reach is its seats. If they could never meet, it takes anyone.
template <int W>
ACO_FN void fix_team(TeamAnnealer& a, int task) {
  const GeneralProblem& p = a.problem;
  Seating<W> seating(a, task);
  fill_seats(a, task, eligible_for(p, task), seating, [](int) { return true; });
  a.reach[task] = eligible_for(p, task);
  if (p.hours[task] && !share_a_weekday(p, seating.team)) return;
  short* const list = a.preference + p.first_edge[task];
  a.reach[task] = seats_of(p, task);
  for (int at = 0, front = 0; front < a.reach[task]; at++) {
    const short person = list[at];
    if (!seating.team.has(person)) continue;
    list[at] = list[front];
    list[front++] = person;
  }
}
