// The serial schedule generation scheme for pools of people who are all alike. A timeline has a
// `Cell` for each tick, which counts the people of all pools. Several lanes can share one ant.
#pragma once
#include "measure.hpp"

constexpr int WINDOW = 32;  // ticks that are tested at once, for a bit each
constexpr int STRIDE = 16;  // ticks that are occupied at once

namespace {  // see ACO_FN

template <class Cell>
struct CountedPeople {
  typedef short Int;
  static constexpr bool NAMES = false;
  static constexpr int WORDS = 1;

  template <class Lanes>
  ACO_FN void decode(const GeneralSearch& s, const Member<short>& ant, char* scratch, Lanes lanes) {
    const GeneralProblem& p = s.problem;
    const int tasks = p.tasks, longest = s.pools.longest, cells = s.pools.cells;
    const bool limited = !s.backward && s.pools.dated;
    const PoolTask* const records = s.pools.task + s.backward * tasks;
    const int* const links = s.pools.link;
    const Cell guards = Cell(s.pools.guards), empty = Cell(s.pools.empty);
    Cell* const used = reinterpret_cast<Cell*>(scratch);
    short* const starts = reinterpret_cast<short*>(used + cells);
    lanes.sync();
    for (int tick = lanes.lane; tick < cells; tick += Lanes::COUNT) used[tick] = empty;
    // Each task is read while the one before is placed, so that no step waits for memory.
    int task = ant.order[0], next = ant.order[smaller(1, tasks - 1)];
    PoolTask record = records[task];
    ACO_ROLLED for (int position = 0; position < tasks; position++) {
      const PoolTask ahead = records[next];
      const int after_next = ant.order[smaller(position + 2, tasks - 1)];
      const int hours = record.shape & 0xffff;
      lanes.sync();
      int start = limited ? larger(p.release[task], p.finish_floor[task] - hours) : 0;
      ACO_ROLLED for (int i = 0; i < record.shape >> 16; i++) {
        const int link = links[record.first_link + i];
        start = larger(start, starts[link & 0xffff] + (link >> 16));
      }
      start = first_gap(used, Cell(record.usage), guards, start, hours, longest, lanes);
      if (start + hours > longest) {
        if (lanes.lane == 0) ant.measures = no_schedule();
        return;
      }
      lanes.sync();
      occupy(used + start, Cell(record.usage), hours, lanes);
      if (lanes.lane == 0) starts[task] = short(start);
      task = next, next = after_next, record = ahead;
    }
    lanes.sync();
    const int *const tail = p.tail + s.backward * tasks, *const hours = p.hours;
    int duration = 0;
    for (int each = lanes.lane; each < tasks; each += Lanes::COUNT)
      duration = larger(duration, starts[each] + tail[each]);
    const auto start_of = [=](int each) { return int(starts[each]); };
    const auto finish_of = [=](int each) { return starts[each] + hours[each]; };
    record_schedule(s, ant, {s.pools.cost, 0, 0, lanes.largest(duration), 0}, start_of, finish_of,
                    lanes);
  }

  // A bit for each tick of a window, set where the task would overload a pool.
  template <class Lanes>
  ACO_FN unsigned crowded_ticks(const Cell* used, Cell usage, Cell guards, Lanes lanes) {
#ifdef ACO_AVX2_WINDOW
    if constexpr (sizeof(Cell) == 4) return crowded_ticks_avx2(used, usage, guards);
#endif
    unsigned crowded = 0;
    ACO_UNROLL for (int tick = 0; tick < WINDOW; tick += Lanes::COUNT) crowded |=
        unsigned(((used[tick + lanes.lane] + usage) & guards) != 0) << tick;
    return lanes.united(crowded << lanes.lane);
  }

  // The first start with room for so many ticks, unless that ends after `longest`.
  template <class Lanes>
  ACO_FN int first_gap(const Cell* used, Cell usage, Cell guards, int start, int hours, int longest,
                       Lanes lanes) {
    if (hours <= STRIDE) {
      // Shifts that add up to hours - 1 leave a bit only where so many free ticks begin.
      const int rest = larger(hours - 1, 0), one = smaller(rest, 1), two = smaller(rest - one, 2);
      const int four = smaller(rest - one - two, 4), eight = rest - one - two - four;
      ACO_ROLLED for (; start + hours <= longest; start += WINDOW - rest) {
        unsigned free = ~crowded_ticks(used + start, usage, guards, lanes);
        free &= free >> one, free &= free >> two, free &= free >> four, free &= free >> eight;
        if (free) return start + lowest_bit(free);
      }
      return start;
    }
    ACO_ROLLED for (int checked = start; checked < start + hours && start + hours <= longest;) {
      const int count = smaller(start + hours - checked, WINDOW);
      const unsigned crowded = crowded_ticks(used + checked, usage, guards, lanes)
                               << (WINDOW - count);
      checked += count;
      if (crowded) start = checked - leading_zeros(crowded);
    }
    return start;
  }

  template <class Lanes>
  ACO_FN void occupy(Cell* used, Cell usage, int hours, Lanes lanes) {
    ACO_ROLLED for (; hours > 0; hours -= STRIDE, used += STRIDE) {
      if constexpr (Lanes::COUNT == 1) {
        ACO_SIMD for (int tick = 0; tick < STRIDE; tick++) used[tick] += tick < hours ? usage : 0;
      } else {
        ACO_UNROLL for (int tick = 0; tick < STRIDE; tick += Lanes::COUNT) {
          if (tick + lanes.lane < hours) used[tick + lanes.lane] += usage;
        }
      }
    }
  }
};

}  // namespace
