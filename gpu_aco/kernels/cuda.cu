// The CUDA entry points. docs/gpu.md has the thread mapping.
#include "search.hpp"

// The block's pack, and after it the ants' timetables where they fit.
extern __shared__ double block_memory[];

// Thread = seat * lanes + lane. A lane holds a run; its seats share the ants, or the tasks.
template <class Hour>
ACO_FN void advance_block(Pack& pack) {
  const int thread = threadIdx.x, tasks = pack.problem.tasks;
  const int lane = thread % pack.lanes, seat = thread / pack.lanes, seats = blockDim.x / pack.lanes;
  char* const hot =
      (pack.hot ? pack.hot : reinterpret_cast<char*>(&pack + 1)) + thread * sizeof(Hour);
  for (int step = 0; step < pack.step && pack.retired < pack.runs; step++) {
    const bool running = pack.colonies[lane].run >= 0;
    for (int task = seat; running && task < tasks; task += seats) {
      if (pack.colonies[lane].iteration == 0) reset_task<Hour, true>(pack, task, lane);
      build_wheel<Hour, 1, true>(pack, task, lane);
    }
    __syncthreads();
    for (int ant = seat; running && ant < pack.rules.ants; ant += seats)
      walk_ants<Hour, 1, 1>(pack, ant, lane, hot, blockDim.x);
    __syncthreads();
    if (seat == 0) judge(pack, lane);
    __syncthreads();
    const Orders<Hour, 1> orders = orders_of<Hour, 1>(pack, lane);
    for (int task = seat; running && task < tasks; task += seats)
      update_task<Hour, 1, true>(pack, orders, task, lane);
    __syncthreads();
    if (seat == 0) retire<Hour>(pack, lane);
    __syncthreads();
    if (thread == 0) admit(pack);
    __syncthreads();
  }
}

// A block for each pack. The packs of one launch may differ in everything.
extern "C" __global__ void advance_colonies(Pack* packs) {
  Pack& pack = *reinterpret_cast<Pack*>(block_memory);
  if (threadIdx.x == 0) {
    pack = packs[blockIdx.x];
    admit(pack);
  }
  __syncthreads();
  if (pack.narrow)
    advance_block<short>(pack);
  else
    advance_block<int>(pack);
  if (threadIdx.x == 0) packs[blockIdx.x] = pack;
}

// An iteration with local search is these three launches. A thread takes a run, or an ant.
extern "C" __global__ void begin_searches(Search* searches, int count) {
  const int run = blockIdx.x * blockDim.x + threadIdx.x;
  if (run < count && searches[run].pack.admitted == 0) begin_search<true>(searches[run]);
}

extern "C" __global__ void improve_ants(const Search* searches, int count, int seats) {
  const Long thread = Long(blockIdx.x) * blockDim.x + threadIdx.x;
  const int run = int(thread / seats), ant = int(thread % seats);
  if (run < count && ant < searches[run].pack.rules.ants) improve_ant(searches[run], ant);
}

extern "C" __global__ void end_iterations(Search* searches, int count) {
  const int run = blockIdx.x * blockDim.x + threadIdx.x;
  if (run < count) end_iteration<true>(searches[run]);
}

extern "C" __global__ void evaluate_assignments(const Evaluation* evaluation) {
  const int index = blockIdx.x * blockDim.x + threadIdx.x;
  if (index < evaluation->count) evaluate(*evaluation, index);
}
