// The native entry point of the generational search.
#include "general_search.hpp"

#include "export.hpp"

// Advances a run for about so many microseconds, on so many threads. `time_spent` is the share of
// its time limit, or 0, and `vector_bytes` tells what the CPU has.
ACO_EXPORT void advance_general_search(GeneralSearch* search, int threads, int microseconds,
                                       float time_spent, [[maybe_unused]] int vector_bytes) {
  plan_for_time(*search, time_spent);
#ifdef ACO_X86
  if (vector_bytes >= 32) return advance_generations_avx2(*search, threads, microseconds);
#endif
  advance_generations(*search, threads, microseconds);
}
