// One ant's view of a search while it anneals: its schedule and its random numbers.
#pragma once
#include "../power.hpp"
#include "../random.hpp"
#include "layout.hpp"
#include "tuning.hpp"

struct Annealer {
  const PaperSearch& search;
  Ant ant;
  int tasks, resources;  // `tasks` is also the sentinel that ends a resource's list
  TaskState* task;
  ResourceState* resource;
  int *placed, *order, *buckets;
  short* candidates;
  Long first_slot;  // of this ant's archive
  const unsigned char* able;
  const float* rate;
  float temperature;
  int placed_count;
};

ACO_FN Annealer annealer_of(const PaperSearch& s, int ant) {
  const int tasks = s.pack.problem.tasks, resources = s.pack.problem.resources;
  int* const scratch = s.scratch + Long(ant) * 3 * (tasks + 1);
  return Annealer{s,
                  s.ants[ant],
                  tasks,
                  resources,
                  s.task_states + Long(ant) * (tasks + 1),
                  s.resource_states + Long(ant) * resources,
                  scratch,
                  scratch + (tasks + 1),
                  scratch + 2 * (tasks + 1),
                  s.candidates + Long(ant) * tasks * CANDIDATES,
                  Long(ant) * s.slots,
                  s.able,
                  s.rate,
                  0,
                  0};
}

ACO_FN float uniform(Annealer& a) { return uniform_of(next_word(a.ant.stream)); }

// The worsening that Metropolis's rule lets pass: -temperature * ln(u), for a uniform u.
// A float's bits are a piecewise linear logarithm, which is close enough and the same everywhere.
ACO_FN float allowance(const Annealer& a, Word word) {
  constexpr int MANTISSA_BITS = 23, EXPONENT_BIAS = 127;
  constexpr int BITS_OF_THE_LARGEST = (EXPONENT_BIAS + AcceptanceBits::BITS) << MANTISSA_BITS;
  constexpr float LN_2 = 0.693f;
  const int bits = same_bits<int>(float(AcceptanceBits::of(word) + 1));
  return a.temperature * float(BITS_OF_THE_LARGEST - bits) * (LN_2 / (1 << MANTISSA_BITS));
}

// By how much an hour lies past the ant's deadline.
ACO_FN int lateness(const Annealer& a, int hour) { return larger(hour - a.ant.deadline, 0); }

ACO_FN bool can_do(const Annealer& a, int task, int resource) {
  return has_bit(a.able, task * a.resources + resource);
}

// What it costs to move hours from one resource to another: salaries, and penalties for overload.
ACO_FN float transfer_cost(const Annealer& a, int from, int to, int hours) {
  const ResourceState &giver = a.resource[from], &taker = a.resource[to];
  return float(hours) * (a.rate[to] - a.rate[from]) +
         giver.penalty * float(lateness(a, giver.load - hours) - lateness(a, giver.load)) +
         taker.penalty * float(lateness(a, taker.load + hours) - lateness(a, taker.load));
}

ACO_FN void reassign(Annealer& a, int task, int resource) {
  TaskState& state = a.task[task];
  a.resource[state.resource].load -= state.hours;
  state.resource = resource;
  a.resource[resource].load += state.hours;
}

// Starts a task as early as its predecessors and its resource allow.
ACO_FN void place(Annealer& a, int task) {
  TaskState& state = a.task[task];
  int finish = state.release;
  if (state.hours) {
    int& idle = a.resource[state.resource].idle;
    idle = finish = larger(finish, idle) + state.hours;
  }
  state.path = finish;
  state.waiting = -1;
  a.placed[a.placed_count++] = task;
  a.ant.duration = larger(a.ant.duration, finish);
  const int *first = a.search.first_link + a.ant.backward * a.tasks + task, *link = a.search.link;
  for (int at = first[0], end = first[1]; at < end; at++) {
    TaskState& later = a.task[link[at]];
    later.release = larger(later.release, finish);
    later.waiting--;
  }
}

// Places all tasks afresh in the order of `placed`.
ACO_FN void replay(Annealer& a) {
  for (int resource = 0; resource < a.resources; resource++) a.resource[resource].idle = 0;
  for (int task = 0; task < a.tasks; task++) a.task[task].release = 0;
  a.placed_count = a.ant.duration = 0;
  while (a.placed_count < a.tasks) place(a, a.placed[a.placed_count]);
}

ACO_FN double cost_of(const Annealer& a) {
  const double* salary = a.search.pack.problem.salary;
  double cost = 0;
  for (int resource = 0; resource < a.resources; resource++)
    cost += a.resource[resource].load * salary[resource];
  return cost;
}

ACO_FN int heaviest_load(const Annealer& a) {
  int load = 0;
  for (int resource = 0; resource < a.resources; resource++)
    load = larger(load, a.resource[resource].load);
  return load;
}
