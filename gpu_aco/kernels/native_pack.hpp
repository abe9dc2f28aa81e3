// Drives a pack on one CPU thread, with a run in each lane of a vector.
#pragma once
#include "colony.hpp"

constexpr int ANT_GROUP = 4;  // ants walked together, to hide latency and share the wheel's loads

template <class Hour, int W>
static bool advance_lanes(Pack& pack, int iterations, bool halt) {
  const int tasks = pack.problem.tasks;
  admit(pack, halt);
  for (; iterations > 0 && pack.retired < pack.runs; iterations--) {
    for (int lane = 0; lane < W; lane++)
      if (is_new(pack, lane))
        for (int task = 0; task < tasks; task++) reset_task<Hour, false>(pack, task, lane);
    const Pack local = pack;  // a copy that no store to the tables can alias
    for (int task = 0; task < tasks; task++) build_wheel<Hour, W, false>(local, task, 0);
    for (int ant = 0; ant < pack.rules.ants; ant += ANT_GROUP)
      walk_ants<Hour, W, ANT_GROUP>(local, ant, 0, pack.hot, ANT_GROUP);
    for (int lane = 0; lane < W; lane++) judge(local, lane, halt);
    const Orders<Hour, W> orders = orders_of<Hour, W>(local, 0);
    for (int task = 0; task < tasks; task++) update_task<Hour, W, false>(local, orders, task, 0);
    for (int lane = 0; lane < W; lane++) retire<Hour>(local, lane);
    admit(pack, halt);
  }
  return pack.retired == pack.runs;
}

// Advances a pack whose lanes fill `Bytes`, or a pack of one lane. True when all runs have ended.
template <int Bytes>
static bool advance_pack(Pack& pack, int iterations, bool halt) {
  if constexpr (Bytes == 0)
    return pack.narrow ? advance_lanes<short, 1>(pack, iterations, halt)
                       : advance_lanes<int, 1>(pack, iterations, halt);
  else
    return pack.narrow ? advance_lanes<short, Bytes / 2>(pack, iterations, halt)
                       : advance_lanes<int, Bytes / 4>(pack, iterations, halt);
}

bool advance_pack_avx2(Pack& pack, int iterations, bool halt);
