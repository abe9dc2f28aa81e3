// Enough of a CUDA device to run the kernels' source on a CPU: blocks, threads, barriers, shared
// memory and a clock. Of a warp's operations it has those of four neighbouring lanes.
#pragma once
#include <pthread.h>
#include <ucontext.h>

#include <algorithm>
#include <csetjmp>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <memory>
#include <numeric>
#include <random>
#include <thread>
#include <vector>

// The kernels' `extern __shared__ double block_memory[]` becomes a declaration of this.
thread_local double (*shared_memory)[];

namespace emulator {

// Between barriers, threads run one after another in some order, or all at once.
enum Order { FORWARD, REVERSE, SHUFFLED, PARALLEL };

struct Index {
  unsigned x;
};

// A fiber is entered as a context, and then switched by jumps, which need no system call.
struct Fiber {
  ucontext_t entry;
  std::jmp_buf place;
  bool has_started;
  std::unique_ptr<char[]> stack;
  unsigned cycles;
  int barrier;           // the line at which it waits for its block, or 0 once it has returned
  bool waits_for_lanes;  // in place of that
};

constexpr unsigned LANES = 4, MOST_THREADS = 1024;

// What the threads of a block share when they all run at once.
struct Barriers {
  pthread_barrier_t block, lanes[MOST_THREADS / LANES];
};

inline thread_local Index thread_index, block_index;
inline thread_local Barriers* barriers;
inline thread_local long long* shuffled;  // by thread of the block
inline thread_local unsigned cycles;
inline unsigned tick;  // the cycles that pass whenever a thread looks at the clock
inline Index block_size;
inline std::function<void()> kernel;
inline std::jmp_buf scheduler;
inline std::vector<Fiber> fibers(MOST_THREADS);

[[noreturn]] inline void fail(const char* cause) {
  std::fprintf(stderr, "emulator: %s\n", cause);
  std::_Exit(1);
}

// Of exactly this size, so that a sanitizer sees any overrun, and never zero.
inline void* poisoned(size_t bytes) { return std::memset(std::malloc(bytes), 0xcd, bytes); }

[[gnu::noinline]] inline void give_way(Fiber& fiber) {
  if (!_setjmp(fiber.place)) _longjmp(scheduler, 1);
}

[[gnu::noinline]] inline void switch_to(Fiber& fiber) {
  if (_setjmp(scheduler)) return;
  if (fiber.has_started) _longjmp(fiber.place, 1);
  fiber.has_started = true;
  setcontext(&fiber.entry);
}

inline void run_fiber() {
  kernel();
  fibers[thread_index.x].barrier = 0;
  _longjmp(scheduler, 1);
}

inline void synchronise(int line) {
  if (barriers) return void(pthread_barrier_wait(&barriers->block));
  Fiber& fiber = fibers[thread_index.x];
  fiber.barrier = line;
  give_way(fiber);
}

inline void synchronise_lanes(unsigned mask) {
  const unsigned group = thread_index.x / LANES;
  if (mask != 0xfu << group * LANES % 32) fail("a mask is not that of the thread's four lanes");
  if (barriers) return void(pthread_barrier_wait(barriers->lanes + group));
  Fiber& fiber = fibers[thread_index.x];
  fiber.waits_for_lanes = true;
  give_way(fiber);
}

inline std::vector<unsigned> ordered(unsigned count, Order order) {
  static std::mt19937 chance(1);
  std::vector<unsigned> all(count);
  std::iota(all.begin(), all.end(), 0);
  if (order == REVERSE) std::reverse(all.begin(), all.end());
  if (order == SHUFFLED) std::shuffle(all.begin(), all.end(), chance);
  return all;
}

// Runs a thread until it waits. The other lanes of a thread that waits for them follow at once.
inline void run_to_barrier(unsigned thread, std::vector<bool>& done, Order order) {
  const auto resume = [](unsigned each) {
    thread_index.x = each, cycles = fibers[each].cycles, fibers[each].waits_for_lanes = false;
    switch_to(fibers[each]);
    fibers[each].cycles = cycles;
    return fibers[each].waits_for_lanes;
  };
  done[thread] = true;
  if (!resume(thread)) return;
  const unsigned first = thread - thread % LANES;
  unsigned waiting = 1;
  for (unsigned lane : ordered(LANES, order))
    if (!done[first + lane]) done[first + lane] = true, waiting += resume(first + lane);
  while (waiting) {
    if (waiting < LANES) fail("lanes wait for one that never comes");
    waiting = 0;
    for (unsigned lane : ordered(LANES, order)) waiting += resume(first + lane);
  }
}

inline void run_in_turn(Order order) {
  constexpr size_t STACK = 1 << 16;
  long long values[MOST_THREADS];
  shuffled = values;
  for (unsigned thread = 0; thread < block_size.x; thread++) {
    Fiber& fiber = fibers[thread];
    if (!fiber.stack) fiber.stack.reset(new char[STACK]);
    fiber.has_started = false;
    getcontext(&fiber.entry);
    fiber.entry.uc_stack.ss_sp = fiber.stack.get();
    fiber.entry.uc_stack.ss_size = STACK;
    fiber.entry.uc_link = nullptr;
    makecontext(&fiber.entry, run_fiber, 0);
  }
  do {
    std::vector<bool> done(block_size.x);
    for (unsigned thread : ordered(block_size.x, order))
      if (!done[thread]) run_to_barrier(thread, done, order);
    for (unsigned thread = 0; thread < block_size.x; thread++)
      if (fibers[thread].barrier != fibers[0].barrier) fail("threads wait at different barriers");
  } while (fibers[0].barrier);
}

inline void run_in_parallel(unsigned block, size_t shared_bytes) {
  Barriers all;
  long long values[MOST_THREADS];
  pthread_barrier_init(&all.block, nullptr, block_size.x);
  for (pthread_barrier_t& lanes : all.lanes) pthread_barrier_init(&lanes, nullptr, LANES);
  void* const memory = poisoned(shared_bytes);
  std::vector<std::thread> threads;
  for (unsigned thread = 0; thread < block_size.x; thread++)
    threads.emplace_back([&, thread] {
      thread_index.x = thread, block_index.x = block, barriers = &all, shuffled = values;
      shared_memory = static_cast<double (*)[]>(memory);
      kernel();
    });
  for (std::thread& thread : threads) thread.join();
  pthread_barrier_destroy(&all.block);
  for (pthread_barrier_t& lanes : all.lanes) pthread_barrier_destroy(&lanes);
  std::free(memory);
}

inline void launch(unsigned blocks, unsigned threads, size_t shared_bytes, Order order) {
  block_size.x = threads;
  std::vector<std::thread> running;
  for (unsigned block : ordered(blocks, order)) {
    if (order == PARALLEL) {
      running.emplace_back(run_in_parallel, block, shared_bytes);
      continue;
    }
    block_index.x = block;
    shared_memory = static_cast<double (*)[]>(poisoned(shared_bytes));
    run_in_turn(order);
    std::free(shared_memory);
  }
  for (std::thread& block : running) block.join();
}

}  // namespace emulator

