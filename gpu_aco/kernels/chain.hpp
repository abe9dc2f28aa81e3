// One ant's view of a search while it anneals: its schedule, its random stream and its shelf.
#pragma once
#include "power.hpp"
#include "random.hpp"

typedef unsigned long long Word;

constexpr int MENU = 16;  // resources drawn from a task's pheromone for one round's moves

struct Chain {
  const Search& search;
  Ant ant;
  int tasks, resources;  // `tasks` is also the sentinel that ends a resource's list
  Node* node;
  Line* line;
  int *placed, *order, *buckets;
  short* menu;
  Long first_slot;
  const unsigned char* able;
  const float* rate;
  Word stream;
  float temperature;
  int count;  // of the tasks placed
  bool improved;
};

ACO_FN Chain chain_of(const Search& s, int ant, unsigned key) {
  const int tasks = s.pack.problem.tasks, resources = s.pack.problem.resources;
  int* const scratch = s.scratch + Long(ant) * 3 * (tasks + 1);
  return Chain{s,
               s.ants[ant],
               tasks,
               resources,
               s.nodes + Long(ant) * (tasks + 1),
               s.lines + Long(ant) * resources,
               scratch,
               scratch + (tasks + 1),
               scratch + 2 * (tasks + 1),
               s.menu + Long(ant) * tasks * MENU,
               Long(ant) * s.slots,
               s.able,
               s.rate,
               Word(key) << 32 | mix(key),
               0,
               0,
               false};
}

// A counter, scrambled. Its high bits are the good ones.
ACO_FN Word next_word(Chain& c) {
  const Word x = c.stream += 0x9e3779b97f4a7c15ull;
  return (x ^ x >> 32) * 0xd6e8feb86659fd93ull;
}

ACO_FN float uniform(Chain& c) { return float(int(next_word(c) >> 41)) * (1.0f / (1 << 23)); }

// The worsening that Metropolis's rule lets pass: -temperature * ln(u), with u from bits 8 to 22.
// A float's bits are a piecewise linear logarithm, which is close enough and the same everywhere.
ACO_FN float allowance(const Chain& c, Word word) {
  const int bits = same_bits<int>(float(int(word >> 8 & 32767) + 1));
  return c.temperature * float((142 << 23) - bits) * (0.693f / (1 << 23));
}

ACO_FN int late(const Chain& c, int hour) { return larger(hour - c.ant.deadline, 0); }

ACO_FN bool can_do(const Chain& c, int task, int resource) {
  const int bit = task * c.resources + resource;
  return c.able[bit >> 3] >> (bit & 7) & 1;
}

// What it costs to move hours from one resource to another: salaries, and the price of overload.
ACO_FN float transfer(const Chain& c, int from, int to, int hours) {
  const Line &a = c.line[from], &b = c.line[to];
  return float(hours) * (c.rate[to] - c.rate[from]) +
         a.price * float(late(c, a.load - hours) - late(c, a.load)) +
         b.price * float(late(c, b.load + hours) - late(c, b.load));
}

ACO_FN void reassign(Chain& c, int task, int resource) {
  Node& x = c.node[task];
  c.line[x.doer].load -= x.hours;
  c.line[x.doer = resource].load += x.hours;
}

// Starts a task as early as its predecessors and its resource allow.
ACO_FN void place(Chain& c, int task) {
  Node& x = c.node[task];
  int finish = x.release;
  if (x.hours) c.line[x.doer].idle = finish = larger(finish, c.line[x.doer].idle) + x.hours;
  x.reach = finish;
  x.waiting = -1;
  c.placed[c.count++] = task;
  c.ant.duration = larger(c.ant.duration, finish);
  const int *first = c.search.first_link + c.ant.backward * c.tasks + task, *link = c.search.link;
  for (int at = first[0], end = first[1]; at < end; at++) {
    Node& later = c.node[link[at]];
    later.release = larger(later.release, finish);
    later.waiting--;
  }
}

// Places all tasks afresh in the order of `placed`.
ACO_FN void replay(Chain& c) {
  for (int resource = 0; resource < c.resources; resource++) c.line[resource].idle = 0;
  for (int task = 0; task < c.tasks; task++) c.node[task].release = 0;
  c.count = c.ant.duration = 0;
  while (c.count < c.tasks) place(c, c.placed[c.count]);
}

ACO_FN double cost_of(const Chain& c) {
  const double* salary = c.search.pack.problem.salary;
  double cost = 0;
  for (int resource = 0; resource < c.resources; resource++)
    cost += c.line[resource].load * salary[resource];
  return cost;
}

ACO_FN int heaviest_load(const Chain& c) {
  int load = 0;
  for (int resource = 0; resource < c.resources; resource++)
    load = larger(load, c.line[resource].load);
  return load;
}
