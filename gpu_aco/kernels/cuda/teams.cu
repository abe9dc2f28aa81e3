// The CUDA entry points of the search for teams, as those of search.cu. The source begins with the
// `Decoder` that it is compiled for.
#include "../teams/iteration.hpp"

template <class Clock>
ACO_FN void improve_ant(const TeamSearch& s, int ant, Clock clock) {
  improve_team_ant<DECODER, true>(s, ant, clock);
}

#include "search_steps.hpp"

extern "C" __global__ void begin_searches(TeamSearch* searches, int first) {
  begin_in_block(searches + first);
}

extern "C" __global__ void __launch_bounds__(SEARCH_THREADS, SEARCH_BLOCKS_EACH)
    improve_ants(const TeamSearch* searches, const int* ants, int count, int cycles) {
  improve_in_thread(searches, ants, count, cycles);
}

extern "C" __global__ void end_iterations(TeamSearch* searches, int first) {
  end_in_block(searches + first);
}
