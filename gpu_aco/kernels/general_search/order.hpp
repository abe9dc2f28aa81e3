// Changes to the order of the tasks. Every order has each task after those that it is linked to.
#pragma once
#include "annealer.hpp"

// Orders the tasks for the other direction of time: by falling finish, and on a tie in reverse.
// Decoding that order pushes every task to the other end, which closes gaps.
ACO_FN void turn(TeamAnnealer& a, int* order, int backward, int duration) {
  const GeneralProblem& p = a.problem;
  const int* const first_link = p.first_link + !backward * p.tasks;
  int shift = 0;
  while (duration >> shift >= BUCKETS_PER_TASK * p.tasks) shift++;
  const int buckets = (duration >> shift) + 1;
  for (int i = 0; i <= buckets; i++) a.buckets[i] = 0;
  for (int position = p.tasks; position--;) {
    const int task = a.spare_order[position] = order[position];
    int key = duration - a.time[2 * task + 1];
    if (p.crossing_links)
      for (int at = first_link[task]; at < first_link[task + 1]; at++)
        key = larger(key, a.sort_key[task_of(p.link[at])]);
    a.sort_key[task] = key;
    a.buckets[(key >> shift) + 1]++;
  }
  for (int i = 0; i < buckets; i++) a.buckets[i + 1] += a.buckets[i];
  for (int position = p.tasks; position--;) {
    const int task = a.spare_order[position];
    order[a.buckets[a.sort_key[task] >> shift]++] = task;
  }
  for (int position = 1; shift && position < p.tasks; position++) {  // within the buckets
    const int task = order[position], lowest = larger(position - p.lookback, 0);
    int to = position;
    for (; to > lowest && a.sort_key[order[to - 1]] > a.sort_key[task]; to--)
      order[to] = order[to - 1];
    order[to] = task;
  }
}

// Whether `task` waits for `other`, in that direction of time.
ACO_FN bool waits_for(const GeneralProblem& p, int task, int other, int backward) {
  const int* first = p.first_link + backward * p.tasks + task;
  for (int at = first[0]; at < first[1]; at++)
    if (task_of(p.link[at]) == other) return true;
  return false;
}

// Moves a task to any place between its last predecessor and its first successor.
ACO_FN void shift(TeamAnnealer& a, int* order, int from, int backward) {
  const GeneralProblem& p = a.problem;
  const int task = order[from];
  const int lowest = larger(from - p.lookback, 0),
            highest = smaller(from + p.lookback, p.tasks - 1);
  int low = from, high = from;
  while (low > lowest && !waits_for(p, task, order[low - 1], backward)) low--;
  while (high < highest && !waits_for(p, task, order[high + 1], !backward)) high++;
  const int to = low + below(a, high - low + 1);
  for (; from > to; from--) order[from] = order[from - 1];
  for (; from < to; from++) order[from] = order[from + 1];
  order[to] = task;
}

// Moves a task forward to `to`, and with it all that it waits for on the way.
ACO_FN void promote(TeamAnnealer& a, int* order, int from, int to, int backward) {
  const GeneralProblem& p = a.problem;
  const int* const first_link = p.first_link + backward * p.tasks;
  int* const needed = a.sort_key;
  for (int position = to; position <= from; position++) needed[order[position]] = position == from;
  int promoted = 0, kept = from;
  for (int position = from; position >= to; position--) {
    const int task = order[position];
    if (!needed[task]) {
      order[kept--] = task;
      continue;
    }
    a.spare_order[promoted++] = task;
    for (int at = first_link[task]; at < first_link[task + 1]; at++)
      needed[task_of(p.link[at])] = true;
  }
  for (int i = 0; i < promoted; i++) order[kept--] = a.spare_order[i];
}
