// A sweep builds the schedule again from its other end, and tries moves at the cut as it goes.
//
// Behind the cut every finish is known. Ahead of it every task's longest path to the end is known,
// since that was its finish in the sweep before. So a move at the cut is scored in constant time
// by the longest path through the two resources that it touches, and needs no decode.
#pragma once
#include "chain.hpp"

constexpr int LATE_TRIES = 6;  // for a task on a late path; any other gets one

// Reverses time: orders the tasks by falling finish, and lists each resource's tasks that way.
// The buckets are coarse, but the sort is stable, so no task passes one that it waits for.
ACO_FN void turn(Chain& c) {
  int shift = 0;
  while (c.ant.duration >> shift >= c.tasks) shift++;
  const int buckets = (c.ant.duration >> shift) + 1;
  for (int i = 0; i <= buckets; i++) c.buckets[i] = 0;
  for (int task = 0; task < c.tasks; task++) c.buckets[(c.node[task].reach >> shift) + 1]++;
  for (int i = 0; i < buckets; i++) c.buckets[i + 1] += c.buckets[i];
  for (int resource = 0; resource < c.resources; resource++)
    c.line[resource].front = c.tasks, c.line[resource].idle = 0;
  const int* first = c.search.first_link + c.ant.backward * c.tasks;
  for (int i = 0; i < c.tasks; i++) {
    const int task = c.placed[i];
    Node& x = c.node[task];
    c.order[c.tasks - 1 - c.buckets[x.reach >> shift]++] = task;
    if (x.hours) x.next = c.line[x.doer].front, c.line[x.doer].front = task;
    x.after = x.release;
    x.release = 0;
    x.waiting = first[task + 1] - first[task];
  }
  c.ant.backward ^= 1;
  c.count = c.ant.duration = 0;
}

// The longest path from `task` on, were `gone` taken out of its resource's list.
ACO_FN int reach_without(const Chain& c, int task, int gone) {
  int hours = 0, longest = 0;
  for (; task != gone; task = c.node[task].next) {
    hours += c.node[task].hours;
    longest = larger(longest, hours + c.node[task].after);
  }
  return larger(longest, hours + c.node[c.node[gone].next].reach);
}

ACO_FN void take_out(Chain& c, int gone) {
  int* from = &c.line[c.node[gone].doer].front;
  for (; *from != gone; from = &c.node[*from].next)
    c.node[*from].reach = reach_without(c, *from, gone);
  *from = c.node[gone].next;
}

// The longest path through a task that comes next on a resource that is free at `idle`.
ACO_FN int path_from(const Node& x, int idle) { return larger(idle, x.release) + x.reach; }

ACO_FN int finish_of(const Node& x, int idle) { return larger(idle, x.release) + x.hours; }

// A task among the next few of a list, past `skip` of them, that could start on `resource` now.
ACO_FN int partner(const Chain& c, int task, int skip, int resource) {
  for (int left = skip + 3; left > 0 && task != c.tasks; left--, task = c.node[task].next)
    if (left <= 3 && !c.node[task].waiting && can_do(c, task, resource)) return task;
  return c.tasks;
}

// Tries one move for the task at the cut. If it is taken, the task has been placed. One move in
// eight stays on the task's resource a; the others involve a resource b from its menu.
//
// The score is the lateness of the longer of the two paths. Their sum would reward merging two
// late paths into one that is later still.
ACO_FN bool try_move(Chain& c, int task) {
  const Word word = next_word(c);
  Node& x = c.node[task];
  const int a = x.doer, kind = word >> 53 & 7;
  const int b = word >> 61 == 0 ? a : c.menu[task * MENU + (word >> 56 & (MENU - 1))];
  const Line &own = c.line[a], &other = c.line[b];
  const Node &next = c.node[x.next], &front = c.node[other.front];
  const int before = late(c, larger(path_from(x, own.idle), path_from(front, other.idle)));
  const auto passes = [&](int path, int other_path, int hours) {
    const float change = c.ant.hour_price * float(late(c, larger(path, other_path)) - before);
    return change + transfer(c, a, b, hours) <= allowance(c, word);
  };
  int doer = b;
  if (b != a && kind == 0) {  // the task goes to b
    const int path = finish_of(x, other.idle) + larger(x.after, front.reach);
    if (!passes(path, path_from(next, own.idle), x.hours)) return false;
  } else {
    const int pulled = partner(c, b == a ? x.next : other.front, larger(kind - 4, 0), a);
    if (pulled == c.tasks) return false;
    const Node& y = c.node[pulled];
    const int gap = finish_of(y, own.idle),
              rest = reach_without(c, b == a ? x.next : other.front, pulled);
    if (b == a) {  // a later task of a goes first
      if (!passes(finish_of(x, gap) + larger(x.after, rest), gap + y.after, 0)) return false;
    } else if (kind == 2 || (gap <= x.release && kind < 5)) {  // a task of b goes first, on a
      const int path = larger(finish_of(x, gap) + larger(x.after, next.reach), gap + y.after);
      const Node& left = pulled == other.front ? c.node[y.next] : front;
      if (!passes(path, larger(other.idle, left.release) + rest, -y.hours)) return false;
      doer = a;
    } else {  // the two change places
      const int path = finish_of(x, other.idle) + larger(x.after, rest);
      if (!passes(path, gap + larger(y.after, next.reach), x.hours - y.hours)) return false;
    }
    take_out(c, pulled);
    reassign(c, pulled, a);
    place(c, pulled);
  }
  c.line[a].front = x.next;
  reassign(c, task, doer);
  place(c, task);
  return true;
}

ACO_FN void sweep(Chain& c) {
  turn(c);
  for (int i = 0; i < c.tasks; i++) {
    const int task = c.order[i];
    const Node& x = c.node[task];
    if (x.waiting < 0) continue;
    if (x.hours) {
      int tries = late(c, path_from(x, c.line[x.doer].idle)) ? LATE_TRIES : 1;
      while (tries && !try_move(c, task)) tries--;
      if (tries) continue;
      c.line[x.doer].front = x.next;
    }
    place(c, task);
  }
  c.ant.evaluations++;
}
