// One colony's decisions after an iteration: who deposits how much, and whether the run ends.
#pragma once
#include "../base.hpp"
#include "layout.hpp"

enum Update { ELITE, DIFF, ALL };

constexpr double LEAST_VARIETY = 0.01;  // guards the divisor of Eq. 19

ACO_FN void begin(Colony& c, const ColonyParams& rules, int run, double best) {
  c = Colony{};
  c.run = run;
  c.best = best;
  c.worst = -NEVER;
  c.counter = rules.counter;
  c.checkpoint = 1;
}

// Scores are never negative, so their bits are in the same order as they are. Comparing those
// spares the few units for doubles that most GPUs have.
ACO_FN Long rank_key(double score) { return same_bits<Long>(score); }

// Finds the best and the worst ant; a tie keeps the earlier. `scores` steps by `stride`.
ACO_FN void rank_ants(Colony& c, const ColonyParams& rules, const double* scores, int stride) {
  Long low = rank_key(scores[0]), high = low;
  int best_ant = 0, worst_ant = 0;
  for (int ant = 1; ant < rules.ants; ant++) {
    const Long score = rank_key(scores[ant * stride]);
    best_ant = score < low ? ant : best_ant;
    worst_ant = score > high ? ant : worst_ant;
    low = smaller(low, score);
    high = larger(high, score);
  }
  c.best_ant = best_ant;
  c.worst_ant = worst_ant;
  c.improved = low < rank_key(c.best);
  c.worsened = high > rank_key(c.worst);
  c.best = same_bits<double>(smaller(rank_key(c.best), low));
  c.worst = same_bits<double>(larger(rank_key(c.worst), high));
  c.stall = c.improved ? 0 : c.stall + 1;
  c.iteration++;
  c.ended = c.stall >= rules.patience || c.iteration >= rules.max_iterations;
}

// Eq. 14 (ALL): an ant deposits in inverse proportion to its place.
ACO_FN float deposit_by_rank(const ColonyParams& rules, const double* scores, int stride, int ant) {
  const Long own = rank_key(scores[ant * stride]);
  int place = 1;
  for (int other = 0; other < rules.ants; other++) {
    const bool wins_a_tie = other < ant;
    place += rank_key(scores[other * stride]) < own + wins_a_tie;
  }
  return float(rules.deposit / place);
}

// What the iteration's ant and the run's ant deposit: Eq. 15 (ELITE), or Eq. 16 to 19 (DIFF).
ACO_FN void share_deposits(Colony& c, const ColonyParams& rules, const double* scores, int stride) {
  c.local_amount = c.global_amount = float(rules.deposit);
  if (rules.update == DIFF) {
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
  results.trace[c.traced++ * results.trace_stride + c.run] = objective;
  c.checkpoint += 1 + c.checkpoint / 8;
}

// Gives each empty lane the next run that waits. A new run has iteration 0. After a halt, the runs
// that still wait never begin. `Runs` is a Pack or a Block.
template <class Runs>
ACO_FN void admit(Runs& runs, Colony* colonies) {
  for (int lane = 0; lane < runs.lanes; lane++) {
    Colony& c = colonies[lane];
    if (c.run >= 0 && !c.ended) continue;
    runs.retired += c.run >= 0;
    const int run = runs.admitted < runs.runs ? runs.admitted++ : -1;
    begin(c, runs.rules, run, runs.seed_objective);
  }
  if (runs.halt) runs.runs = runs.admitted;
}

// Ranks an iteration's ants, and decides on the deposits and on the end of the run.
template <class Runs>
ACO_FN void judge(const Runs& runs, Colony& c, const double* scores, int stride) {
  rank_ants(c, runs.rules, scores, stride);
  share_deposits(c, runs.rules, scores, stride);
  trace(c, runs.results, c.best);
  c.ended |= runs.halt;
}

ACO_FN void record_counts(const Colony& c, const ColonyParams& rules, const Results& results) {
  results.iterations[c.run] = c.iteration;
  results.evaluations[c.run] = Long(c.iteration) * rules.ants;
}
