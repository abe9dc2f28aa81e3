// One colony's decisions after an iteration: who deposits how much, and whether the run ends.
#pragma once
#include "base.hpp"

enum Update { ELITE, DIFF, ALL };

constexpr int CHECKPOINTS = 168;        // enough for a billion iterations
constexpr double LEAST_VARIETY = 0.01;  // guards the divisor of Eq. 19

ACO_FN void begin(Colony& c, const Rules& rules, int run, double best) {
  c = Colony{};
  c.run = run;
  c.best = best;
  c.worst = -NEVER;
  c.counter = rules.counter;
  c.checkpoint = 1;
}

// Finds the best and the worst ant; a tie keeps the earlier. `scores` steps by `stride`.
ACO_FN void rank_ants(Colony& c, const Rules& rules, const double* scores, int stride) {
  double low = scores[0], high = low;
  int best_ant = 0, worst_ant = 0;
  for (int ant = 1; ant < rules.ants; ant++) {
    const double score = scores[ant * stride];
    best_ant = score < low ? ant : best_ant;
    worst_ant = score > high ? ant : worst_ant;
    low = smaller(low, score);
    high = larger(high, score);
  }
  c.best_ant = best_ant;
  c.worst_ant = worst_ant;
  c.improved = low < c.best;
  c.worsened = high > c.worst;
  c.best = smaller(c.best, low);
  c.worst = larger(c.worst, high);
  c.stall = c.improved ? 0 : c.stall + 1;
  c.iteration++;
  c.ended = c.stall >= rules.patience || c.iteration >= rules.max_iterations;
}

// The amounts of Eq. 14 (ALL, into `amounts`), Eq. 15 (ELITE) and Eq. 16 to 19 (DIFF).
ACO_FN void share_deposits(Colony& c, const Rules& rules, const double* scores, float* amounts,
                           int stride) {
  c.local_amount = c.global_amount = float(rules.deposit);
  if (rules.update == ALL) {
    for (int ant = 0; ant < rules.ants; ant++) {
      const double own = scores[ant * stride];
      int place = 1;
      for (int other = 0; other < ant; other++) place += scores[other * stride] <= own;
      for (int other = ant + 1; other < rules.ants; other++) place += scores[other * stride] < own;
      amounts[ant * stride] = float(rules.deposit / place);
    }
  } else if (rules.update == DIFF) {
    const double low = scores[c.best_ant * stride], high = scores[c.worst_ant * stride];
    const double variety = high > 0 ? (high - low) / high : 0;
    const bool varied = variety > rules.variety_threshold;
    c.from_worst = !varied && c.counter > 0;
    c.counter += varied - c.from_worst;
    c.local_amount = float(rules.deposit / larger(variety, LEAST_VARIETY));
    c.global_amount = float(rules.deposit / larger(c.stall, 1));
  }
}

// Checkpoints lie an eighth apart, so that a run of any length has a short trace.
ACO_FN void trace(Colony& c, const Results& results, double objective) {
  if (c.iteration != c.checkpoint) return;
  results.trace[Long(c.run) * CHECKPOINTS + c.traced++] = objective;
  c.checkpoint += 1 + c.checkpoint / 8;
}
