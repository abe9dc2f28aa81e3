// Drives a pack on one CPU thread, with a run, or an ant, in each lane of a vector.
#pragma once
#include "../../colony/lanes.hpp"
#include "../../colony/walk.hpp"

constexpr int ANT_GROUP = 4;  // ants walked together, to hide latency and share the wheel's loads

// Empty lanes ride along in a vector, so they are given sound numbers once, too.
ACO_FN bool is_new(const Pack& pack, int lane) {
  const Colony& c = pack.colonies[lane];
  return c.iteration == 0 && (c.run >= 0 || pack.colonies[0].iteration + pack.retired == 0);
}

// W runs side by side, or one run with A ants abreast.
template <class Hour, int W, int A>
static void advance_lanes(Pack& pack) {
  const int tasks = pack.problem.tasks;
  admit(pack, pack.colonies);
  for (int step = 0; step < pack.iterations_each_call && pack.retired < pack.runs; step++) {
    const Pack local = pack;  // a copy that no store to the tables can alias
    int fresh[W], any_fresh = false;
    for (int lane = 0; lane < W; lane++) any_fresh |= fresh[lane] = is_new(local, lane);
    for (int task = 0; any_fresh && task < tasks; task++)
      reset_task<Hour, W, false>(local, task, fresh);
    for (int task = 0; task < tasks; task++) build_wheel<Hour, W, false>(local, task, 0);
    constexpr int GROUP = A > 1 ? 1 : ANT_GROUP;
    for (int ant = 0; ant < pack.rules.ants; ant += A * GROUP)
      walk_ants<Hour, W * A, GROUP, (A > 1)>(local, ant, 0, pack.timetables, GROUP);
    for (int lane = 0; lane < W; lane++) judge_lane(local, lane);
    const Deposits<Hour, W> deposits = deposits_of<Hour, W>(local, 0);
    for (int task = 0; task < tasks; task++) update_task<Hour, W, false>(local, deposits, task, 0);
    for (int lane = 0; lane < W; lane++) retire<Hour>(local, lane);
    admit(pack, pack.colonies);
  }
}

template <class Hour, int Bytes>
static void advance_hours(Pack& pack) {
  constexpr int W = Bytes ? Bytes / sizeof(Hour) : 1;
  return pack.lanes == 1 ? advance_lanes<Hour, 1, W>(pack) : advance_lanes<Hour, W, 1>(pack);
}

// Advances a pack with vectors of `Bytes`, or with none.
template <int Bytes>
static void advance_pack(Pack& pack) {
  return pack.narrow ? advance_hours<short, Bytes>(pack) : advance_hours<int, Bytes>(pack);
}
