// One iteration of a local search on the CPU. `Run` is the struct of one run.
#pragma once
#include "threads.hpp"

// On a CPU an ant never pauses within its round.
struct NoClock {
  bool is_up() const { return false; }
};

template <class Run>
static void advance_run(Run& run, int threads) {
  if (!run.pack.admitted) {
    prepare_run<false>(run, 0, 1);
    admit(run.pack, run.pack.colonies);
  }
  share_among_threads(run.pack.rules.ants, threads,
                      [&](int ant, int) { improve_ant(run, ant, NoClock()); });
  judge_round(run);
  conclude_round<false>(run, 0, 1);
}
