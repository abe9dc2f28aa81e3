// The CUDA entry points of the colony with local search. An iteration is these three launches,
// repeated until every ant has finished its round.
#include "../search/iteration.hpp"
#include "search_steps.hpp"

extern "C" __global__ void begin_searches(Search* searches, int first) {
  begin_in_block(searches + first);
}

extern "C" __global__ void __launch_bounds__(SEARCH_THREADS, SEARCH_BLOCKS_EACH)
    improve_ants(const Search* searches, const int* ants, int count, int cycles) {
  improve_in_thread(searches, ants, count, cycles);
}

extern "C" __global__ void end_iterations(Search* searches, int first) {
  end_in_block(searches + first);
}
