// Threads of a CPU that share one run of the generational search.
#pragma once
#include <atomic>
#include <chrono>
#include <system_error>
#include <thread>
#include <vector>

#include "../general_search/decoding/lanes.hpp"

constexpr int SPINS_BEFORE_YIELDING = 20000;

namespace {  // see ACO_FN

// The caller leads, and helpers take pieces of each loop as they find time. So a helper that the
// system has put aside holds nobody up, unless it is in the middle of a piece.
class ThreadCrew {
 public:
  OneLane lanes;

  explicit ThreadCrew(int threads) : threads_(threads) {
    try {
      for (int worker = 1; worker < threads; worker++)
        helpers_.emplace_back(
            [this, worker] { spin_until([&] { return take_pieces(worker), dismissed_.load(); }); });
    } catch (const std::system_error&) {
      // The threads that did start do the work of those that could not.
    }
  }

  ~ThreadCrew() {
    dismissed_ = true;
    for (std::thread& helper : helpers_) helper.join();
  }

  template <class Work>
  void for_each(int count, Work work) {
    work_ = &work;
    do_pieces_ = [](void* any, int begin, int end, int worker) {
      for (int i = begin; i < end; i++) (*static_cast<Work*>(any))(i, worker);
    };
    if (helpers_.empty() || count < 2) return do_pieces_(work_, 0, count, 0);
    unfinished_ = count;
    untaken_ = count;
    take_pieces(0);
    spin_until([&] { return !unfinished_; });
  }

  template <class Work>
  void decode_each(int count, Work work) {
    for_each(count, work);
  }

  template <class Work>
  void alone(Work work) {
    work();
  }

 private:
  const int threads_;
  std::vector<std::thread> helpers_;
  std::atomic<bool> dismissed_{false};
  std::atomic<int> untaken_{0}, unfinished_{0};
  void* work_ = nullptr;
  void (*do_pieces_)(void* work, int begin, int end, int worker) = nullptr;

  // A thread takes fewer pieces at once as they run out, so that all end at about the same time.
  void take_pieces(int worker) {
    for (int end = untaken_; end > 0;) {
      const int count = larger(end / (2 * threads_), 1);
      if (!untaken_.compare_exchange_weak(end, end - count)) continue;
      do_pieces_(work_, end - count, end, worker);
      unfinished_ -= count;
      end = untaken_;
    }
  }

  // The waits are far shorter than a thread takes to wake.
  template <class Test>
  static void spin_until(Test is_over) {
    for (int spins = 1; !is_over(); spins++)
      if (spins % SPINS_BEFORE_YIELDING == 0) std::this_thread::yield();
  }
};

struct CallClock {
  std::chrono::steady_clock::time_point end;

  explicit CallClock(int microseconds)
      : end(std::chrono::steady_clock::now() + std::chrono::microseconds(microseconds)) {}
  bool is_up() const { return std::chrono::steady_clock::now() >= end; }
};

}  // namespace
