// The native entry point of the search for teams.
#include "general_search.hpp"

#include "export.hpp"
#include "search_steps.hpp"

// One iteration, with the ants shared among so many threads. `vector_bytes` tells what the CPU has.
ACO_EXPORT void advance_general_search(GeneralSearch* search, int threads,
                                       [[maybe_unused]] int vector_bytes) {
#ifdef ACO_X86
  if (vector_bytes >= 32) return advance_run(*search, threads, improve_team_ant_avx2);
#endif
  advance_run(*search, threads, improve_with_best_decoder);
}
