// One ant's solution, and its working memory.
//
// A solution is an order of the tasks, and for each task a list of people by preference, how many
// of that list it may take, and a time before which it is held back. Decoding makes the schedule.
#pragma once
#include "../colony/equations.hpp"
#include "tuning.hpp"
#include "working_time.hpp"

struct TeamAnnealer {
  const GeneralSearch& search;
  const GeneralProblem& problem;
  TeamAnt ant;
  int *order, *trial_order, *spare_order;
  int* reach;         // by task: how many of its preferred people it may take
  int* hold;          // by task
  int* time;          // by event: 2 * task for its start, + 1 for its finish
  int* period_of;     // by event: where to begin looking for that time in the timeline
  int* sort_key;      // by task
  int* buckets;       // BUCKETS_PER_TASK for each task, and one more
  int* best_start;    // by task
  int* role_of;       // by person, while a team is seated
  Word* team;         // by task
  Word* kept_team;    // by task, of the solution that the ant stands at
  Word* best_team;    // by task
  Word* round_team;   // by task, of the round's best schedule
  Word* busy;         // by period; or, for counted people, by tick
  short* preference;  // by edge
  short* saved_preference;
  float* keys;
  Period* period;
};

// backends/packing/general_search.py works out the same sizes.
ACO_FN TeamAnnealer annealer_of(const GeneralSearch& s, int ant) {
  const GeneralProblem& p = s.problem;
  const Long tasks = p.tasks, sets = tasks * p.words, periods = 2 * tasks + 2;
  const Long edges = p.first_edge[tasks];
  int* numbers = s.numbers + ant * ((11 + BUCKETS_PER_TASK) * tasks + 1 + p.people);
  Word* masks = s.masks + ant * (4 * sets + larger<Long>(periods * p.words, s.pools.cells));
  short* const preferences = s.preferences + ant * (edges + p.people);
  const auto take = [](auto*& from, Long count) { return (from += count) - count; };
  return TeamAnnealer{s,
                      p,
                      s.ants[ant],
                      take(numbers, tasks),
                      take(numbers, tasks),
                      take(numbers, tasks),
                      take(numbers, tasks),
                      take(numbers, tasks),
                      take(numbers, 2 * tasks),
                      take(numbers, 2 * tasks),
                      take(numbers, tasks),
                      take(numbers, BUCKETS_PER_TASK * tasks + 1),
                      take(numbers, tasks),
                      numbers,
                      take(masks, sets),
                      take(masks, sets),
                      take(masks, sets),
                      take(masks, sets),
                      masks,
                      preferences,
                      preferences + edges,
                      s.keys + Long(ant) * p.people,
                      s.periods + ant * periods};
}

ACO_FN float uniform(TeamAnnealer& a) { return uniform_of(next_word(a.ant.stream)); }

ACO_FN int below(TeamAnnealer& a, int count) {
  return int((next_word(a.ant.stream) >> 32) * Word(count) >> 32);
}

ACO_FN int seats_of(const GeneralProblem& p, int task) {
  return p.first_seat[task + 1] - p.first_seat[task];
}

ACO_FN int eligible_for(const GeneralProblem& p, int task) {
  return p.first_edge[task + 1] - p.first_edge[task];
}

ACO_FN const Word* set_at(const GeneralProblem& p, int set) { return p.sets + Long(set) * p.words; }

template <class T>
ACO_FN void copy(const T* from, Long count, T* to) {
  for (Long i = 0; i < count; i++) to[i] = from[i];
}

// The task at the other end of a link.
ACO_FN int task_of(const TimeLink& link) {
  return (link.event < 0 ? ~link.event : link.event) >> 1;
}
