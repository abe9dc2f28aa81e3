// The CUDA entry points of the search for teams. The source begins with the `DECODER` that it is
// compiled for.
#include "../general_search/iteration.hpp"

typedef GeneralSearch Run;

template <class Clock>
ACO_FN void improve_ant(const Run& run, int ant, Clock clock) {
  improve_team_ant<DECODER, true>(run, ant, clock);
}

#include "search_steps.hpp"
