// What the local searches share: an iteration is a round of annealing by every ant. A GPU may need
// several launches for one round, so each ant records how far it has come.
#pragma once
#include "base.hpp"

enum Stage { ROUND_NOT_BEGUN, ROUND_UNDER_WAY, ROUND_DONE };

// On a CPU an ant never pauses within its round.
struct NoClock {
  ACO_FN bool is_up() { return false; }
};

template <class Run>
ACO_FN bool round_is_over(const Run& run) {
  for (int ant = 0; ant < run.pack.rules.ants; ant++)
    if (run.ants[ant].stage != ROUND_DONE) return false;
  return true;
}
