// Conflict fixing (section 4.4) for one given assignment.
#pragma once
#include "base.hpp"

// Each task starts when its predecessors and its resource are done. The three arrays step by
// `stride`. Returns the duration.
ACO_FN int decode(const Problem& p, const short* assignment, int* start, int* idle, Long stride) {
  int duration = 0;
  for (int resource = 0; resource < p.resources; resource++) idle[resource * stride] = 0;
  for (int position = 0; position < p.tasks; position++) {
    const int task = p.order[position], hours = p.hours[task];
    int* free = idle + assignment[task * stride] * stride;
    int time = hours ? *free : 0;
    for (int link = p.first_before[task]; link < p.first_before[task + 1]; link++)
      time = larger(time, start[p.before[link] * stride] + p.hours[p.before[link]]);
    start[task * stride] = time;
    if (hours) *free = time + hours;
    duration = larger(duration, time + hours);
  }
  return duration;
}

ACO_FN void evaluate(const Evaluation& e, int index) {
  const Problem& p = e.problem;
  const short* assignment = e.assignment + index;
  e.duration[index] = decode(p, assignment, e.start + index, e.idle + index, e.count);
  double cost = 0;
  for (int task = 0; task < p.tasks; task++)
    cost += p.hours[task] * p.salary[assignment[Long(task) * e.count]];
  e.cost[index] = cost;
}
