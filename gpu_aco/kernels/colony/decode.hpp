// Conflict fixing (section 4.4) for one given assignment.
#pragma once
#include "../base.hpp"
#include "layout.hpp"

// Each task starts when its predecessors and its resource are done. `start` and `idle` step by
// `stride`. Returns the duration.
template <class Position>
ACO_FN int decode(const PaperProblem& p, const Position* assignment, int* start, int* idle,
                  Long stride) {
  int duration = 0;
  for (int resource = 0; resource < p.resources; resource++) idle[resource * stride] = 0;
  for (int position = 0; position < p.tasks; position++) {
    const int task = p.order[position], hours = p.hours[task];
    int* free = idle + Long(assignment[task]) * stride;
    int time = hours ? *free : 0;
    for (int link = p.first_before[task]; link < p.first_before[task + 1]; link++)
      time = larger(time, start[p.before[link] * stride] + p.hours[p.before[link]]);
    start[task * stride] = time;
    if (hours) *free = time + hours;
    duration = larger(duration, time + hours);
  }
  return duration;
}

// Evaluates one row of a batch. `scratch` has a cell, `stride` apart, for each task and resource.
// Positions are read without a sign, so that a negative one is out of range too.
template <class Position>
ACO_FN void evaluate_row(const Evaluation& e, Long row, int* scratch, Long stride) {
  const PaperProblem& p = e.problem;
  const Position* assignment = reinterpret_cast<const Position*>(e.assignment) + row * p.tasks;
  double cost = 0;
  for (int task = 0; task < p.tasks; task++) {
    const Position resource = assignment[task];
    if (resource >= Position(p.resources) || !has_bit(e.able, task * p.resources + int(resource))) {
      e.duration[row] = -1;
      return;
    }
    cost += p.hours[task] * p.salary[resource];
  }
  e.cost[row] = cost / e.cost_divisor;
  e.duration[row] = decode(p, assignment, scratch, scratch + p.tasks * stride, stride);
  if (!e.start) return;
  for (int task = 0; task < p.tasks; task++) e.start[row * p.tasks + task] = scratch[task * stride];
}

// Calls `work` with a zero of the type that the batch's positions have.
template <class Work>
ACO_FN void with_position_type(const Evaluation& e, Work work) {
  if (e.item_bytes == 2) return work((unsigned short)0);
  if (e.item_bytes == 4) return work(0u);
  work(Word(0));
}
