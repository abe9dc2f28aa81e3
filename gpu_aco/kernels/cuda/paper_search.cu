// The CUDA entry points of the local search for the paper's problem. An iteration is these three
// launches, repeated until every ant has finished its round.
#include "../paper_search/iteration.hpp"
#include "device.hpp"

ACO_FN PaperSearch& run_of(const LaunchEntry& entry) {
  return *reinterpret_cast<PaperSearch*>(entry.record);
}

// A block for each run.
extern "C" __global__ void begin_searches(LaunchEntry* entries, int first) {
  const LaunchEntry& entry = entries[first + blockIdx.x];
  PaperSearch& run = run_of(entry);
  if (threadIdx.x == 0) run.pack.halt = entry.halt;
  if (run.pack.admitted) return;
  prepare_run<true>(run, threadIdx.x, blockDim.x);
  __syncthreads();
  if (threadIdx.x == 0) admit(run.pack, run.pack.colonies);
}

// A thread for each ant. `ants` lists pairs of an entry and one of its run's ants.
extern "C" __global__ void __launch_bounds__(SEARCH_THREADS, SEARCH_BLOCKS_EACH)
    improve_ants(const LaunchEntry* entries, const int* ants, int count, int cycles) {
  const int thread = blockIdx.x * blockDim.x + threadIdx.x;
  if (thread >= count) return;
  const PaperSearch& run = run_of(entries[ants[2 * thread]]);
  if (!run.pack.retired) improve_ant(run, ants[2 * thread + 1], LaunchClock(cycles));
}

// A block for each run. It changes nothing while some ant is still in its round.
extern "C" __global__ void end_iterations(LaunchEntry* entries, int first) {
  LaunchEntry& entry = entries[first + blockIdx.x];
  PaperSearch& run = run_of(entry);
  if (round_is_over(run)) {
    __syncthreads();
    if (threadIdx.x == 0) judge_round(run);
    __syncthreads();
    conclude_round<true>(run, threadIdx.x, blockDim.x);
  }
  if (threadIdx.x == 0) entry.unfinished = !run.pack.retired;
}
