// The search for teams once more, for CPUs with AVX2: they count a set's people in one instruction.
#include "general_search.hpp"

void improve_team_ant_avx2(const GeneralSearch& s, int ant) { improve_with_best_decoder(s, ant); }
