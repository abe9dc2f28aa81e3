// The serial schedule generation scheme for pools of people who are all alike. A timeline has a
// `Cell` for each tick, which counts the people of all pools. Several lanes can share one ant.
#pragma once
#include "measure.hpp"

constexpr int WINDOW = 32;  // ticks that are tested at once, for a bit each
constexpr int STRIDE = 16;  // ticks that are occupied at once

namespace {  // see ACO_FN

// An array whose items lie so far apart.
template <class Item, int APART>
struct Interleaved {
  Item* first;

  ACO_METHOD Item& operator[](int index) const { return first[index * APART]; }
  ACO_METHOD Interleaved operator+(int count) const { return {first + count * APART}; }
};

template <class Cell>
struct CountedPeople {
  typedef short Int;
  static constexpr bool NAMES = false;
  static constexpr int WORDS = 1;

  template <class Lanes>
  ACO_FN void decode(const GeneralSearch& s, const Member<short>& ant, char* all_scratch,
                     int decoder, Lanes lanes) {
    const GeneralProblem& p = s.problem;
    const int tasks = p.tasks, longest = s.pools.longest, cells = s.pools.cells;
    const PoolTask* const records = s.pools.task + s.backward * tasks;
    const int* const links = s.pools.further_link;
    const Cell guards = Cell(s.pools.guards), empty = Cell(s.pools.empty);
    // The decoders of a warp interleave their memory, so that no two ever use the same bank.
    constexpr int APART = Lanes::NEIGHBOURS;
    const int own = decoder % APART;
    Cell* const memory =
        reinterpret_cast<Cell*>(all_scratch + Long(decoder - own) * s.decoder_bytes);
    const Interleaved<Cell, APART> used = {memory + own};
    const Interleaved<short, APART> starts = {reinterpret_cast<short*>(memory + cells * APART) +
                                              own};
    lanes.sync();
    for (int tick = lanes.lane; tick < cells; tick += Lanes::COUNT) used[tick] = empty;
    if (lanes.lane == 0) starts[tasks] = 0;
    const auto after = [=](int link) { return starts[link & 0xffff] + (link >> 16); };
    // Each task is read while the one before is placed, so that no step waits for memory.
    const short* const order = ant.order;
    int task = order[0], next = order[smaller(1, tasks - 1)];
    PoolTask record = records[task];
    ACO_ROLLED for (int position = 0; position < tasks; position++) {
      const PoolTask ahead = records[next];
      const int after_next = order[smaller(position + 2, tasks - 1)];
      const int hours = record.shape & 0xffff;
      lanes.sync();
      int start = larger(larger(after(record.link), 0),
                         larger(after(record.second_link), after(record.third_link)));
      ACO_ROLLED for (int i = 0; i < record.shape >> 16; i++) start =
          larger(start, after(links[record.first_further + i]));
      start = first_gap(used + lanes.lane, record, guards, start, longest, lanes);
      if (start + hours > longest) {
        if (lanes.lane == 0) ant.measures = no_schedule();
        return;
      }
      lanes.sync();
      occupy(used + (start + lanes.lane), Cell(record.usage), hours - lanes.lane, lanes);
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

  // A bit for each tick of a window, set where the task would overload a pool. From here on,
  // `used` begins at the lane's own first cell.
  template <class Cells, class Lanes>
  ACO_FN unsigned crowded_ticks(Cells used, Cell usage, Cell guards, Lanes lanes) {
#ifdef ACO_AVX2_WINDOW
    if constexpr (sizeof(Cell) == 4) return crowded_ticks_avx2(used.first, usage, guards);
#endif
    unsigned crowded = 0;
    ACO_UNROLL for (int tick = 0; tick < WINDOW; tick += Lanes::COUNT) crowded +=
        any_bit((used[tick] + usage) & guards) * (1u << tick);
    return lanes.united(crowded << lanes.lane);
  }

  // The first start with room for so many ticks, unless that ends after `longest`.
  template <class Cells, class Lanes>
  ACO_FN int first_gap(Cells used, const PoolTask& task, Cell guards, int start, int longest,
                       Lanes lanes) {
    const int hours = task.shape & 0xffff;
    const Cell usage = Cell(task.usage);
    if (hours <= STRIDE) {
      ACO_ROLLED for (; start + hours <= longest; start += WINDOW + 1 - hours) {
        unsigned free = ~crowded_ticks(used + start, usage, guards, lanes);
        // Shifts that add up to hours - 1 leave a bit only where so many free ticks begin.
        ACO_UNROLL for (int byte = 0; byte < 4; byte++) free &=
            free >> (task.shifts >> 8 * byte & 31);
        if (free) return start + trailing_zeros(free);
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

  template <class Cells, class Lanes>
  ACO_FN void occupy(Cells used, Cell usage, int hours, Lanes) {
    ACO_ROLLED for (; hours > 0; hours -= STRIDE, used = used + STRIDE) {
      Cell sums[STRIDE / Lanes::COUNT];  // all are read before any is written, for one wait
      ACO_UNROLL ACO_SIMD for (int tick = 0; tick < STRIDE; tick += Lanes::COUNT)
          sums[tick / Lanes::COUNT] = used[tick] + (tick < hours ? usage : 0);
      ACO_UNROLL ACO_SIMD for (int tick = 0; tick < STRIDE; tick += Lanes::COUNT) used[tick] =
          sums[tick / Lanes::COUNT];
    }
  }
};

}  // namespace
