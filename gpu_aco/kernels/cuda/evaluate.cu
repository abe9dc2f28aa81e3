// The CUDA entry point of batch evaluation: a thread for each assignment.
#include "../colony/decode.hpp"

extern "C" __global__ void evaluate_assignments(const Evaluation* evaluation) {
  const Evaluation& e = *evaluation;
  const int row = blockIdx.x * blockDim.x + threadIdx.x;
  if (row >= e.count) return;
  with_position_type(
      e, [&](auto zero) { evaluate_row<decltype(zero)>(e, row, e.scratch + row, e.count); });
  if (e.duration[row] < 0) atomicAdd(e.faults, 1);
}
