// The native entry point of the colony with local search.
#include "../paper_search/iteration.hpp"
#include "export.hpp"
#include "search_steps.hpp"

// One iteration, with the ants shared among so many threads.
ACO_EXPORT void advance_search(Search* search, int threads) {
  advance_run<Search>(*search, threads,
                      [](const Search& s, int ant) { improve_ant(s, ant, NoClock()); });
}
