// One thread fixes the conflicts of one ant's choices (section 4.4), and scores the schedule.
//
// An ant's timetable has a row for each resource, with the hour at which it is free; then a row
// that is always zero; a row for each step of a group to join its predecessors' finishes in; and
// rows for the finishes that later tasks still wait for. A milestone occupies nobody: its `owner`
// is the row in which its predecessors are joined.
#pragma once
#include "tables.hpp"

struct Timetable {
  Hour* cells;
  unsigned row_bytes;

  ACO_METHOD Hour& operator[](int row) const { return *in_row(cells, row, row_bytes); }
};

// Makes so many joins, and returns where the next group's begin.
ACO_FN const Join* join_finishes(const Timetable& table, const Join* next, int count) {
  ACO_ROLLED for (; count > 0; count--) {
    const Join join = read_record(next++);
    table[join.to] = larger(table[join.first], larger(table[join.second], table[join.third]));
  }
  return next;
}

// Leaves the resources' rows zero for the next walk.
//
// Steps come in groups with no branch in them. A group's records, and the resources that the ant
// chose, are loaded during the group before, so that no step waits for memory.
ACO_FN double walk(const Block& block, const Timetable& table, const Choice* choice, int columns) {
  const int* const owner = block.owner;
  const Long* const salary = block.salary;
  const Join* joins = block.joins;
  const int* join_count = block.join_counts;
  const Step *next = block.steps, *const end = next + block.step_count + STEP_GROUP;
  Step steps[STEP_GROUP];
  int resources[STEP_GROUP], joins_due = 0;
  ACO_UNROLL for (int i = 0; i < STEP_GROUP; i++) {  // a group that changes nothing
    steps[i] = read_record(next + i);
    resources[i] = 0;
  }
  Long cost = 0;
  const auto take_group = [&] {
    joins = join_finishes(table, joins, joins_due);
    joins_due = __ldg(join_count++);
    next += STEP_GROUP;
    Step now[STEP_GROUP];
    int resources_now[STEP_GROUP];
    ACO_UNROLL for (int i = 0; i < STEP_GROUP; i++, choice += columns) {
      now[i] = steps[i];
      resources_now[i] = resources[i];
      steps[i] = read_record(next + i);
      resources[i] = __ldg(owner + unsigned(now[i].first_edge_ahead + *choice));
    }
    ACO_UNROLL for (int i = 0; i < STEP_GROUP; i++) {
      Hour& idle = table[resources_now[i]];
      table[now[i].finish] = idle = Hour(larger(idle, table[now[i].wait]) + now[i].hours);
      if (PRICED) cost += now[i].hours * __ldg(salary + unsigned(resources_now[i]));
    }
  };
  ACO_ROLLED while (true) {  // two at a time, so that their registers take turns with no copying
    take_group();
    if (next == end) break;
    take_group();
    if (next == end) break;
  }
  int duration = 0;
  for (int resource = 0, resources = block.resources; resource < resources; resource++) {
    duration = larger<int>(duration, table[resource]);
    table[resource] = 0;
  }
  return objective(block.rules.per_hour, block.rules.per_cost, duration, double(cost));
}

// The ants of every `BLOCK_THREADS`-th column from `thread` on.
ACO_FN void walk_ants(const Block& block, const Tables& t, int thread) {
  const Timetable table = {t.timetables + thread, unsigned(t.walkers * sizeof(Hour))};
  for (int column = thread; column < t.columns; column += BLOCK_THREADS) {
    const int lane = column / block.ant_rows, ant = column - lane * block.ant_rows;
    if (t.colonies[lane].run < 0 || ant >= block.rules.ants) continue;
    t.scores[column] = walk(block, table, t.choices + column, t.columns);
  }
}
