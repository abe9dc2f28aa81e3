// An ant's best schedules, one for each deadline. Each is an assignment and an order of the tasks.
#pragma once
#include "../colony/equations.hpp"
#include "annealer.hpp"

ACO_FN double value_of(const PaperSearch& s, const Measures& m) {
  return objective(s.pack.rules.per_hour, s.pack.rules.per_cost, m.duration, m.cost);
}

// By the objective, and then by the other measure.
ACO_FN bool beats(const PaperSearch& s, const Measures& one, const Measures& other) {
  const double value = value_of(s, one), other_value = value_of(s, other);
  if (value != other_value) return value < other_value;
  return one.duration != other.duration ? one.duration < other.duration : one.cost < other.cost;
}

// The first slot whose deadline the duration meets, or `slots` if there is none.
ACO_FN int slot_of(const PaperSearch& s, int duration) {
  int low = 0, high = s.slots;
  while (low < high) {
    const int middle = (low + high) / 2;
    if (s.deadline[middle] < duration)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

ACO_FN Measures& archived(const Annealer& a, int slot) {
  return a.search.archived_measures[a.first_slot + slot];
}

// The slot of the best schedule that meets this slot's deadline.
ACO_FN int best_up_to(const Annealer& a, int slot) {
  int best = slot;
  while (slot--)
    if (beats(a.search, archived(a, slot), archived(a, best))) best = slot;
  return best;
}

ACO_FN bool is_gain(const Annealer& a, const Measures& measures, int slot) {
  const PaperSearch& s = a.search;
  return slot < s.slots && measures.cost <= s.budget && beats(s, measures, archived(a, slot));
}

// Archives the current schedule if it is the best for its slot.
ACO_FN void archive_if_best(Annealer& a) {
  const Measures measures = {cost_of(a), a.ant.duration};
  const int slot = slot_of(a.search, measures.duration);
  if (!is_gain(a, measures, slot)) return;
  archived(a, slot) = measures;
  const Long row = (a.first_slot + slot) * a.tasks;
  for (int i = 0; i < a.tasks; i++) {
    a.search.archived_assignment[row + i] = short(a.task[i].resource);
    a.search.archived_order[row + i] = a.placed[a.ant.backward ? a.tasks - 1 - i : i];
  }
  a.ant.improved = true;
}

// Makes an archived schedule the current one.
ACO_FN void restore(Annealer& a, int slot) {
  const Long row = (a.first_slot + slot) * a.tasks;
  for (int i = 0; i < a.tasks; i++) {
    reassign(a, i, a.search.archived_assignment[row + i]);
    a.placed[i] = a.search.archived_order[row + i];
  }
  a.ant.backward = 0;
  replay(a);
}
