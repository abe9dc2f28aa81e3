// The CUDA entry point that draws ants from a table of pheromone which the user has set. A thread
// spins Eq. 9's wheel for one task of one ant, with the random numbers of the built-in colony.
#include "../colony/layout.hpp"
#include "../power.hpp"
#include "../random.hpp"

constexpr float LEAST_LEVEL = 1e-25f, MOST_LEVEL = 1e30f;  // as in methods/custom/steered.py

extern "C" __global__ void draw_ants(const AntDraw* draw) {
  const AntDraw& s = *draw;
  const Long cell = s.first_cell + Long(blockIdx.x) * blockDim.x + threadIdx.x;
  if (cell >= s.cells) return;
  const int task = int(cell % s.tasks), ant = int(cell / s.tasks % s.ants);
  const int run = int(cell / s.tasks / s.ants);
  const int first = s.first_edge[task], end = s.first_edge[task + 1];
  const float* const row = s.table + (Long(run) * s.tasks + task) * s.resources;

  const auto level = [&](int edge) { return larger(row[s.owner[edge]], LEAST_LEVEL); };
  const auto score = [&](int edge) { return s.alpha * log_two(level(edge)) + s.bias[edge]; };
  float top = score(first), total = 0, running = 0;
  bool is_sound = true;
  for (int edge = first; edge < end; edge++) {
    is_sound &= row[s.owner[edge]] >= 0 && row[s.owner[edge]] <= MOST_LEVEL;
    top = larger(top, score(edge));
  }
  if (!is_sound) {
    atomicAdd(s.faults, 1);
    return;
  }
  const auto weight = [&](int edge) {
    return s.weighted ? exp_two(score(edge) - top) : level(edge);
  };
  for (int edge = first; edge < end; edge++) total += weight(edge);

  const float scale = float(DRAWS) / total;
  const int number = draw_of(derive(stream_key(s.run_keys[run], s.iteration, ant / 2), task), ant);
  int chosen = first;
  for (; chosen < end - 1; chosen++) {
    running += weight(chosen);
    if (number < int(running * scale + 0.5f)) break;
  }
  s.assignment[cell] = s.owner[chosen];
}
