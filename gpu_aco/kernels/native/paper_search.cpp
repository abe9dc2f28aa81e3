// The native entry point of the colony with local search.
#include "../paper_search/iteration.hpp"
#include "export.hpp"
#include "search_steps.hpp"

// One iteration, with the ants shared among so many threads.
ACO_EXPORT void advance_paper_search(PaperSearch* search, int threads) {
  advance_run<PaperSearch>(*search, threads,
                           [](const PaperSearch& s, int ant) { improve_ant(s, ant, NoClock()); });
}
