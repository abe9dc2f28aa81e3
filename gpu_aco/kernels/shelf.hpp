// An ant's best schedules, one for each deadline. Each is an assignment and an order of the tasks.
#pragma once
#include "chain.hpp"

ACO_FN double value_of(const Search& s, const Label& label) {
  return s.pack.rules.per_hour * label.duration + s.pack.rules.per_cost * label.cost;
}

// By the objective, and then by the other measure.
ACO_FN bool beats(const Search& s, const Label& a, const Label& b) {
  const double one = value_of(s, a), other = value_of(s, b);
  if (one != other) return one < other;
  return a.duration != b.duration ? a.duration < b.duration : a.cost < b.cost;
}

// The first slot whose deadline the duration meets, or `slots` if there is none.
ACO_FN int slot_of(const Search& s, int duration) {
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

ACO_FN Label& label_at(const Chain& c, int slot) {
  return c.search.shelf_label[c.first_slot + slot];
}

// The slot of the best schedule that would do for this one.
ACO_FN int best_up_to(const Chain& c, int slot) {
  int best = slot;
  while (slot--)
    if (beats(c.search, label_at(c, slot), label_at(c, best))) best = slot;
  return best;
}

ACO_FN bool is_gain(const Chain& c, const Label& label, int slot) {
  const Search& s = c.search;
  return slot < s.slots && label.cost <= s.budget && beats(s, label, label_at(c, slot));
}

// Shelves the current schedule if it is the best for its slot.
ACO_FN void offer(Chain& c) {
  const Label label = {cost_of(c), c.ant.duration};
  const int slot = slot_of(c.search, label.duration);
  if (!is_gain(c, label, slot)) return;
  label_at(c, slot) = label;
  const Long row = (c.first_slot + slot) * c.tasks;
  for (int i = 0; i < c.tasks; i++) {
    c.search.shelf_doer[row + i] = short(c.node[i].doer);
    c.search.shelf_order[row + i] = c.placed[c.ant.backward ? c.tasks - 1 - i : i];
  }
  c.improved = true;
}

ACO_FN void restore(Chain& c, int slot) {
  const Long row = (c.first_slot + slot) * c.tasks;
  for (int i = 0; i < c.tasks; i++) {
    reassign(c, i, c.search.shelf_doer[row + i]);
    c.placed[i] = c.search.shelf_order[row + i];
  }
  c.ant.backward = 0;
  replay(c);
}