struct alignas(16) float4 {
  float x, y, z, w;
};

struct alignas(16) int4 {
  int x, y, z, w;
};

template <class T>
T __ldg(const T* address) {
  return *address;
}

template <class T>
T __ldcg(const T* address) {
  return *address;
}

template <class T>
void __stcg(T* address, T value) {
  *address = value;
}

inline void atomicAdd(int* address, int value) {
  __atomic_fetch_add(address, value, __ATOMIC_RELAXED);
}

inline void __syncwarp(unsigned mask) { emulator::synchronise_lanes(mask); }

template <class T>
T __shfl_xor_sync(unsigned mask, T value, int lane_bits) {
  emulator::shuffled[emulator::thread_index.x] = value;
  __syncwarp(mask);
  value = T(emulator::shuffled[emulator::thread_index.x ^ lane_bits]);
  __syncwarp(mask);
  return value;
}

inline unsigned read_clock() { return emulator::cycles += emulator::tick; }

#define __CUDACC__
#define __launch_bounds__(...)
#define clock read_clock
#define __device__
#define __global__
#define __shared__ thread_local
#define __forceinline__ inline
#define __syncthreads() emulator::synchronise(__LINE__)
#define threadIdx emulator::thread_index
#define blockIdx emulator::block_index
#define blockDim emulator::block_size
#define block_memory (*shared_memory)
