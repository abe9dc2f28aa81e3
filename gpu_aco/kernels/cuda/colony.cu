// The CUDA entry point of the paper's colony. docs/gpu.md has the thread mapping.
#include "sample.hpp"
#include "walk.hpp"

// The block's record, and after it the working tables if they are IN_SHARED.
extern __shared__ double block_memory[];

constexpr int WARP = 32;

// For the pheromone, thread = seat * lanes + lane. A lane holds a run; its seats share the tasks.
struct Place {
  int lane, seat, seats;
};

// Tasks with one capable resource keep the choice 0 that this gives them.
ACO_FN void clear_tables(const Block& block, const Tables& t) {
  unsigned* const end =
      reinterpret_cast<unsigned*>(t.choices + (block.step_count + STEP_GROUP) * t.columns);
  unsigned* word = reinterpret_cast<unsigned*>(t.timetables) + threadIdx.x;
  ACO_ROLLED for (; word < end; word += BLOCK_THREADS)* word = 0;
}

ACO_FN void reset_pheromone(const Block& block, const Place& at) {
  ACO_ROLLED for (int index = at.seat; index < block.open_count; index += at.seats) {
    const OpenTask open = read_record(block.open_tasks + index);
    const float4* initial = reinterpret_cast<const float4*>(block.initial) + open.first_quad;
    float4* row = reinterpret_cast<float4*>(block.pheromone) + index * block.lanes + at.lane;
    ACO_ROLLED for (int quad = 0; quad * QUAD < open.capable; quad++)
        __stcg(row + Long(quad) * block.tasks * block.lanes, __ldg(initial + quad));
    __stcg(block.paths + index * block.lanes + at.lane, int(block.seed_path[open.task]));
  }
}

ACO_FN void derive_streams(const Block& block, const Tables& t, const Place& at) {
  const Colony& c = t.colonies[at.lane];
  const int pairs = block.ant_rows / 2;
  ACO_ROLLED for (int pair = at.seat; pair < pairs; pair += at.seats)
      t.streams[at.lane * pairs + pair] =
      stream_key(__ldg(block.run_keys + c.run), c.iteration, pair);
}

ACO_FN void judge_lanes(const Block& block, const Tables& t, const Place& at) {
  const int column = at.lane * block.ant_rows;
  if (BY_RANK) {
    ACO_ROLLED for (int ant = at.seat; ant < block.rules.ants; ant += at.seats)
        t.amounts[column + ant] = deposit_by_rank(block.rules, t.scores + column, 1, ant);
  }
  if (at.seat == 0) judge(block, t.colonies[at.lane], t.scores + column, 1);
}

ACO_FN bool any_ended(const Block& block, const Tables& t) {
  int ended = 0;
  for (int lane = 0; lane < block.lanes; lane++) ended |= t.colonies[lane].ended;
  return ended;
}

ACO_FN void retire(const Block& block, const Colony& c, const Place& at) {
  short* assignment = block.results.assignment + Long(c.run) * block.tasks;
  ACO_ROLLED for (int index = at.seat; index < block.open_count; index += at.seats) {
    const int paths = __ldcg(block.paths + index * block.lanes + at.lane);
    assignment[block.open_tasks[index].task] = short(best_of(paths));
  }
  if (at.seat == 0) record_counts(c, block.rules, block.results);
}

// An iteration's update of the pheromone is made as the next one draws, so each row is read once.
ACO_FN void advance_block(Block& block, const Tables& t, const LaunchClock& clock,
                          int last_iteration) {
  const int thread = threadIdx.x;
  const Place at = {thread % block.lanes, thread / block.lanes, BLOCK_THREADS / block.lanes};
  const int warp_seat = thread / WARP * WARP / block.lanes;
  const Colony& colony = t.colonies[at.lane];
  const bool seated = at.seat < at.seats;
  bool running = seated && colony.run >= 0, must_draw = running, judged = false;
  for (int iterations = 0;;) {
    if (must_draw) {
      if (colony.iteration == 0) reset_pheromone(block, at);
      derive_streams(block, t, at);
    }
    __syncthreads();
    if (must_draw)
      sample_tasks(block, lane_of(block, t, at.lane, judged), at.seat, warp_seat, at.seats,
                   iterations & 1);
    if (any_ended(block, t)) {
      if (running && colony.ended) retire(block, colony, at);
      __syncthreads();
      if (thread == 0) admit(block, t.colonies);
      __syncthreads();
      running = seated && colony.run >= 0;
      must_draw = running && colony.iteration == 0;
      judged = false;
      continue;
    }
    if (block.paused || block.retired == block.runs) return;
    __syncthreads();
    walk_ants(block, t, thread);
    __syncthreads();
    if (running) judge_lanes(block, t, at);
    iterations++;
    if (thread == 0) block.paused = colony.iteration == last_iteration || clock.is_up();
    __syncthreads();
    must_draw = running;
    judged = true;
  }
}

// Advances each block for about so many clock cycles. The blocks of a launch may hold different
// problems and rules. A block also pauses when its first run has made `last_iteration`.
extern "C" __global__ void __launch_bounds__(BLOCK_THREADS, BLOCKS_EACH)
    advance_colonies(LaunchEntry* entries, int cycles, int last_iteration) {
  const LaunchClock clock(cycles);
  Block& block = *reinterpret_cast<Block*>(block_memory);
  LaunchEntry& entry = entries[blockIdx.x];
  copy_together(&block, reinterpret_cast<Block*>(entry.record), 1);
  __syncthreads();
  const Tables t = tables_at(IN_SHARED ? reinterpret_cast<char*>(&block + 1) : block.tables, block);
  copy_together(t.colonies, block.colonies, block.lanes);
  clear_tables(block, t);
  __syncthreads();
  if (threadIdx.x == 0) {
    block.paused = false;
    block.halt = entry.halt;
    admit(block, t.colonies);
  }
  __syncthreads();
  advance_block(block, t, clock, last_iteration);
  copy_together(block.colonies, t.colonies, block.lanes);
  copy_together(reinterpret_cast<Block*>(entry.record), &block, 1);
  if (threadIdx.x == 0)
    entry.unfinished = block.retired < block.runs && t.colonies[0].iteration != last_iteration;
}
