// The CUDA entry point that lays out pheromone for a user to look at. A block takes a run.
#include "../colony/layout.hpp"

constexpr int QUAD = 4;  // as in tables.hpp

extern "C" __global__ void copy_pheromone(const PheromoneCopy* copy) {
  const PheromoneCopy& s = *copy;
  const int run = blockIdx.x;
  if (!s.wanted[run]) return;
  const float* lane =
      s.pheromone + Long(run / s.runs_a_block) * s.block_floats + run % s.runs_a_block * QUAD;
  for (int cell = threadIdx.x; cell < s.cells; cell += blockDim.x)
    if (s.source[cell] >= 0) s.table[Long(run) * s.cells + cell] = lane[s.source[cell]];
}
