// One iteration of a local search on the CPU. `Run` is the struct of one run.
#pragma once
#include "threads.hpp"

template <class Run>
static void advance_run(Run& run, int threads, void (*improve)(const Run& run, int ant)) {
  if (!run.pack.admitted) {
    prepare_run<false>(run, 0, 1);
    admit(run.pack, run.pack.colonies);
  }
  share_among_threads(run.pack.rules.ants, threads, [&](int ant, int) { improve(run, ant); });
  judge_round(run);
  conclude_round<false>(run, 0, 1);
}
