// One task's pheromone in W neighbouring lanes: its roulette wheel and its update.
#pragma once
#include "equations.hpp"
#include "ranking.hpp"

// A search on the GPU has a dense task x resource table; the CPU keeps the capable pairs only.
template <bool Dense>
ACO_FN float* pheromone_at(const Pack& pack, int task, int edge, int lane) {
  const PaperProblem& p = pack.problem;
  const Long cell = Dense ? Long(task) * p.resources + p.owner[edge] : edge;
  return pack.pheromone + cell * pack.lanes + lane;
}

template <class Hour>
ACO_FN Hour* row(const Pack& pack, char* table, Long index, int lane) {
  return reinterpret_cast<Hour*>(table) + index * pack.lanes + lane;
}

// Gives a task its first pheromone and paths, in those of the pack's W lanes that are `fresh`.
template <class Hour, int W, bool Dense>
ACO_FN void reset_task(const Pack& pack, int task, const int* fresh) {
  const PaperProblem& p = pack.problem;
  for (int edge = p.first_edge[task]; edge < p.first_edge[task + 1]; edge++) {
    float *level = pheromone_at<Dense>(pack, task, edge, 0), initial = pack.initial[edge];
    ACO_SIMD for (int i = 0; i < W; i++) level[i] = fresh[i] ? initial : level[i];
  }
  Hour *best = row<Hour>(pack, pack.paths, 2 * task, 0), *worst = best + W;
  const Hour seed = pack.seed_path[task];
  ACO_SIMD for (int i = 0; i < W; i++) {
    best[i] = fresh[i] ? seed : best[i];
    worst[i] = fresh[i] ? Hour(0) : worst[i];
  }
}

// Eq. 9. Each edge's mark is the last draw that picks it or an earlier edge. With `Weighted`,
// weights are taken relative to the largest, so that no alpha can overflow them.
template <class Hour, int W, bool Dense, bool Weighted>
ACO_FN void mark_wheel(const Pack& pack, int task, int lane) {
  const int low = pack.problem.first_edge[task], high = pack.problem.first_edge[task + 1];
  if (high - low == 1) return;
  const float alpha = pack.rules.alpha;
  float top[W], sum[W], scale[W];
  ACO_SIMD for (int i = 0; i < W; i++) top[i] = NO_LOG_WEIGHT, sum[i] = scale[i] = 0;
  if (Weighted) {
    for (int edge = low; edge < high; edge++) {
      const float *level = pheromone_at<Dense>(pack, task, edge, lane), bias = pack.bias[edge];
      ACO_SIMD for (int i = 0; i < W; i++) top[i] =
          larger(top[i], log_weight(level[i], alpha, bias));
    }
  }
  const auto add_weight = [&](float* total, int edge) {
    const float *level = pheromone_at<Dense>(pack, task, edge, lane),
                bias = Weighted ? pack.bias[edge] : 0;
    ACO_SIMD for (int i = 0; i < W; i++) total[i] +=
        Weighted ? exp_two(log_weight(level[i], alpha, bias) - top[i]) : level[i];
  };
  for (int edge = low; edge < high; edge++) add_weight(scale, edge);
  ACO_SIMD for (int i = 0; i < W; i++) scale[i] = draws_per_weight(scale[i]);
  for (int edge = low; edge < high - 1; edge++) {
    add_weight(sum, edge);
    Hour* mark = row<Hour>(pack, pack.wheel, edge, lane);
    ACO_SIMD for (int i = 0; i < W; i++) mark[i] = Hour(draws_up_to(sum[i], scale[i]) - 1);
  }
}

template <class Hour, int W, bool Dense>
ACO_FN void build_wheel(const Pack& pack, int task, int lane) {
  if (pack.weighted)
    mark_wheel<Hour, W, Dense, true>(pack, task, lane);
  else
    mark_wheel<Hour, W, Dense, false>(pack, task, lane);
}

// The colonies' decisions, laid out by lane.
template <class Hour, int W>
struct Deposits {
  Hour best_ant[W], worst_ant[W], improved[W], worsened[W], from_worst[W];
  float local_amount[W], global_amount[W];
};

