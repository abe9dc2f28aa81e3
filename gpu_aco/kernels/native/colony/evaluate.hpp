// Evaluates assignments on one CPU thread, with one in each lane of a vector.
#pragma once
#include <cstdint>
#include <utility>

#include "../../colony/decode.hpp"
#include "../../colony/walk.hpp"

constexpr int MOST_VECTOR_BYTES = 64;

// Scratch memory for one thread: enough for the rows below, however it is aligned.
ACO_FN Long evaluation_bytes(const PaperProblem& p) {
  return (2 * Long(p.tasks + p.resources) + 1) * MOST_VECTOR_BYTES;
}

// A perfect shuffle of two halves, which compilers turn into vector code.
template <class Hour>
static void interleave(const Hour* from, Long half, Hour* to) {
  ACO_SIMD for (Long i = 0; i < half; i++) {
    to[2 * i] = from[i];
    to[2 * i + 1] = from[half + i];
  }
}

// Copies W rows into the lanes of a vector for each task, by log2(W) perfect shuffles between
// `columns` and `spare`. Returns whether all their positions fit.
template <class Position, class Hour, int W>
static bool transpose(const Position* rows, int tasks, Hour* columns, Hour* spare) {
  const Long cells = Long(W) * tasks;
  for (int lanes = W; lanes > 1; lanes /= 2) std::swap(columns, spare);
  Position bits = 0;
  for (Long cell = 0; cell < cells; cell++) {
    bits |= rows[cell];
    columns[cell] = Hour(rows[cell]);
  }
  for (int lanes = W; lanes > 1; lanes /= 2) {
    interleave(columns, cells / 2, spare);
    std::swap(columns, spare);
  }
  return bits >> 15 == 0;
}

// Evaluates W rows from `first` on. Returns false, with nothing written, if one of them is faulty.
// As in an ant's walk, lanes select among a task's edges, which beats a gather and a scatter.
template <class Position, class Hour, int W>
static bool evaluate_lanes(const Evaluation& e, Long first, char* scratch) {
  typedef typename Lanes<Hour, W>::Vector Vector;
  const PaperProblem p = e.problem;
  Vector* const resource_of = reinterpret_cast<Vector*>(scratch);
  Vector* const finish = resource_of + p.tasks;
  Vector* const idle = finish + p.tasks;
  Vector* const load = idle + p.resources;
  const Position* rows = reinterpret_cast<const Position*>(e.assignment) + first * p.tasks;
  Hour *const columns = reinterpret_cast<Hour*>(resource_of), *const spare =
                                                                  reinterpret_cast<Hour*>(finish);
  if (!transpose<Position, Hour, W>(rows, p.tasks, columns, spare)) return false;
  for (int resource = 0; resource < p.resources; resource++)
    idle[resource] = load[resource] = Vector{};

  Vector faulty = {}, duration = {};
  for (int position = 0; position < p.tasks; position++) {
    const int task = p.order[position], low = p.first_edge[task], high = p.first_edge[task + 1];
    const Vector hours = Vector{} + Hour(p.hours[task]), chosen = resource_of[task];
    Vector time = Vector{} - 1;
    for (int edge = low; edge < high; edge++)
      time = chosen == Hour(p.owner[edge]) ? idle[p.owner[edge]] : time;
    faulty |= time;  // negative where no edge was chosen
    if (!p.hours[task]) time = Vector{};
    for (int link = p.first_before[task]; link < p.first_before[task + 1]; link++)
      time = time > finish[p.before[link]] ? time : finish[p.before[link]];
    finish[task] = time += hours;
    duration = duration > time ? duration : time;
    if (!p.hours[task]) continue;
    for (int edge = low; edge < high; edge++) {
      const int resource = p.owner[edge];
      const Vector own = chosen == Hour(resource);
      idle[resource] = (own & time) | (~own & idle[resource]);
      load[resource] += own & hours;
    }
  }
  for (int i = 0; i < W; i++)
    if (faulty[i] < 0) return false;

  double cost[W] = {};
  for (int resource = 0; resource < p.resources; resource++) {
    const Hour* worked = reinterpret_cast<Hour*>(load + resource);
    const double salary = p.salary[resource];
    ACO_SIMD for (int i = 0; i < W; i++) cost[i] += worked[i] * salary;
  }
  const double divisor = e.cost_divisor;
  ACO_SIMD for (int i = 0; i < W; i++) e.cost[first + i] = cost[i] / divisor;
  for (int i = 0; i < W; i++) e.duration[first + i] = duration[i];
  for (int i = 0; e.start && i < W; i++)
    for (int task = 0; task < p.tasks; task++)
      e.start[(first + i) * p.tasks + task] = finish[task][i] - p.hours[task];
  return true;
}

// The rows from `first` to `end`. The last vector may overlap the one before. Rows that fill no
// vector, and all from a faulty vector on, go one by one.
template <class Hour, int Bytes>
static void evaluate_rows(const Evaluation& e, Long first, Long end, char* memory) {
  char* const scratch = memory + (0 - reinterpret_cast<uintptr_t>(memory)) % MOST_VECTOR_BYTES;
  with_position_type(e, [&](auto zero) {
    typedef decltype(zero) Position;
    Long row = first;
    if constexpr (Bytes > 0) {
      constexpr int W = Bytes / sizeof(Hour);
      while (row < end && first + W <= end &&
             evaluate_lanes<Position, Hour, W>(e, smaller(row, end - W), scratch))
        row += W;
    }
    for (; row < end; row++) evaluate_row<Position>(e, row, reinterpret_cast<int*>(scratch), 1);
  });
}

template <int Bytes>
static void evaluate_range(const Evaluation& e, bool narrow, Long first, Long end, char* memory) {
  if (narrow) return evaluate_rows<short, Bytes>(e, first, end, memory);
  evaluate_rows<int, Bytes>(e, first, end, memory);
}
