// A sweep builds the schedule again from its other end, and tries moves at the cut as it goes.
//
// The cut lies between the tasks that are placed and those that are not. Behind it every finish is
// known. Ahead of it every task's longest path to the end is known, since that was its finish in
// the sweep before. So a move at the cut is scored in constant time by the longest path through
// the two resources that it touches, and needs no decode.
#pragma once
#include "annealer.hpp"

// Reverses time: orders the tasks by falling finish, and lists each resource's tasks that way.
// The sort's buckets are coarse, but it is stable, so no task passes one that it waits for.
ACO_FN void reverse_time(Annealer& a) {
  int shift = 0;
  while (a.ant.duration >> shift >= a.tasks) shift++;
  const int buckets = (a.ant.duration >> shift) + 1;
  for (int i = 0; i <= buckets; i++) a.buckets[i] = 0;
  for (int task = 0; task < a.tasks; task++) a.buckets[(a.task[task].path >> shift) + 1]++;
  for (int i = 0; i < buckets; i++) a.buckets[i + 1] += a.buckets[i];
  for (int resource = 0; resource < a.resources; resource++) {
    a.resource[resource].front = a.tasks;
    a.resource[resource].idle = 0;
  }
  const int* first_link = a.search.first_link + a.ant.backward * a.tasks;
  for (int i = 0; i < a.tasks; i++) {
    const int task = a.placed[i];
    TaskState& state = a.task[task];
    const int rank = a.buckets[state.path >> shift]++;
    a.order[a.tasks - 1 - rank] = task;
    if (state.hours) {
      state.next = a.resource[state.resource].front;
      a.resource[state.resource].front = task;
    }
    state.tail = state.release;
    state.release = 0;
    state.waiting = first_link[task + 1] - first_link[task];
  }
  a.ant.backward ^= 1;
  a.placed_count = a.ant.duration = 0;
}

// The longest path from `task` on, were `gone` taken out of its resource's list.
ACO_FN int path_without(const Annealer& a, int task, int gone) {
  int hours = 0, longest = 0;
  for (; task != gone; task = a.task[task].next) {
    hours += a.task[task].hours;
    longest = larger(longest, hours + a.task[task].tail);
  }
  return larger(longest, hours + a.task[a.task[gone].next].path);
}

// Takes a task out of its resource's list.
ACO_FN void take_out(Annealer& a, int gone) {
  int* link = &a.resource[a.task[gone].resource].front;
  for (; *link != gone; link = &a.task[*link].next)
    a.task[*link].path = path_without(a, *link, gone);
  *link = a.task[gone].next;
}

// The longest path through a task, and its finish, if it comes next on a resource free at `idle`.
ACO_FN int path_from(const TaskState& task, int idle) {
  return larger(idle, task.release) + task.path;
}

ACO_FN int finish_from(const TaskState& task, int idle) {
  return larger(idle, task.release) + task.hours;
}

// A task among the next few of a list, past `skip` of them, that could start on `resource` now.
// With none, the sentinel.
ACO_FN int find_partner(const Annealer& a, int task, int skip, int resource) {
  for (int left = skip + PARTNER_WINDOW; left > 0 && task != a.tasks; left--) {
    if (left <= PARTNER_WINDOW && !a.task[task].waiting && can_do(a, task, resource)) return task;
    task = a.task[task].next;
  }
  return a.tasks;
}

// Tries one move for the task at the cut. If it is accepted, the task has been placed.
//
// The score is the lateness of the longer of the two resources' paths. Their sum would reward
// merging two late paths into one that is later still.
ACO_FN bool try_move(Annealer& a, int task) {
  const Word word = next_word(a.ant.stream);
  TaskState& moved = a.task[task];
  const int kind = SweepKindBits::of(word), home = moved.resource;
  const int away = SweepLeavesBits::of(word)
                       ? a.candidates[task * CANDIDATES + SweepCandidateBits::of(word)]
                       : home;
  const ResourceState &own = a.resource[home], &other = a.resource[away];
  const TaskState &own_next = a.task[moved.next], &other_next = a.task[other.front];
  const int late_now =
      lateness(a, larger(path_from(moved, own.idle), path_from(other_next, other.idle)));
  // Given the two new paths, and the hours that go from home to away.
  const auto accepts = [&](int one_path, int other_path, int hours) {
    const int later = lateness(a, larger(one_path, other_path)) - late_now;
    const float change = a.ant.path_penalty * float(later);
    return change + transfer_cost(a, home, away, hours) <= allowance(a, word);
  };

  int destination = away;
  if (away != home && kind == HAND_OVER_KIND) {
    const int path = finish_from(moved, other.idle) + larger(moved.tail, other_next.path);
    if (!accepts(path, path_from(own_next, own.idle), moved.hours)) return false;
  } else {  // a partner takes the task's place
    const int list = away == home ? moved.next : other.front;
    const int partner = find_partner(a, list, larger(kind - LAST_NEAR_KIND, 0), home);
    if (partner == a.tasks) return false;
    const TaskState& pulled = a.task[partner];
    const int pulled_finish = finish_from(pulled, own.idle), rest = path_without(a, list, partner);
    const bool fits_a_gap = pulled_finish <= moved.release && kind <= LAST_NEAR_KIND;
    if (away == home) {  // a later task of the same resource goes first
      const int path = finish_from(moved, pulled_finish) + larger(moved.tail, rest);
      if (!accepts(path, pulled_finish + pulled.tail, 0)) return false;
    } else if (kind == PULL_KIND || fits_a_gap) {  // the partner comes over, and goes first
      const int moved_path = finish_from(moved, pulled_finish) + larger(moved.tail, own_next.path);
      const TaskState& left_first = partner == other.front ? a.task[pulled.next] : other_next;
      const int left_path = larger(other.idle, left_first.release) + rest;
      if (!accepts(larger(moved_path, pulled_finish + pulled.tail), left_path, -pulled.hours))
        return false;
      destination = home;
    } else {  // the two change places
      const int moved_path = finish_from(moved, other.idle) + larger(moved.tail, rest);
      const int pulled_path = pulled_finish + larger(pulled.tail, own_next.path);
      if (!accepts(moved_path, pulled_path, moved.hours - pulled.hours)) return false;
    }
    take_out(a, partner);
    reassign(a, partner, home);
    place(a, partner);
  }
  a.resource[home].front = moved.next;
  reassign(a, task, destination);
  place(a, task);
  return true;
}

ACO_FN void sweep(Annealer& a) {
  reverse_time(a);
  for (int i = 0; i < a.tasks; i++) {
    const int task = a.order[i];
    const TaskState& state = a.task[task];
    if (state.waiting < 0) continue;  // a move has placed it already
    if (state.hours) {
      const bool late = lateness(a, path_from(state, a.resource[state.resource].idle));
      int tries = late ? LATE_TRIES : 1;
      while (tries && !try_move(a, task)) tries--;
      if (tries) continue;
      a.resource[state.resource].front = state.next;
    }
    place(a, task);
  }
  a.ant.evaluations++;
}