template <class Hour, int W>
ACO_FN Deposits<Hour, W> deposits_of(const Pack& pack, int lane) {
  Deposits<Hour, W> o;
  for (int i = 0; i < W; i++) {
    const Colony& c = pack.colonies[lane + i];
    o.best_ant[i] = Hour(c.best_ant), o.worst_ant[i] = Hour(c.worst_ant);
    o.improved[i] = Hour(c.improved), o.worsened[i] = Hour(c.worsened);
    o.from_worst[i] = Hour(c.from_worst);
    o.local_amount[i] = c.local_amount, o.global_amount[i] = c.global_amount;
  }
  return o;
}

// Copies to `picked` the choice of each lane's `ant`, and to `kept` too where `keep` is set.
template <class Hour, int W>
ACO_FN void pick(const Pack& pack, int task, int lane, const Hour* ant, const Hour* keep,
                 Hour* picked, Hour* kept) {
  const Hour* choices = row<Hour>(pack, pack.choices, Long(task) * pack.ant_rows, lane);
  ACO_SIMD for (int i = 0; i < W; i++) picked[i] = W == 1 ? choices[ant[0] * pack.lanes] : 0;
  for (Hour other = 0; W > 1 && other < pack.rules.ants; other++, choices += W) {
    ACO_SIMD for (int i = 0; i < W; i++) picked[i] |= choices[i] & -Hour(ant[i] == other);
  }
  ACO_SIMD for (int i = 0; i < W; i++) {
    const Hour now = picked[i], before = kept[i];
    kept[i] = keep[i] ? now : before;
  }
}

// Remembers the best and worst paths, evaporates (Eq. 13) and deposits.
template <class Hour, int W, bool Dense>
ACO_FN void update_task(const Pack& pack, const Deposits<Hour, W>& o, int task, int lane) {
  const int low = pack.problem.first_edge[task], count = pack.problem.first_edge[task + 1] - low;
  if (count == 1) return;
  Hour *best = row<Hour>(pack, pack.paths, 2 * task, lane), *worst = best + pack.lanes, picked[W];
  int local[W], global[W];
  pick<Hour, W>(pack, task, lane, o.best_ant, o.improved, picked, best);
  ACO_SIMD for (int i = 0; i < W; i++) local[i] = picked[i], global[i] = best[i];
  if (pack.rules.update == DIFF) {
    pick<Hour, W>(pack, task, lane, o.worst_ant, o.worsened, picked, worst);
    ACO_SIMD for (int i = 0; i < W; i++) {
      const int turn = -int(o.from_worst[i]);
      local[i] ^= (local[i] ^ picked[i]) & turn, global[i] ^= (global[i] ^ worst[i]) & turn;
    }
  }
  const float keep = pack.rules.keep, floor = pack.rules.floor;
  if (pack.rules.update != ALL) {
    for (int slot = 0; slot < count; slot++) {
      float* level = pheromone_at<Dense>(pack, task, low + slot, lane);
      ACO_SIMD for (int i = 0; i < W; i++) {
        const float near = o.local_amount[i], far = o.global_amount[i];
        level[i] = evaporated(level[i], keep, floor) + (local[i] == slot ? near : 0.0f) +
                   (global[i] == slot ? far : 0.0f);
      }
    }
    return;
  }
  for (int edge = low; edge < low + count; edge++) {
    float* level = pheromone_at<Dense>(pack, task, edge, lane);
    ACO_SIMD for (int i = 0; i < W; i++) level[i] = evaporated(level[i], keep, floor);
  }
  for (int ant = 0; ant < pack.rules.ants; ant++) {
    const Hour* choice = row<Hour>(pack, pack.choices, Long(task) * pack.ant_rows + ant, lane);
    const float* amount = pack.amounts + ant * pack.lanes + lane;
    for (int i = 0; i < W; i++)
      *pheromone_at<Dense>(pack, task, low + choice[i], lane + i) += amount[i];
  }
}
