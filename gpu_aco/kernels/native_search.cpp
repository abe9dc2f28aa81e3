// The native entry point of the colony with local search.
#include <atomic>
#include <system_error>
#include <thread>
#include <vector>

#include "native_export.hpp"
#include "search.hpp"

// One iteration, with the ants shared among so many threads.
ACO_EXPORT void advance_search(Search* search, int threads) {
  if (search->pack.admitted == 0) begin_search<false>(*search);
  std::atomic<int> next{0};
  const auto work = [&] {
    for (int ant; (ant = next++) < search->pack.rules.ants;) improve_ant(*search, ant);
  };
  std::vector<std::thread> helpers;
  try {
    while (int(helpers.size()) + 1 < smaller(threads, search->pack.rules.ants))
      helpers.emplace_back(work);
  } catch (const std::system_error&) {
    // The threads that did start do the work of those that could not.
  }
  work();
  for (std::thread& helper : helpers) helper.join();
  end_iteration<false>(*search);
}
