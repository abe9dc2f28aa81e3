// Changes to an ant's order of the tasks. Every order has each task after all that it waits for, in
// the direction of time that it is for.
#pragma once
#include "ant.hpp"

// Sorts the tasks by their starts. `before` lists them in any sound order, which settles ties.
// Where links cross, a task that starts before its predecessor stays behind it.
template <class Int>
ACO_FN void sort_by_start(const GeneralSearch& s, const Member<Int>& ant, const int* before,
                          int backward, bool sound_starts) {
  const GeneralProblem& p = s.problem;
  const int tasks = p.tasks,
            bins = s.ants.bins, *const first_link = p.first_link + backward * tasks;
  const int shift = s.ants.bin_shift;
  Int *const key = ant.place, *const first = ant.first_in_bin, *const order = ant.order;
  for (int bin = 0; bin <= bins; bin++) first[bin] = 0;
  ACO_ROLLED for (int position = 0; position < tasks; position++) {
    const int task = before[position];
    int time = larger<int>(ant.start[task], 0);
    if (!sound_starts) {
      ACO_ROLLED for (int at = first_link[task]; at < first_link[task + 1]; at++) time =
          larger<int>(time, key[task_of(p.link[at])]);
    }
    key[task] = Int(time);
    first[smaller(time >> shift, bins - 1)]++;
  }
  for (int bin = 0, sum = 0; bin <= bins; bin++) first[bin] = Int(sum += first[bin]);
  ACO_ROLLED for (int position = tasks; position--;) {
    const int task = before[position];
    order[--first[smaller(key[task] >> shift, bins - 1)]] = Int(task);
  }
  const int first_unsorted = shift ? 1 : first[bins - 1] + 1;
  ACO_ROLLED for (int position = first_unsorted; position < tasks; position++) {  // within the bins
    const int task = order[position], lowest = larger(position - p.lookback, 0);
    int to = position;
    for (; to > lowest && key[order[to - 1]] > key[task]; to--) order[to] = order[to - 1];
    order[to] = Int(task);
  }
}

// Sorts an ant that was just decoded, for the direction that its starts are in. If that is the
// other one, decoding the result pushes every task to the other end of time, which closes gaps.
// That is known as justification.
template <class Int>
ACO_FN void sort_decoded(const GeneralSearch& s, const Member<Int>& ant, int backward,
                         bool mirrored, int* spare) {
  const int tasks = s.problem.tasks;
  for (int at = 0; at < tasks; at++) spare[at] = ant.order[mirrored ? tasks - 1 - at : at];
  sort_by_start(s, ant, spare, backward ^ mirrored, !s.problem.crossing_links);
}

// The tasks that one task waits for in one direction of time.
struct Awaited {
  const TimeLink *begin, *end;
  Word hint;  // has a bit for each, by its number's low bits

  ACO_METHOD Awaited(const GeneralProblem& p, int task, int backward)
      : begin(p.link + p.first_link[backward * p.tasks + task]),
        end(p.link + p.first_link[backward * p.tasks + task + 1]),
        hint(0) {
    ACO_ROLLED for (const TimeLink* link = begin; link < end; link++) hint |=
        Word(1) << (task_of(*link) & 63);
  }

  ACO_METHOD bool has(int task) const {
    if (!(hint >> (task & 63) & 1)) return false;
    ACO_ROLLED for (const TimeLink* link = begin; link < end; link++) {
      if (task_of(*link) == task) return true;
    }
    return false;
  }
};

// Moves a task to any place between its last predecessor and its first successor.
template <class Int>
ACO_FN void shift(const GeneralProblem& p, Int* order, int from, int backward, Chance& chance) {
  int low = from, high = from;
  const int task = order[from];
  const int lowest = larger(from - p.lookback, 0),
            highest = smaller(from + p.lookback, p.tasks - 1);
  const Awaited predecessors(p, task, backward), successors(p, task, !backward);
  while (low > lowest && !predecessors.has(order[low - 1])) low--;
  while (high < highest && !successors.has(order[high + 1])) high++;
  const int to = low + chance.below(high - low + 1);
  ACO_ROLLED for (; from > to; from--) order[from] = order[from - 1];
  ACO_ROLLED for (; from < to; from++) order[from] = order[from + 1];
  order[to] = Int(task);
}

// Moves the task at `from` of a forward order ahead to `to`, with all that it waits for on the way.
template <class Int>
ACO_FN void promote(const GeneralProblem& p, const Member<Int>& ant, int from, int to, int* spare) {
  Int *const order = ant.order, *const needed = ant.place;
  ACO_ROLLED for (int at = to; at <= from; at++) needed[order[at]] = at == from;
  int promoted = 0, kept = from;
  ACO_ROLLED for (int position = from; position >= to; position--) {
    const int task = order[position];
    if (!needed[task]) {
      order[kept--] = Int(task);
      continue;
    }
    spare[promoted++] = task;
    ACO_ROLLED for (int at = p.first_link[task]; at < p.first_link[task + 1]; at++)
        needed[task_of(p.link[at])] = true;
  }
  ACO_ROLLED for (int i = 0; i < promoted; i++) order[kept--] = Int(spare[i]);
}
