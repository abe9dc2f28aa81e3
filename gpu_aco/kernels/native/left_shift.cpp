// Starts every task of the paper's schedules as early as it can, with its resource and the others
// standing. problem/left_shift.py does the same under all the rules.
#include <algorithm>
#include <new>
#include <vector>

#include "../base.hpp"
#include "export.hpp"

struct Gap {
  int begin, end;
};

// The earliest start in the gaps of one resource, which it then takes out of them.
static int take_gap(std::vector<Gap>& gaps, int release, int hours) {
  auto gap = std::partition_point(gaps.begin(), gaps.end(),
                                  [&](const Gap& each) { return each.end - hours < release; });
  while (gap->end - larger(gap->begin, release) < hours) gap++;
  const int start = larger(gap->begin, release), begin = gap->begin;
  gap->begin = start + hours;
  if (begin < start) gaps.insert(gap, {begin, start});
  return start;
}

// Each of so many rows has an assignment, its tasks in order of start, and its starts.
// Returns 0, or 1 if there was no memory for the work.
ACO_EXPORT int left_shift_schedules(const PaperProblem* problem, int rows, const short* assignment,
                                    const int* order, int* start) try {
  const PaperProblem& p = *problem;
  std::vector<std::vector<Gap>> gaps(p.resources);
  for (; rows--; assignment += p.tasks, order += p.tasks, start += p.tasks) {
    for (auto& own : gaps) own.assign(1, {0, 0x7fffffff});
    for (int position = 0; position < p.tasks; position++) {
      const int task = order[position];
      int release = 0;
      for (int link = p.first_before[task]; link < p.first_before[task + 1]; link++)
        release = larger(release, start[p.before[link]] + p.hours[p.before[link]]);
      start[task] =
          p.hours[task] ? take_gap(gaps[assignment[task]], release, p.hours[task]) : release;
    }
  }
  return 0;
} catch (const std::bad_alloc&) {
  return 1;
}
