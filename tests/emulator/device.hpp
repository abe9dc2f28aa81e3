// Enough of a CUDA device to run the kernels' source on a CPU: blocks, threads, barriers, shared
// memory and a clock. The kernels use no warp operations, so any use fails to compile.
#pragma once
#include <pthread.h>
#include <ucontext.h>

#include <algorithm>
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

struct Fiber {
  ucontext_t context;
  std::unique_ptr<char[]> stack;
  unsigned cycles;
  int barrier;  // the line at which it waits, or 0 once it has returned
};

inline thread_local Index thread_index, block_index;
inline thread_local pthread_barrier_t* barrier;
inline thread_local unsigned cycles;
inline unsigned tick;  // the cycles that pass whenever a thread looks at the clock
inline Index block_size;
inline std::function<void()> kernel;
inline ucontext_t scheduler;
inline std::vector<Fiber> fibers(1024);

[[noreturn]] inline void fail(const char* cause) {
  std::fprintf(stderr, "emulator: %s\n", cause);
  std::_Exit(1);
}

// Of exactly this size, so that a sanitizer sees any overrun, and never zero.
inline void* poisoned(size_t bytes) { return std::memset(std::malloc(bytes), 0xcd, bytes); }

inline void synchronise(int line) {
  if (barrier) return void(pthread_barrier_wait(barrier));
  Fiber& fiber = fibers[thread_index.x];
  fiber.barrier = line;
  swapcontext(&fiber.context, &scheduler);
}

inline std::vector<unsigned> ordered(unsigned count, Order order) {
  static std::mt19937 chance(1);
  std::vector<unsigned> all(count);
  std::iota(all.begin(), all.end(), 0);
  if (order == REVERSE) std::reverse(all.begin(), all.end());
  if (order == SHUFFLED) std::shuffle(all.begin(), all.end(), chance);
  return all;
}

inline void run_in_turn(Order order) {
  constexpr size_t STACK = 1 << 16;
  for (unsigned thread = 0; thread < block_size.x; thread++) {
    Fiber& fiber = fibers[thread];
    if (!fiber.stack) fiber.stack.reset(new char[STACK]);
    getcontext(&fiber.context);
    fiber.context.uc_stack.ss_sp = fiber.stack.get();
    fiber.context.uc_stack.ss_size = STACK;
    fiber.context.uc_link = &scheduler;
    makecontext(&fiber.context, [] { kernel(), fibers[thread_index.x].barrier = 0; }, 0);
  }
  do {
    for (unsigned thread : ordered(block_size.x, order)) {
      thread_index.x = thread, cycles = fibers[thread].cycles;
      swapcontext(&scheduler, &fibers[thread].context);
      fibers[thread].cycles = cycles;
    }
    for (unsigned thread = 0; thread < block_size.x; thread++)
      if (fibers[thread].barrier != fibers[0].barrier) fail("threads wait at different barriers");
  } while (fibers[0].barrier);
}

inline void run_in_parallel(unsigned block, size_t shared_bytes) {
  pthread_barrier_t all;
  pthread_barrier_init(&all, nullptr, block_size.x);
  void* const memory = poisoned(shared_bytes);
  std::vector<std::thread> threads;
  for (unsigned thread = 0; thread < block_size.x; thread++)
    threads.emplace_back([&, thread] {
      thread_index.x = thread, block_index.x = block, barrier = &all;
      shared_memory = static_cast<double (*)[]>(memory);
      kernel();
    });
  for (std::thread& thread : threads) thread.join();
  pthread_barrier_destroy(&all);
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
