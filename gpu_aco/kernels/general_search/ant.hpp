// An ant is one member of a population: an order of the tasks and a team for each, and the schedule
// that decoding made of them. `Int` is the type of its tasks and its times.
#pragma once
#include "../colony/equations.hpp"
#include "tuning.hpp"
#include "decoding/working_time.hpp"

namespace {  // see ACO_FN

template <class Int>
struct Member {
  int* work;          // by bin, and one more: the load that it has worked off before then
  Int* first_in_bin;  // by bin, and one more: the place in `order` of the first task from then on
  Int* order;         // with a spare place at its end
  Int* place;         // by task: where it stands in `order`
  Int* start;         // by task, in the direction in which its children are decoded
  Int* hold;          // by task: a time before which it may not start. Only if `uses_holds`
  Word* team;         // by task
  unsigned char* waits;  // by task: whether it waits for that very team
  unsigned char* signature;
  PlanMeasures& measures;
};

// A stream of random numbers. No call may draw for two of its arguments: compilers differ in which
// they work out first.
struct Chance {
  Word stream;
  ACO_METHOD float uniform() { return uniform_of(next_word(stream)); }
  ACO_METHOD bool happens(float share) { return uniform() < share; }
  ACO_METHOD int below(int count) { return int((next_word(stream) >> 32) * Word(count) >> 32); }
};

}  // namespace

// Where links cross, a task must sometimes leave room for its own successor, which comes after it
// in every order.
ACO_FN bool uses_holds(const GeneralProblem& p) { return p.crossing_links && !p.reversible; }

// backends/packing/general_search.py works out the same sizes.
template <class Int>
ACO_FN Member<Int> member_at(const GeneralSearch& s, int slot) {
  const Ants& ants = s.ants;
  const int tasks = s.problem.tasks;
  int* const work = reinterpret_cast<int*>(ants.numbers + Long(slot) * ants.numbers_each);
  Int* const first_in_bin = reinterpret_cast<Int*>(work + ants.bins + 1);
  Int* const order = first_in_bin + ants.bins + 1;
  const Long named = s.pools.cells ? 0 : Long(slot) * tasks;
  return {work,
          first_in_bin,
          order,
          order + tasks + 1,
          order + 2 * tasks + 1,
          order + 3 * tasks + 1,
          ants.teams + named * s.problem.words,
          ants.waits + named,
          ants.signatures + Long(slot) * ants.marks,
          ants.measures[slot]};
}

ACO_FN int* population_of(const GeneralSearch& s, int backward) {
  return s.ants.slots + backward * s.ants.capacity;
}

ACO_FN int* children_of(const GeneralSearch& s) { return s.ants.slots + 2 * s.ants.capacity; }

ACO_FN int bin_of(const GeneralSearch& s, int time) {
  return smaller(larger(time, 0) >> s.ants.bin_shift, s.ants.bins - 1);
}

ACO_FN int seats_of(const GeneralProblem& p, int task) {
  return p.first_seat[task + 1] - p.first_seat[task];
}

ACO_FN const Word* set_at(const GeneralProblem& p, int set) { return p.sets + Long(set) * p.words; }

template <class From, class To>
ACO_FN void copy(const From* from, Long count, To* to) {
  for (Long i = 0; i < count; i++) to[i] = To(from[i]);
}

// The task at the other end of a link.
ACO_FN int task_of(const TimeLink& link) {
  return (link.event < 0 ? ~link.event : link.event) >> 1;
}
