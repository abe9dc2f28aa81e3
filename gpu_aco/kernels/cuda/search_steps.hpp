// How threads share the steps of a local search. `Run` is the struct of one run.
#pragma once
#include "device.hpp"

// A block for each run.
template <class Run>
ACO_FN void begin_in_block(Run* runs) {
  Run& run = runs[blockIdx.x];
  if (run.pack.admitted) return;
  prepare_run<true>(run, threadIdx.x, blockDim.x);
  __syncthreads();
  if (threadIdx.x == 0) admit(run.pack, run.pack.colonies);
}

// A thread for each ant. `ants` lists pairs of a run and one of its ants.
template <class Run>
ACO_FN void improve_in_thread(const Run* runs, const int* ants, int count, int cycles) {
  const int thread = blockIdx.x * blockDim.x + threadIdx.x;
  if (thread < count)
    improve_ant(runs[ants[2 * thread]], ants[2 * thread + 1], LaunchClock(cycles));
}

// A block for each run. It does nothing while some ant is still in its round.
template <class Run>
ACO_FN void end_in_block(Run* runs) {
  Run& run = runs[blockIdx.x];
  if (!round_is_over(run)) return;
  __syncthreads();
  if (threadIdx.x == 0) judge_round(run);
  __syncthreads();
  conclude_round<true>(run, threadIdx.x, blockDim.x);
}
