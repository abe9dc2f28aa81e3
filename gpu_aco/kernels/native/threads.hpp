// Shares numbered pieces of work among threads.
#pragma once
#include <atomic>
#include <system_error>
#include <thread>
#include <vector>

// Calls `work(piece, thread)` for each piece. The caller is thread 0.
template <class Work>
static void share_among_threads(int pieces, int threads, Work work) {
  std::atomic<int> next{0};
  const auto take_pieces = [&](int thread) {
    for (int piece; (piece = next++) < pieces;) work(piece, thread);
  };
  std::vector<std::thread> helpers;
  try {
    for (int thread = 1; thread < threads && thread < pieces; thread++)
      helpers.emplace_back(take_pieces, thread);
  } catch (const std::system_error&) {
    // The threads that did start do the work of those that could not.
  }
  take_pieces(0);
  for (std::thread& helper : helpers) helper.join();
}
