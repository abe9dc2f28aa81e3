// The paper's equations for a single number. The CPU's loops and the GPU's both use these, so they
// round alike.
#pragma once
#include "../power.hpp"
#include "../random.hpp"

constexpr float NO_LOG_WEIGHT = -3e38f;  // below that of any edge

// Eq. 9, as a logarithm: pheromone^alpha * appeal^beta, where `bias` is beta * log2(appeal).
ACO_FN float log_weight(float level, float alpha, float bias) {
  return alpha * log_two(level) + bias;
}

// The roulette of Eq. 9 has DRAWS slots, which a task's edges share by their weights.
ACO_FN float draws_per_weight(float total) { return float(DRAWS) / total; }

// How many draws pick one of the edges whose weights add up to `sum`.
ACO_FN int draws_up_to(float sum, float scale) { return int(sum * scale + 0.5f); }

// Eq. 10 to 12.
ACO_FN double objective(double per_hour, double per_cost, int duration, double cost) {
  return per_hour * duration + per_cost * cost;
}

// Eq. 13, held at the floor.
ACO_FN float evaporated(float level, float keep, float floor) {
  return larger(level * keep, floor);
}
