// The CUDA entry point of the generational search. A block is one run, and breeds, decodes and
// selects whole generations. docs/gpu.md has the thread mapping.
//
// The source begins with the choices that it is compiled for: `DECODER`, and whether the decoders'
// scratch memory is IN_SHARED.
#include "../general_search/generation.hpp"
#include "device.hpp"

// The run's struct, and after it the scratch memory.
extern __shared__ double block_memory[];

// Four neighbouring threads of a warp.
struct FourLanes {
  static constexpr int COUNT = 4, NEIGHBOURS = 32 / COUNT;  // decoders in a warp
  int lane;
  unsigned mask;

  ACO_METHOD void sync() const { __syncwarp(mask); }

  template <class Value, class Combine>
  ACO_METHOD Value reduced(Value value, Combine combine) const {
    value = combine(value, __shfl_xor_sync(mask, value, 1));
    return combine(value, __shfl_xor_sync(mask, value, 2));
  }

  ACO_METHOD unsigned united(unsigned bits) const {
    return reduced(bits, [](unsigned one, unsigned other) { return one | other; });
  }

  ACO_METHOD int largest(int value) const {
    return reduced(value, [](int one, int other) { return larger(one, other); });
  }

  ACO_METHOD Long total(Long value) const {
    return reduced(value, [](Long one, Long other) { return one + other; });
  }
};

// All threads of the block go through the same steps, and wait for each other after each.
struct BlockCrew {
  int thread, decoder, decoders;
  FourLanes lanes;

  template <class Work>
  ACO_METHOD void for_each(int count, Work work) const {
    ACO_ROLLED for (int i = thread; i < count; i += BLOCK_THREADS) work(i, thread);
    __syncthreads();
  }

  // The lanes of a decoder all call `work`. `alone` follows, and waits for them.
  template <class Work>
  ACO_METHOD void decode_each(int count, Work work) const {
    ACO_ROLLED for (int i = decoder; decoder < decoders && i < count; i += decoders)
        work(i, decoder);
  }

  template <class Work>
  ACO_METHOD void alone(Work work) const {
    __syncthreads();
    if (thread == 0) work();
    __syncthreads();
  }
};

// Advances each run for about so many clock cycles.
extern "C" __global__ void __launch_bounds__(BLOCK_THREADS, BLOCKS_EACH)
    advance_generations(LaunchEntry* entries, int cycles) {
  const LaunchClock clock(cycles);
  const int thread = threadIdx.x, lane = thread % FourLanes::COUNT;
  LaunchEntry& entry = entries[blockIdx.x];
  GeneralSearch& s = *reinterpret_cast<GeneralSearch*>(block_memory);
  copy_together(&s, reinterpret_cast<GeneralSearch*>(entry.record), 1);
  __syncthreads();
  BlockCrew crew = {
      thread, thread / FourLanes::COUNT, s.decoders, {lane, 0xfu << (thread - lane) % 32}};
  crew.alone([&] {
    s.pack.halt = entry.halt;
    plan_for_time(s, entry.time_spent);
  });
  char* const scratch = IN_SHARED ? reinterpret_cast<char*>(&s + 1) : s.decoder_scratch;
  Generations<DECODER, BlockCrew>{s, s.problem, crew, scratch}.advance(clock);
  copy_together(reinterpret_cast<GeneralSearch*>(entry.record), &s, 1);
  if (thread == 0) entry.unfinished = !s.pack.retired;
}
