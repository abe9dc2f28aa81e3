// Threads of a CPU that share one run of the generational search, and wait for each other often.
#pragma once
#include <atomic>
#include <chrono>
#include <system_error>
#include <thread>
#include <vector>

#include "../general_search/decoding/lanes.hpp"

constexpr int SPINS_BEFORE_YIELDING = 2000;

namespace {  // see ACO_FN

struct Barrier {
  std::atomic<int> threads{0}, waiting{0}, round{0};

  // The waits are far shorter than a thread takes to wake, so it spins.
  void wait() {
    const int entered = round;
    if (++waiting == threads) {
      waiting = 0;
      round++;
    }
    for (int spins = 0; round == entered; spins++)
      if (spins > SPINS_BEFORE_YIELDING) std::this_thread::yield();
  }
};

// One thread's view of its crew.
struct ThreadCrew {
  int worker, workers, decoder;
  Barrier& barrier;
  OneLane lanes;

  void sync() {
    if (workers > 1) barrier.wait();
  }
};

struct CallClock {
  std::chrono::steady_clock::time_point end;

  explicit CallClock(int microseconds)
      : end(std::chrono::steady_clock::now() + std::chrono::microseconds(microseconds)) {}
  bool is_up() const { return std::chrono::steady_clock::now() >= end; }
};

// Calls `work(crew)` on as many of so many threads as can be started. The caller is the first.
template <class Work>
void work_as_a_crew(int threads, Work work) {
  Barrier barrier;
  const auto join_in = [&](int worker) {
    while (!barrier.threads) std::this_thread::yield();
    ThreadCrew crew = {worker, barrier.threads, worker, barrier, {}};
    work(crew);
  };
  std::vector<std::thread> helpers;
  try {
    for (int worker = 1; worker < threads; worker++) helpers.emplace_back(join_in, worker);
  } catch (const std::system_error&) {
    // The threads that did start do the work of those that could not.
  }
  barrier.threads = int(helpers.size()) + 1;
  join_in(0);
  for (std::thread& helper : helpers) helper.join();
}

}  // namespace
