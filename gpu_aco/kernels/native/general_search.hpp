// An ant's round of the search for teams, with the decoder that suits the problem.
#pragma once
#include "../general_search/iteration.hpp"

ACO_FN void improve_with_best_decoder(const GeneralSearch& s, int ant) {
  if (s.pools.cells) return improve_team_ant<CountedPeople, false>(s, ant, NoClock());
  if (s.problem.words == 1) return improve_team_ant<NamedPeople<1>, false>(s, ant, NoClock());
  if (s.problem.words == 2) return improve_team_ant<NamedPeople<2>, false>(s, ant, NoClock());
  improve_team_ant<NamedPeople<MOST_WORDS>, false>(s, ant, NoClock());
}

void improve_team_ant_avx2(const GeneralSearch& s, int ant);
