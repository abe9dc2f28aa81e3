// The CUDA entry points of the local search for the paper's problem.
#include "../paper_search/iteration.hpp"

typedef Search Run;

#include "search_steps.hpp"
