// The CUDA entry points of the local search for the paper's problem.
#include "../paper_search/iteration.hpp"

typedef PaperSearch Run;

#include "search_steps.hpp"
