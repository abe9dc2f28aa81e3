// The native entry point of the local search for the paper's problem.
#include "../paper_search/iteration.hpp"
#include "export.hpp"
#include "threads.hpp"

// On a CPU an ant never pauses within its round.
struct NoClock {
  ACO_FN bool is_up() { return false; }
};

// One iteration, with the ants shared among so many threads.
ACO_EXPORT void advance_paper_search(PaperSearch* search, int threads) {
  PaperSearch& run = *search;
  if (!run.pack.admitted) {
    prepare_run<false>(run, 0, 1);
    admit(run.pack, run.pack.colonies);
  }
  share_among_threads(run.pack.rules.ants, threads,
                      [&](int ant, int) { improve_ant(run, ant, NoClock()); });
  judge_round(run);
  conclude_round<false>(run, 0, 1);
}
